/* The objects that one `runStore` owns. See Note [Owned objects]. */
import type { Keeper } from "../../core/keeping.js";
import { warn } from "../../machine/diagnostics/checks.js";
import { copyChosen } from "../../support/copying.js";
import { isObject } from "../../support/object-kinds.js";
import { OwnedObjects, type Snapshot } from "../../support/owned-objects.js";
import type { History } from "../../support/versions.js";

/** `Store.own` cannot keep its promise. The message says why. */
export class OwnershipError extends Error {
  override readonly name = "OwnershipError";
}

/** `Store.own` sends this to `ref`, so that handlers of Store need no clause for it, and whatever forwards `ref` forwards it. */
export class OwnRequest {
  isGranted = false;
  readonly #isRequest = true;

  constructor(readonly object: object) {}

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: unknown): value is OwnRequest {
    return isObject(value) && #isRequest in value;
  }

  get belongsToEffVm(): true {
    return true;
  }
}

export class Owner implements Keeper<Snapshot | null> {
  isIdle = true;
  private objects: OwnedObjects | null = null;

  /** `references` is the history of the same store's references. */
  constructor(private readonly references: History) {}

  /** The `owner` of its claims, once it has made any. */
  get identity(): symbol | undefined {
    return this.objects?.identity;
  }

  grant(request: OwnRequest): void {
    this.isIdle = false;
    (this.objects ??= new OwnedObjects(warnOfHidden)).add(request.object);
    this.check();
    request.isGranted = true;
  }

  captured(isOneShot: boolean): void {
    // A version that is not committed is known to one branch only, and going to any other commits it.
    if (!isOneShot) this.references.commit();
  }

  save(): Snapshot | null {
    return this.objects && this.objects.snapshot();
  }

  restore(saved: Snapshot | null, round: number): void {
    this.objects?.restore(saved, round);
  }

  check(): void {
    if (!this.objects?.isSpoilt) return;
    throw new OwnershipError(
      "An owned object cannot be put back as it was, because another branch has frozen or sealed it, given it a " +
        "property that cannot be deleted, or detached or resized its buffer. Do that to a copy, or before the choice.",
    );
  }

  /** `result`, with copies of the owned objects in it, which later branches cannot change. */
  detach<A>(result: A): A {
    const { objects } = this;
    this.check();
    if (objects === null || !isObject(result)) return result;
    // This finds what has been put in since the last capture.
    objects.snapshot();
    this.check();
    return copyChosen(result, (object) => objects.mayChange(object), cannotCopy);
  }
}

function cannotCopy(hidden: string): OwnershipError {
  return new OwnershipError(
    `The result of runStore has to be copied, because it holds an owned object, but a copy would lack ${hidden}. ` +
      "Return the data that you need, or use ordinary fields.",
  );
}

function warnOfHidden(hidden: string): void {
  warn(
    `Store.own cannot see ${hidden}, so all branches share that. ` +
      "Use ordinary fields, arrays, Maps and Sets. If it is meant, mark the object with shared(…).",
    "",
  );
}
