import { resumeEnsure, resumeFinalized, resumeFinalizer } from "../core/finalizers.js";
import { generatorStep, resumeGenerator, resumeSwallowed } from "../core/generator.js";
import { COMPILED_NAME, resumeCompiled } from "../core/stepping.js";
import { resumeTry } from "../core/try-catch.js";
import { resumeFlatMap, resumeMap, type Operand, type Step } from "../machine/computation.js";
import { Frame, splicedFrames, type Resume } from "../machine/frames.js";
import { resumeAbort } from "../machine/unwinding.js";
import type { SourcePosition, TraceFrame } from "./events.js";

/** The frames that are no user's function. One with no name is bookkeeping, and is not shown. */
const LIBRARY_FRAMES = new Map<Resume, string | null>([
  [resumeMap, "map"],
  [resumeFlatMap, "flatMap"],
  [resumeTry, "tryCatch"],
  [resumeEnsure, "ensure"],
  [resumeFinalized, "finalizer"],
  [resumeAbort, "unwinding"],
  [resumeFinalizer, null],
]);

/** What the compiler wrote at the `yield*` where a compiled frame waits, by the frame's variables. */
const sites = new WeakMap<object, string>();

export function noteSite(frame: Frame | null, where: string): void {
  if (frame?.resume === resumeCompiled && !sites.has(frame.b)) sites.set(frame.b, where);
}

export function siteOf(frame: unknown): string | undefined {
  return frame instanceof Frame && frame.resume === resumeCompiled ? sites.get(frame.b) : undefined;
}

export function positionOf(where: string | undefined): { position?: SourcePosition } {
  const [, file, line, column] = /^(.*):(\d+):(\d+)/.exec(where ?? "") ?? [];
  return file === undefined ? {} : { position: { file, line: Number(line), column: Number(column) } };
}

export function describeFrame({ resume, a, b }: Frame): TraceFrame | null {
  if (resume === resumeCompiled)
    return { name: a.name.replace(COMPILED_NAME, ""), ...positionOf(sites.get(b)) };
  if (resume === resumeGenerator || resume === resumeSwallowed) return { name: a.body?.name || "function*" };
  const name = LIBRARY_FRAMES.get(resume);
  return name === null ? null : { name: name ?? "ensure" };
}

/** The effectful function that this step starts, if it starts one. */
export function functionStartedBy(step: Step, operand: Operand): string | undefined {
  if (step === generatorStep) return operand.name || "function*";
  return COMPILED_NAME.test(step.name) ? step.name.replace(COMPILED_NAME, "") : undefined;
}

/** A native generator does not say where it stands, so it counts if it has a `finally` anywhere. */
export function hasFinalizer({ resume, a, b }: Frame): boolean {
  if (resume === resumeCompiled) return sites.get(b)?.endsWith(" finally") ?? false;
  return resume === resumeEnsure || (resume === resumeGenerator && /\bfinally\b/.test(String(a.body)));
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
