import { resumeEnsure, resumeFinalized, resumeFinalizer } from "../machine/kernel/finalizers.js";
import { resumeGenerator, resumeSwallowed } from "../native/driver.js";
import { endedBy, resumeCompiled, savedBy, sourceName } from "../machine/compiled-frames.js";
import { resumeScope } from "../machine/diagnostics/depth.js";
import { resumeIterable } from "../runtime/iterables.js";
import { isPlumbing, resumeExtent } from "../control/extents.js";
import { resumeMarks } from "../control/mark-frames.js";
import { resumeStop } from "../core/peek.js";
import { resumeDispatch } from "../concurrent/scheduler/switching.js";
import { resumeTry } from "../core/try-catch.js";
import { resumeFlatMap, resumeMap } from "../machine/kernel/computation.js";
import { Frame, type Resume } from "../machine/kernel/frames.js";
import { resumeAbort } from "../machine/kernel/unwinding.js";
import type { SourcePosition, TraceFrame } from "./events.js";

/** The frames that are no user's function. One with no name is bookkeeping, and is not shown. */
const LIBRARY_FRAMES = new Map<Resume, string | null>([
  [resumeMap, "map"],
  [resumeFlatMap, "flatMap"],
  // A scheduler's loop. Programs that read traces know it by this name.
  [resumeDispatch, "flatMap"],
  [resumeIterable, "function*"],
  [resumeExtent, "callCC"],
  [resumeTry, "tryCatch"],
  [resumeEnsure, "ensure"],
  [resumeFinalized, "finalizer"],
  [resumeAbort, "unwinding"],
  [resumeFinalizer, null],
  [resumeMarks, null],
  [resumeStop, null],
  [resumeScope, null],
]);

/** Code that was emitted for the run time v1 says where it is only at the `yield*`, so its frame is told. */
export function noteSite(frame: Frame | null, where: string): void {
  const saved = frame && savedBy(frame);
  if (saved) saved.where ??= where;
}

export function siteOf(frame: unknown): string | undefined {
  return frame instanceof Frame ? savedBy(frame)?.where : undefined;
}

export function positionOf(where: string | undefined): { position?: SourcePosition } {
  const [, file, line, column] = /^(.*?):(\d+):(\d+)/.exec(where ?? "") ?? [];
  return file === undefined
    ? {}
    : { position: { file: file.replace(/^.*[\\/]/, ""), line: Number(line), column: Number(column) } };
}

export function describeFrame(frame: Frame): TraceFrame | null {
  const { resume, a: code } = frame;
  if (resume === resumeCompiled) return { name: sourceName(code), ...positionOf(siteOf(frame)) };
  if (resume === resumeGenerator || resume === resumeSwallowed) return { name: nameOfBody(code.body) };
  const name = endedBy(frame) ? null : LIBRARY_FRAMES.get(resume);
  return name === null ? null : { name: name ?? "ensure" };
}

export function isNative({ resume }: Frame): boolean {
  return resume === resumeGenerator || resume === resumeSwallowed || resume === resumeIterable;
}

/** It runs no getter. */
export function nameOfBody(body: object | undefined): string {
  const name: unknown = body && Object.getOwnPropertyDescriptor(body, "name")?.value;
  return (typeof name === "string" && name) || "function*";
}

/** The library's compiled functions have no positions. */
export function isLibraryFrame(frame: Frame): boolean {
  return frame.resume === resumeCompiled ? siteOf(frame) === undefined : isPlumbing(frame.a);
}

/** A native generator does not say where it stands, so it counts if it has a `finally` anywhere. */
export function hasFinalizer(frame: Frame): boolean {
  const { resume, a: paused } = frame;
  if (resume === resumeCompiled) return /:\d+ finally/.test(siteOf(frame) ?? "");
  return resume === resumeEnsure || (resume === resumeGenerator && /\bfinally\b/.test(String(paused.body)));
}

/** Whether this is a compiled function that waits inside a `finally` block. */
export function isFinalizing(frame: unknown): boolean {
  return /:\d+ finaliz/.test(siteOf(frame) ?? "");
}
