/*
 * Note [Boxes]
 *
 * A variable of a compiled function that a closure can see changing lives in a box. It still belongs to the
 * continuation, so the call runs under a watch mark: a capture notes the version of the call's boxes, and a
 * resumption goes back to that version if another resumption has entered since. If none has, the boxes are left
 * alone, so a closure that runs while the call is suspended is seen, just as with a native generator.
 */
import { Computation, type Step } from "../machine/kernel/computation.js";
import { segment, WATCH, type Segment, type WatchMark } from "../machine/kernel/segments.js";
import type { Watcher } from "../machine/kernel/slices.js";
import { suspend } from "../machine/kernel/suspension.js";
import { checkOutWithStrays, StrayingCell } from "../support/strays.js";
import { History, type Version } from "../support/versions.js";

const UNINITIALISED = /* @__PURE__ */ Symbol("uninitialised");

class Box extends StrayingCell {
  constructor(
    history: History,
    private readonly name: string,
    private readonly isConstant: boolean,
    initial: unknown,
  ) {
    super(history, initial);
  }

  get value(): unknown {
    const value = this.read();
    if (value === UNINITIALISED) throw this.tooEarly();
    return value;
  }

  set value(value: unknown) {
    if (this.read() === UNINITIALISED) throw this.tooEarly();
    if (this.isConstant) throw new TypeError("Assignment to constant variable.");
    this.write(value);
  }

  set initial(value: unknown) {
    this.write(value);
  }

  private tooEarly(): ReferenceError {
    return new ReferenceError(`Cannot access '${this.name}' before initialization`);
  }
}

interface Snapshot {
  readonly version: Version;
  readonly entries: number;
}

/** The boxes of one call. */
class Boxes implements Watcher {
  readonly history = new History();
  /** How often the boxes have been handed to a branch. */
  private entries = 0;
  /** The resumed copies of the mark that are on a stack. Each keeps what it displaced, or `null`. */
  private readonly liveCopies: { readonly mark: WatchMark; readonly displaced: Snapshot | null }[] = [];

  entered(mark: WatchMark): void {
    // A continuation resumed inside itself borrows the boxes from the branch under it.
    this.liveCopies.push({ mark, displaced: this.liveCopies.length > 0 ? this.snapshot() : null });
    this.restore(mark.kept as Snapshot);
  }

  left(mark: WatchMark): void {
    mark.kept = this.snapshot();
    const displaced = this.liveCopies.at(-1)?.mark === mark ? this.liveCopies.pop()?.displaced : null;
    if (displaced) this.restore(displaced);
  }

  private snapshot(): Snapshot {
    return { version: this.history.commit(), entries: this.entries };
  }

  private restore({ version, entries }: Snapshot): void {
    if (entries !== this.entries++) checkOutWithStrays(this.history, version);
  }
}

function boxesOf(top: Segment): Boxes | null {
  return top.kind === WATCH && top.subject instanceof Boxes ? top.subject : null;
}

/** The step that calls `step` under a mark for its boxes. */
export function withBoxes(step: Step): Step {
  return (top, room, a, b, c) => {
    if (boxesOf(top) === null) return step(segment(WATCH, top, new Boxes()), room, a, b, c);
    return suspend(top, enterFromLoop, new Computation(step, a, b, c));
  };
}

/** With all frames saved, a tail call can be told from any other. It shares its caller's mark, to take no space. */
function enterFromLoop(top: Segment, room: number, { step, a, b, c }: Computation): unknown {
  return step(top.frames === null ? top : segment(WATCH, top, new Boxes()), room, a, b, c);
}

/** A new box, for a call that `withBoxes` has started. */
export function box(top: Segment, name: string, kind: string, ...given: unknown[]): Box {
  const initial = given.length > 0 || kind === "var" ? given[0] : UNINITIALISED;
  return new Box((boxesOf(top) as Boxes).history, name, kind === "const", initial);
}
