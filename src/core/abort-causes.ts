/* Why an abort is under way. The kernel does not know, but the handler at which the abort will end says so. */
import type { Eff } from "../machine/eff.js";
import { Computation } from "../machine/kernel/computation.js";
import { isRoot, PROMPT, type Segment } from "../machine/kernel/segments.js";
import { resumeAbort } from "../machine/kernel/unwinding.js";
import { withFramesSaved } from "../machine/nesting.js";
import { framesOf } from "../machine/walks.js";

export interface AbortCause {
  /** An "error" is the `throw` of an Error effect, and the abort's result is that of `runError`. */
  readonly kind: "cancellation" | "error";
  readonly effectName: string;
}

const kinds = /* @__PURE__ */ new WeakMap<object, AbortCause["kind"]>();

/** Says what it means to abort to any handler whose exit handler is `exit`. */
export function abortsMean<Exit extends object>(kind: AbortCause["kind"], exit: Exit): Exit {
  kinds.set(exit, kind);
  return exit;
}

/** For the start of a finalizer that an abort has called. It gives `null` for any other abort, and for a discard. */
export const abortCause: Eff<AbortCause | null> = /* @__PURE__ */ new Computation((top, room) =>
  withFramesSaved(top, room, causeStep, undefined),
);

/** See Note [An abort is a frame]. */
function causeStep(top: Segment): AbortCause | null {
  for (const { resume, a: abort } of framesOf(top.frames))
    if (resume === resumeAbort) return causeAt(top, abort.targetId);
  return null;
}

function causeAt(top: Segment, targetId: number): AbortCause | null {
  let mark = top;
  while (mark.id !== targetId && !isRoot(mark)) mark = mark.parent;
  if (mark.kind !== PROMPT) return null;
  const { exit, effect } = mark.subject;
  const kind = exit && kinds.get(exit);
  return kind ? { kind, effectName: effect.name } : null;
}
