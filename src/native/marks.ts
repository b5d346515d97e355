/*
 * Note [Claims]
 *
 * A generator function that native code can see stays one, and the compiler marks it with a compiled copy: see Note [Marks]
 * in compiler/analysis/marks.ts. The mark is found by the function's prototype, which each of its generator objects has.
 *
 * Only a generator object knows its `this` and its arguments. So the machine claims it: it puts the mark's tag up, and takes
 * the generator's first step. The generator opens by looking for its tag, and then returns at once, with the call of its
 * copy. The machine runs that call in its place. Nothing is claimed without a mark, and for any other caller no tag is up.
 */
import type { Computation, Operand } from "../machine/kernel/computation.js";
import { NotAnEffError } from "../machine/diagnostics/errors.js";
import { functionName, type Body } from "./bodies.js";
import { currentBranch, noteRerun } from "./reruns.js";

/** The compiled copy of a generator function. */
export type Copy = (...args: unknown[]) => Computation;

export class Mark {
  constructor(
    readonly of: Body,
    /** `null` if the compiler has refused the generator. */
    readonly tag: string | null,
    /** `null` too if the copy is inside the generator. */
    readonly copy: Copy | null,
  ) {}

  /** Gives the call of the compiled copy of `generator`, or else a generator that does what is left of it. */
  claim(generator: Generator): Computation | Generator {
    return claim(generator, this);
  }
}

/** What a generator returns when it is claimed. */
export class Claim {
  constructor(
    readonly self: unknown,
    readonly args: unknown[],
    readonly copy?: Copy,
  ) {}
}

/** By prototype. It is `null` until there is a mark, so that an uncompiled program looks nothing up. */
let marks: WeakMap<object, Mark> | null = null;
let wantedTag: string | null = null;

/** A generator object that was made before a choice is run by each branch after it. */
const claims = /* @__PURE__ */ new WeakMap<object, { readonly call: Computation; branch: number }>();

export function addMark(mark: Mark): void {
  (marks ??= new WeakMap()).set(mark.of.prototype, mark);
}

export function isMarked(f: Body): boolean {
  return marks?.has(f.prototype) === true;
}

/** The mark of the function that made `generator`. */
export function markOf(generator: unknown): Mark | undefined {
  if (marks === null || typeof generator !== "object" || generator === null) return undefined;
  return marks.get(Object.getPrototypeOf(generator));
}

/** What a marked generator asks first. */
export function isClaimed(tag: string): boolean {
  if (wantedTag === null || wantedTag !== tag) return false;
  wantedTag = null;
  return true;
}

export function claimed(self: unknown, args: unknown[]): Claim {
  return new Claim(self, args);
}

/** Only a mark leads here, so that a bundle with no marks goes without it. */
function claim(generator: Generator, { of, tag, copy }: Mark): Computation | Generator {
  if (tag === null) return generator;
  let first: IteratorResult<Operand>, wasAnswered;
  wantedTag = tag;
  try {
    first = generator.next();
  } finally {
    wasAnswered = wantedTag === null;
    wantedTag = null;
  }
  if (!wasAnswered) return claimAgain(generator, of) ?? restOf(generator, first);
  // It was under way, and the answer came from another call of the same function.
  if (!(first.value instanceof Claim)) {
    throw new NotAnEffError(
      `The generator ${functionName(of)} was started with next, and so cannot be run by yield*. Give yield* a new call of it.`,
    );
  }
  const call = Reflect.apply(first.value.copy ?? (copy as Copy), first.value.self, first.value.args);
  claims.set(generator, { call, branch: currentBranch() });
  return call;
}

function claimAgain(generator: Generator, body: Body): Computation | undefined {
  const earlier = claims.get(generator);
  if (earlier === undefined) return undefined;
  noteRerun(body, earlier.branch);
  earlier.branch = currentBranch();
  return earlier.call;
}

/** Someone else had started `generator`, so the claim has taken an ordinary step, which gave `first`. */
function* restOf(generator: Generator, first: IteratorResult<unknown>): Generator {
  const unread = [first];
  const rest: IterableIterator<unknown> = {
    [Symbol.iterator]: () => rest,
    next: (value) => unread.pop() ?? generator.next(value),
    throw: (error) => generator.throw(error),
    return: (value) => generator.return(value),
  };
  return yield* rest;
}
