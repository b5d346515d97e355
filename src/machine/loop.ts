import { applyStep, type Computation } from "./computation.js";
import { roomToGrow } from "./depth.js";
import { depthLimitReached } from "./errors.js";
import { Frame, RETURN } from "./frames.js";
import { leavePrompt } from "./handler.js";
import { isRoot, PROMPT, rootSegment, type Segment } from "./segments.js";
import { clearRegisters, registers, suspend, SUSPENDED } from "./suspension.js";
import { raise } from "./unwinding.js";

/** The settings of a run. An asynchronous run enters the loop many times with the same one. */
export interface Run {
  readonly replay: boolean;
  readonly maxDepth: number;
  /** How much the stack may grow before its depth is measured. */
  room: number;
  /** How many bodies of controls in a row have put the measuring off. */
  postponed: number;
}

/** The innermost run that is under way. */
export let currentRun: Run | null = null;

export function runLoop(m: Computation, run: Run): unknown {
  const outerRun = currentRun;
  currentRun = run;
  try {
    suspend(rootSegment(), m);
    return loop(run);
  } finally {
    currentRun = outerRun;
    clearRegisters();
  }
}

function loop(run: Run): unknown {
  for (;;) {
    // `suspend` has just set both.
    let top = registers.top as Segment;
    const next = registers.next as Computation;
    try {
      if (registers.growth > run.room) checkDepth(top, next, run);
      let value = next.step(top, 0, next.a, next.b, next.c);
      while (value !== SUSPENDED) {
        const frame = top.frames;
        if (frame !== null) {
          top.frames = frame.next;
          value = frame.resume(top, 0, frame, value, RETURN);
        } else if (isRoot(top)) {
          return value;
        } else {
          const finished = top;
          top = finished.parent;
          if (finished.kind === PROMPT) value = leavePrompt(top, 0, finished, value);
        }
      }
    } catch (error) {
      if (raise(top, error) === null) throw error;
    }
  }
}

/** A recursion may do nothing but capture, and has to be stopped too. */
const MAX_POSTPONED = 100;

/** The error replaces `next`, so it waits while `next` holds finalizers: a popped guard, or a new continuation. */
function checkDepth(top: Segment, next: Computation, run: Run): void {
  if (next.a instanceof Frame) return;
  if (next.step === applyStep && run.postponed++ < MAX_POSTPONED) return;
  run.postponed = 0;
  registers.growth = 0;
  const room = roomToGrow(top, run.maxDepth);
  // After a failure the finalizers get room to run, however deep they are.
  run.room = room < 0 ? run.maxDepth : room;
  if (room < 0) throw depthLimitReached(run.maxDepth);
}
