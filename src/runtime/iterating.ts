/*
 * Lets native code step through a generator that has kept only its compiled copy: see Note [Marks] in
 * compiler/analysis/marks.ts. The copy runs on a segment of its own, with no room to call another step. There each of its
 * sites suspends with its operand, which a real `yield*` then runs.
 */
import { Computation, type Operand } from "../machine/kernel/computation.js";
import { RETURN, THROW, UNWIND, type Signal } from "../machine/kernel/frames.js";
import { BOUNDARY, segment, WATCH, type Segment } from "../machine/kernel/segments.js";
import { isSuspended, registers, suspend } from "../machine/kernel/suspension.js";
import { STEPPING_ROOM } from "../machine/runs.js";
import { Claim, isClaimed, type Copy } from "../native/marks.js";

/** What the segment of an iteration keeps. */
const ITERATING = /* @__PURE__ */ Symbol("iterating");
/** Stands for the argument of the generator's `return`, which JavaScript holds on to. */
const RETURNED = /* @__PURE__ */ Symbol("returned");

/** All that such a generator does is to `yield*` this. It is no generator itself, which would take more JavaScript stack. */
export function claimOrIterate(tag: string, copy: Copy, self: unknown, args: unknown[]): Generator {
  if (isClaimed(tag)) return giving(new Claim(self, args, copy));
  const { step, a, b, c } = Reflect.apply(copy, self, args);
  return iterate(step(segment(BOUNDARY, null, null, ITERATING), STEPPING_ROOM, a, b, c));
}

function* giving(claim: Claim): Generator {
  return claim;
}

/** A call with boxes has a mark of its own. */
export function isIterating(top: Segment): boolean {
  return (top.kind === WATCH ? top.parent : top).kept === ITERATING;
}

export function delegating(operand: unknown): Computation {
  return new Computation(delegateStep, operand);
}

function delegateStep(top: Segment, _room: number, operand: unknown): unknown {
  return suspend(top, delegateStep, operand);
}

/** `result` is what the copy's step has just given. */
function* iterate(result: unknown): Generator {
  while (isSuspended(result)) {
    const [top, operand]: Operand[] = [registers.top, registers.a];
    registers.top = registers.a = null;
    let value: unknown = RETURNED;
    let signal: Signal = UNWIND;
    try {
      value = yield* operand;
      signal = RETURN;
    } catch (error) {
      value = error;
      signal = THROW;
    } finally {
      if (signal === UNWIND) {
        const replacement = yield* iterate(resume(top, value, signal));
        // eslint-disable-next-line no-unsafe-finally -- The user's own `finally` has returned.
        if (replacement !== RETURNED) return replacement;
      }
    }
    result = resume(top, value, signal);
  }
  return result;
}

/** The copy has saved one frame, or none for a tail call. */
function resume(top: Segment, value: unknown, signal: Signal): unknown {
  const frame = top.frames;
  top.frames = null;
  if (frame !== null && (signal === RETURN || frame.guard === frame))
    return frame.resume(top, STEPPING_ROOM, frame, value, signal);
  if (signal === THROW) throw value;
  return value;
}
