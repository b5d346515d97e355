/* A continuation's frames, as data for the program that holds it. */
import { isEffectOfPrompt } from "../control/prompts.js";
import { sharersOf } from "../control/resets.js";
import type { Continuation } from "../core/index.js";
import { savedBy } from "../machine/compiled-frames.js";
import { requireContinuation } from "../machine/continuation.js";
import type { Frame } from "../machine/kernel/frames.js";
import { PROMPT, type Prompt } from "../machine/kernel/segments.js";
import { framesOf as framesIn, segmentsOf } from "../machine/walks.js";
import { readerOfCaptured, type BoxReader } from "../runtime/paused-boxes.js";
import type { SourcePosition } from "./events.js";
import { describeFrame, isLibraryFrame, isNative, nameOfBody } from "./frames.js";
import { variablesOf } from "./variables.js";

/** A call that waits in a continuation. */
export interface CallFrame {
  /** A `step` is no function of the program's, but a `map`, an `ensure` or the like, or code compiled without positions. */
  readonly kind: "compiled" | "native" | "step";
  readonly name: string;
  /** The `yield*` at which a compiled function waits. */
  readonly position?: SourcePosition;
  /** Those of a compiled function that are in scope and saved. The values are the program's own, and no copies. */
  readonly variables: Readonly<Record<string, unknown>>;
}

/** A handler, or a `reset`, that a continuation carries. */
export interface PromptFrame {
  readonly kind: "prompt";
  /** That of its effect, or of the prompt of a `reset`. */
  readonly name: string;
  /** What the prompt of a `handleWith` keeps, unless that is `undefined`. */
  readonly value?: unknown;
}

export type ContinuationFrame = CallFrame | PromptFrame;

/** Lists the calls and prompts of `k`, innermost first. It runs none of the program's code, and leaves `k` as it is. */
export function framesOf<B, R, E, Handled>(k: Continuation<B, R, E, Handled>): readonly ContinuationFrame[] {
  const slice = requireContinuation(k, "The argument of framesOf");
  const listed: ContinuationFrame[] = [];
  for (const mark of segmentsOf(slice).reverse()) {
    const read = readerOfCaptured(mark);
    for (const frame of framesIn(mark.frames)) {
      const call = describeCall(frame, read);
      if (call !== null) listed.push(Object.freeze(call));
    }
    if (mark.kind !== PROMPT || (mark === slice.prompt && !slice.keepsPrompt)) continue;
    for (const prompt of describePrompts(mark)) listed.push(Object.freeze(prompt));
  }
  return Object.freeze(listed);
}

const NO_VARIABLES = /* @__PURE__ */ Object.freeze({});

function describeCall(frame: Frame, read: BoxReader): CallFrame | null {
  const described = describeFrame(frame);
  if (described === null) return null;
  const { name, position } = described;
  if (isNative(frame)) return { kind: "native", name: nameOfBody(frame.a.body), variables: NO_VARIABLES };
  const saved = savedBy(frame);
  if (saved === undefined || (isLibraryFrame(frame) && saved.names === undefined))
    return { kind: "step", name, variables: NO_VARIABLES };
  return {
    kind: "compiled",
    name,
    ...(position && { position: Object.freeze(position) }),
    variables: Object.freeze(Object.fromEntries(variablesOf(saved, read).values)),
  };
}

function describePrompts(prompt: Prompt): PromptFrame[] {
  const { subject, kept } = prompt;
  if (subject.effect.isInternal) return [];
  const described = { kind: "prompt", name: subject.effect.name } as const;
  // See Note [Shared resets].
  if (isEffectOfPrompt(subject.effect)) return new Array<PromptFrame>(1 + sharersOf(prompt)).fill(described);
  return [kept === undefined ? described : { ...described, value: kept }];
}
