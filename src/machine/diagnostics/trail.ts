/*
 * Note [The trail of an error]
 *
 * An engine's stack knows nothing of handlers, nor of frames on the heap. So whatever an error passes adds a line to its
 * trail: from a `catch` while it is on the JavaScript stack, and from `raise` once it is on the heap. If the error leaves
 * the run, the trail goes into its `stack`. Nothing is recorded until something throws.
 */
import { placeOf, savedBy, sourceName } from "../compiled-frames.js";
import { describe } from "./errors.js";
import { framesOf } from "../walks.js";
import { CLAUSE, freshId, PROMPT, promptOf, type Segment } from "../kernel/segments.js";
import { callersFrames, fromUsersFrame, isOwnFrame, splitStack } from "./stack-text.js";

interface Trail {
  lines: string[];
  /** The error that was on its way out when a finalizer threw this one. */
  replaced?: [error: unknown];
  /** From the last time that it left a run. */
  report?: {
    readonly time: number;
    readonly lines: string[];
    readonly engines?: string;
    /** The frames from the call of the innermost run that it has left. */
    readonly callers: string[];
    readonly stack: string;
  };
}

/** How many lines a trail has, and how many frames of a segment are read, so that a throw costs the same at any depth. */
const LONGEST = 80;

const trails = /* @__PURE__ */ new WeakMap<Error, Trail>();

function trailOf(error: unknown): Trail {
  const trail = { lines: [] };
  return error instanceof Error ? (trails.get(error) ?? (trails.set(error, trail), trail)) : trail;
}

/** Notes that `error` has come through `name`, which was at `where`. */
export function through(error: unknown, name: string, where?: string): unknown {
  const { lines } = trailOf(error);
  if (lines.length <= LONGEST)
    lines.push(lines.length === LONGEST ? "…" : where ? `${name} (${placeOf(where)})` : name);
  return error;
}

/** With no `where`, the function has thrown by itself, or thrown again what it has been noted for. */
export function throughFunction(error: unknown, name: string, where?: string): unknown {
  const isNoted = !where && trailOf(error).lines.at(-1)?.split(" (")[0] === name;
  return isNoted ? error : through(error, name, where);
}

/** Notes the frames of `mark` down to its nearest guard. A native generator is a guard, and notes itself. */
export function throughFrames(error: unknown, mark: Segment): void {
  if (!(error instanceof Error) || trailOf(error).lines.length > LONGEST) return;
  let left = LONGEST;
  for (const frame of framesOf(mark.frames)) {
    const where = savedBy(frame)?.where;
    if (where) through(error, sourceName(frame.a), where);
    if (frame.guard === frame || left-- === 0) return;
  }
}

export function throughMark(error: unknown, mark: Segment): unknown {
  if (mark.kind !== PROMPT && mark.kind !== CLAUSE) return error;
  const { name, isInternal } = mark.subject.effect;
  if (isInternal) return error;
  if (mark.kind === PROMPT) return through(error, `the handler of ${name}`);
  return through(
    error,
    `a clause of ${name}`,
    JSON.parse(promptOf(mark)?.subject.places ?? "{}")[mark.subject.name],
  );
}

/** A finalizer has thrown `error` while `earlier` was on its way out. */
export function replacing(error: unknown, earlier: unknown): unknown {
  if (error !== earlier) trailOf(error).replaced = [earlier];
  return error;
}

/** Writes the trail of `error`, which is leaving the run that began at `start`, into its `stack`. */
export function report(error: unknown, start: number): unknown {
  try {
    if (error instanceof Error && typeof error.stack === "string") writeTrail(error, start);
  } catch {
    // An accessor of the user's has thrown, and must not replace the error.
  }
  return error;
}

function writeTrail(error: Error, start: number): void {
  const trail = trailOf(error);
  const { report: last, replaced } = trail;
  // The trail of a run inside this one goes on. That of an earlier run, which threw the same object, is stale.
  const inner = last && last.time > start ? last : undefined;
  const lines = [...(inner?.lines ?? []), ...trail.lines.splice(0)];
  const callers = inner?.callers ?? callersFrames();
  const engines = last && last.stack === error.stack ? last.engines : error.stack;
  let stack = withTrail(engines, lines, callers);
  trail.replaced = undefined;
  if (replaced) {
    const earlier = report(replaced[0], start);
    stack += `\nA finalizer threw that in place of ${earlier instanceof Error ? `${earlier.stack}` : describe(earlier)}`;
  }
  trail.report = { time: freshId(), lines, engines, callers, stack };
  // `Reflect.set` leaves a frozen error alone.
  Reflect.set(error, "stack", stack);
}

/** The user's line comes first: in an error of the machine's, that is the start of the trail, or else their first frame. */
function withTrail(stack: string | undefined, lines: string[], callers: string[]): string {
  let text = "";
  for (let index = 0, count = 1; index < lines.length; index++, count++) {
    if (lines[index] === lines[index + 1]) continue;
    text += `\n    through ${lines[index]}${count > 1 ? `, ${count} times` : ""}`;
    count = 0;
  }
  const [heading, ...frames] = splitStack(stack);
  // SpiderMonkey ends a stack with a line break.
  if (!isOwnFrame(frames[0])) return text ? `${stack}`.trimEnd() + text : `${stack}`;
  // An engine keeps only so many frames, and ours may have crowded out the call of the run.
  const kept = fromUsersFrame(frames);
  const users = kept.concat(kept.includes(callers[0]) ? [] : callers).join("");
  return heading + (/:\d+\)?$/.test(lines[0]) ? text + users : users + text);
}
