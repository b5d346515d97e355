/* Why an abort is under way. The kernel does not know, but the handler at which the abort will end says so. */
import type { Eff } from "../machine/eff.js";
import { Computation } from "../machine/kernel/computation.js";
import type { Handler } from "../machine/kernel/handlers.js";
import { isRoot, PROMPT, type Segment } from "../machine/kernel/segments.js";
import { resumeAbort } from "../machine/kernel/unwinding.js";
import { withFramesSaved } from "../machine/nesting.js";
import { framesOf } from "../machine/walks.js";

const cancellingExits = /* @__PURE__ */ new WeakSet<object>();

/** Says that an abort to any handler with the exit handler `exit` is a cancellation. */
export function cancelledByAborts<Exit extends object>(exit: Exit): Exit {
  cancellingExits.add(exit);
  return exit;
}

export function isCancellation(target: Handler | null): boolean {
  return target?.exit !== undefined && cancellingExits.has(target.exit);
}

/** For the start of a finalizer that an abort has called. It gives `null` if no handler is the target, as in a discard. */
export const abortTarget: Eff<Handler | null> = /* @__PURE__ */ new Computation((top, room) =>
  withFramesSaved(top, room, targetStep, undefined),
);

/** See Note [An abort is a frame]. */
function targetStep(top: Segment): Handler | null {
  for (const { resume, a: abort } of framesOf(top.frames))
    if (resume === resumeAbort) return handlerAt(top, abort.targetId);
  return null;
}

function handlerAt(top: Segment, id: number): Handler | null {
  let mark = top;
  while (mark.id !== id && !isRoot(mark)) mark = mark.parent;
  return mark.kind === PROMPT ? mark.subject : null;
}
