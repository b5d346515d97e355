import type { Computation, Step } from "./computation.js";
import { checkDepth, type DepthGauge } from "./depth.js";
import { RETURN } from "./frames.js";
import { leavePrompt } from "./handler.js";
import { BOUNDARY, isRoot, popSegment, PROMPT, segment, type Segment } from "./segments.js";
import { stepping } from "./stepping.js";
import { isSuspended, clearRegisters, MAX_NESTING, registers, suspend } from "./suspension.js";
import { raise } from "./unwinding.js";

/** The settings of a run. An asynchronous run enters the loop many times with the same one. */
export interface Run extends DepthGauge {
  readonly replay: boolean;
}

/** The innermost run that is under way. */
export const current: { run: Run | null } = { run: null };

export function runLoop(m: Computation, run: Run): unknown {
  const outerRun = current.run;
  current.run = run;
  try {
    suspend(segment(BOUNDARY, null, null), m.step, m.a, m.b, m.c);
    return (stepping.loop ?? loop)(run);
  } finally {
    current.run = outerRun;
    clearRegisters();
  }
}

function loop(run: Run): unknown {
  for (;;) {
    // `suspend` has just set these.
    let top = registers.top as Segment;
    const step = registers.step as Step;
    try {
      checkDepth(top, step, registers.a, run);
      let value = step(top, MAX_NESTING, registers.a, registers.b, registers.c);
      while (!isSuspended(value)) {
        const frame = top.frames;
        if (frame !== null) {
          top.frames = frame.next;
          value = frame.resume(top, MAX_NESTING, frame, value, RETURN);
        } else if (isRoot(top)) {
          return value;
        } else {
          const finished = top;
          top = popSegment(finished);
          if (finished.kind === PROMPT) value = leavePrompt(top, MAX_NESTING, finished, value);
        }
      }
    } catch (error) {
      if (raise(top, error) === null) throw error;
    }
  }
}
