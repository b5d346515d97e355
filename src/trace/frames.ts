import { resumeEnsure, resumeFinalized, resumeFinalizer } from "../machine/finalizers.js";
import { generatorStep, resumeGenerator, resumeSwallowed } from "../native/driver.js";
import { COMPILED_NAME, resumeCompiled } from "../runtime/frames.js";
import { resumeIterable } from "../runtime/iterables.js";
import { resumeExtent } from "../control/extents.js";
import { resumeTry } from "../core/try-catch.js";
import { resumeFlatMap, resumeMap, type Operand, type Step } from "../machine/computation.js";
import { Frame, splicedFrames, type Resume } from "../machine/frames.js";
import { resumeAbort } from "../machine/unwinding.js";
import type { SourcePosition, TraceFrame } from "./events.js";

/** The frames that are no user's function. One with no name is bookkeeping, and is not shown. */
const LIBRARY_FRAMES = new Map<Resume, string | null>([
  [resumeMap, "map"],
  [resumeFlatMap, "flatMap"],
  [resumeIterable, "function*"],
  [resumeExtent, "callCC"],
  [resumeTry, "tryCatch"],
  [resumeEnsure, "ensure"],
  [resumeFinalized, "finalizer"],
  [resumeAbort, "unwinding"],
  [resumeFinalizer, null],
]);

/** What the compiler wrote at the `yield*` where a compiled frame waits, by the frame's variables. */
const sites = new WeakMap<object, string>();

function variablesOf({ resume, b: variables }: Frame): object | null {
  return resume === resumeCompiled ? variables : null;
}

export function noteSite(frame: Frame | null, where: string): void {
  const variables = frame && variablesOf(frame);
  if (variables !== null && !sites.has(variables)) sites.set(variables, where);
}

export function siteOf(frame: unknown): string | undefined {
  const variables = frame instanceof Frame ? variablesOf(frame) : null;
  return variables === null ? undefined : sites.get(variables);
}

export function positionOf(where: string | undefined): { position?: SourcePosition } {
  const [, file, line, column] = /^(.*):(\d+):(\d+)/.exec(where ?? "") ?? [];
  return file === undefined ? {} : { position: { file, line: Number(line), column: Number(column) } };
}

export function describeFrame(frame: Frame): TraceFrame | null {
  const { resume, a: code } = frame;
  if (resume === resumeCompiled)
    return { name: code.name.replace(COMPILED_NAME, ""), ...positionOf(siteOf(frame)) };
  if (resume === resumeGenerator || resume === resumeSwallowed)
    return { name: code.body?.name || "function*" };
  const name = LIBRARY_FRAMES.get(resume);
  return name === null ? null : { name: name ?? "ensure" };
}

/** The effectful function that this step starts, if it starts one. */
export function functionStartedBy(step: Step, operand: Operand): string | undefined {
  if (step === generatorStep) return operand.name || "function*";
  return COMPILED_NAME.test(step.name) ? step.name.replace(COMPILED_NAME, "") : undefined;
}

/** A native generator does not say where it stands, so it counts if it has a `finally` anywhere. */
export function hasFinalizer(frame: Frame): boolean {
  const { resume, a: paused } = frame;
  if (resume === resumeCompiled) return siteOf(frame)?.endsWith(" finally") ?? false;
  return resume === resumeEnsure || (resume === resumeGenerator && /\bfinally\b/.test(String(paused.body)));
}

/** Whether this is a compiled function that waits inside a `finally` block. */
export function isFinalizing(frame: unknown): boolean {
  return siteOf(frame)?.endsWith(" finalizing") ?? false;
}

/** Innermost first, with splices opened. */
export function* framesOf(frames: Frame | null): Generator<Frame> {
  for (const pending = [frames]; pending.length > 0;) {
    const frame = pending.pop();
    if (!frame) continue;
    const spliced = splicedFrames(frame);
    pending.push(frame.next, spliced);
    if (spliced === null) yield frame;
  }
}
