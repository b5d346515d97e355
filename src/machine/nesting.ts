/* For a step that cannot suspend, and so runs the machine above it itself: see Note [Plain functions] in core/plain.ts. */
import { isDueToMeasure, measureDepth } from "./diagnostics/depth.js";
import { stepping } from "./diagnostics/stepping.js";
import { comeBackStep } from "./fresh-starts.js";
import { Computation, execute, type Step } from "./kernel/computation.js";
import { BOUNDARY, segment, type Segment } from "./kernel/segments.js";
import { isSuspended, registers, suspend } from "./kernel/suspension.js";
import { trampoline } from "./kernel/trampoline.js";
import { current } from "./runs.js";

/** No one knows how much of the JavaScript stack the caller has taken. */
const NESTED_ROOM = 300;

/** Runs `m` on the new segment `bottom`. It gives `SUSPENDED` if the next step, which is in the registers, belongs under that. */
export function runAbove(bottom: Segment, m: Computation): unknown {
  const { stepper } = stepping;
  if (stepper !== null && stepper.run === current.run) return stepper.runAbove(bottom, m);
  const value = execute(bottom, NESTED_ROOM, m);
  return isSuspended(value) ? trampoline(bottom, NESTED_ROOM, bottom, value, mayRunAbove) : value;
}

function mayRunAbove(top: Segment, step: Step, bottom: Segment): boolean {
  if (step === comeBackStep) return true;
  if (top.depth < bottom.depth) return false;
  if (isDueToMeasure()) measureDepth(top, step, registers.a);
  return true;
}

/** A loop in place hands back any step that is to run on this, since it is as low as the root. */
const FLOOR: Segment = /* @__PURE__ */ segment(BOUNDARY, null, null);

/** Runs `step` on `top` once all frames are on the heap, down to the root or to the last `runAbove`. */
export function withFramesSaved(top: Segment, room: number, step: Step, operand: unknown): unknown {
  // Under a tracer they always are.
  if (stepping.stepper?.run === current.run) return step(top, room, operand, undefined, undefined);
  return suspend(FLOOR, comeBackStep, top, new Computation(step, operand));
}
