/* Reads entries one at a time, and checks the shape and the place of each. Values are checked as they are decoded. */
import { requireIterable } from "../../machine/diagnostics/checks.js";
import { causedBy, JournalError, show } from "./error.js";
import { hasExactly, isRecord, MAX_POSITION, VERSION, type Fields, type JournalEntry } from "./format.js";

/** A used iterator would pass for an empty past, and everything would be performed again. */
const usedIterators = /* @__PURE__ */ new WeakSet<object>();

export class Past {
  /** `null` once it has ended. It is then never asked again, so `record` may append to the same array. */
  private iterator: Iterator<unknown> | null;
  private ahead: JournalEntry | undefined;
  private last: JournalEntry | undefined;
  private count = 0;

  constructor(entries: Iterable<unknown>) {
    this.iterator = reading(() => entries[Symbol.iterator]());
    if (usedIterators.has(this.iterator))
      throw new JournalError(
        "The past is an iterator that has been used before. " +
          "Give an array, or make the iterator anew for each run: lazy(() => journal(effects, read(), record, body)).",
      );
    usedIterators.add(this.iterator);
  }

  peek(): JournalEntry | undefined {
    return (this.ahead ??= this.read());
  }

  take(): JournalEntry | undefined {
    const entry = this.peek();
    this.ahead = undefined;
    return entry;
  }

  close(): void {
    const { iterator } = this;
    this.iterator = null;
    reading(() => iterator?.return?.());
  }

  private read(): JournalEntry | undefined {
    const { iterator } = this;
    if (iterator === null) return undefined;
    // An iterator that throws has ended too.
    this.iterator = null;
    const { done, value } = reading(() => {
      const next = iterator.next();
      return { done: next.done, value: next.value };
    });
    if (done) return undefined;
    this.iterator = iterator;
    this.count++;
    const problem = problemWithShape(value) ?? problemWithPlace(value as JournalEntry, this.last);
    if (problem) throw new JournalError(`Entry ${this.count} of the past ${problem}: ${show(value)}`);
    // `problemWithShape` has checked it.
    return (this.last = value as JournalEntry);
  }
}

function reading<A>(action: () => A): A {
  try {
    return action();
  } catch (error) {
    throw causedBy("The past could not be read", error);
  }
}

function problemWithShape(data: unknown): string | undefined {
  if (typeof data === "string") return "is a string, so it may need JSON.parse";
  if (!isRecord(data) || !Object.hasOwn(data, "version")) return "is not an entry of a journal";
  if (data.version !== VERSION)
    return `has version ${show(data.version)}, and this release of eff-vm reads only version ${VERSION}`;
  return isPosition(data.position) && hasFieldsOfItsKind(data)
    ? undefined
    : "is damaged, or has a field too many or too few";
}

function isPosition(data: unknown): boolean {
  return Number.isInteger(data) && Math.abs(data as number) <= MAX_POSITION;
}

function isSpan(data: unknown): boolean {
  return (
    Array.isArray(data) &&
    data.length === 2 &&
    isPosition(data[0]) &&
    isPosition(data[1]) &&
    data[0] <= data[1]
  );
}

function hasFieldsOfItsKind(data: Fields): boolean {
  const common = ["version", "position", "kind"];
  if (Array.isArray(data.outer) && Array.from(data.outer).every(isSpan)) common.push("outer");
  const has = (...keys: string[]): boolean => hasExactly(data, [...common, ...keys]);
  const { kind, outcome } = data;
  if (kind === "loop") return has("state");
  if (kind === "checkpoint") return has("loop", "state") && isPosition(data.loop);
  return (
    kind === "operation" &&
    has("effect", "operation", "args", "outcome") &&
    typeof data.effect === "string" &&
    typeof data.operation === "string" &&
    Array.isArray(data.args) &&
    isRecord(outcome) &&
    typeof outcome.ok === "boolean" &&
    hasExactly(outcome, ["ok", outcome.ok ? "value" : "error"])
  );
}

/** Positions count up from 0. The only gap is the one that compaction leaves, between a loop and its checkpoint. */
function problemWithPlace(entry: JournalEntry, last: JournalEntry | undefined): string | undefined {
  const expected = last ? last.position + 1 : 0;
  if (entry.position === expected) return undefined;
  const place = `has position ${entry.position} where ${expected} belongs`;
  if (entry.position < expected)
    return `${place}, so it is repeated, or two runs have written to one journal`;
  const followsItsLoop = entry.kind === "checkpoint" && last?.kind === "loop" && entry.loop === last.position;
  return followsItsLoop ? undefined : `${place}, so entries are missing or out of order`;
}

/** The entries that a journal still needs: all but those between the start of a loop and its latest checkpoint. */
export function compactJournal(entries: Iterable<JournalEntry>): JournalEntry[] {
  requireIterable(entries, "The entries of compactJournal");
  const past = new Past(entries);
  const kept: JournalEntry[] = [];
  try {
    for (let entry = past.take(); entry; entry = past.take()) {
      if (entry.kind === "checkpoint") dropTurns(kept, entry.loop, entry.position);
      kept.push(entry);
    }
  } finally {
    past.close();
  }
  return kept;
}

function dropTurns(kept: JournalEntry[], loop: number, checkpoint: number): void {
  while (kept.length > 0 && kept.at(-1)!.position > loop) kept.pop();
  const start = kept.at(-1);
  if (start?.kind !== "loop" || start.position !== loop)
    throw new JournalError(
      `The entry at position ${checkpoint} is damaged: no loop starts at position ${loop}.`,
    );
}
