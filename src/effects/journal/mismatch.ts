/* Compares what the program does now with what it did. */
import { JournalError, show, showPath, type Path } from "./error.js";
import { hasExactly, isRecord, type JournalEntry } from "./format.js";

type WithoutOutcome<Entry> = Entry extends unknown ? Omit<Entry, "outcome"> : never;

/** An entry, as far as it is known before anything is performed. */
export type Request = WithoutOutcome<JournalEntry>;

export function describeRequest(request: Request): string {
  if (request.kind === "loop") return `the start of a checkpointLoop, with the state ${show(request.state)}`;
  if (request.kind === "checkpoint")
    return `a checkpoint of the loop at position ${request.loop}, with the state ${show(request.state)}`;
  return `${request.effect}.${request.operation}(${show(request.args).replace(/^\[|\]$/g, "")})`;
}

export function mismatch(recorded: Request, now: string, detail = "", options?: ErrorOptions): JournalError {
  return new JournalError(
    `The program differs from its journal at position ${recorded.position}.\n` +
      `  recorded: ${describeRequest(recorded)}\n  now:      ${now}\n${detail}` +
      "Either the code has changed, or it depends on something that is not journalled, such as the time.",
    options,
  );
}

export function requireMatch(recorded: JournalEntry, now: Request): void {
  for (const [key, part] of Object.entries(now)) {
    const difference = firstDifference(Reflect.get(recorded, key), part);
    if (!difference) continue;
    const { path } = difference;
    const [was, is] = nearDifference(difference.was, difference.is).map(show);
    const detail = path.length > 0 ? `  ${showPath([key, ...path])} was ${was}, and is ${is}.\n` : "";
    throw mismatch(recorded, describeRequest(now), detail);
  }
}

const CONTEXT = 40;

/** Long strings lose their common start, since only the start of a value is shown. */
function nearDifference(was: unknown, is: unknown): unknown[] {
  if (typeof was !== "string" || typeof is !== "string") return [was, is];
  let common = 0;
  while (was[common] === is[common]) common++;
  return [was, is].map((text) => (common > CONTEXT ? `…${text.slice(common - CONTEXT)}` : text));
}

/** The order of keys does not count. It goes no deeper than `is`, which the encoder has made. */
function firstDifference(was: unknown, is: unknown): { path: Path; was: unknown; is: unknown } | undefined {
  if (was === is) return undefined;
  let keys: Path;
  if (Array.isArray(was) && Array.isArray(is) && was.length === is.length) keys = [...is.keys()];
  else if (isRecord(was) && isRecord(is) && hasExactly(was, Object.keys(is))) keys = Object.keys(is);
  else return { path: [], was, is };
  for (const key of keys) {
    const difference = firstDifference(Reflect.get(was, key), Reflect.get(is, key));
    if (difference) return { ...difference, path: [key, ...difference.path] };
  }
  return undefined;
}
