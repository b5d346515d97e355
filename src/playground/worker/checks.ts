/* The `check` that an exercise's checks call. */
import { show } from "../../trace/show.js";
import type { Outbox } from "./outbox.js";
import { Mistake } from "./mistake.js";
import { rangeIn } from "./problems.js";
import { forReader, lineAt, parseWhole, type Program } from "./program.js";

const textOf = (value: unknown): string => show(value, () => undefined, { maxItems: 30, opensAll: true });

export const CHECK = "__check";

/** The names that the checks bring along are changed, so that the student is free to use them. */
export function withChecks(source: string, checks: string): string {
  // A bracket that is left open would take the checks in, and be reported among them.
  parseWhole(source);
  return `${source}\n;\n${checks.replace(/(?<![\w$-])(check(?=\()|vm(Control|Concurrent)?\b)/g, "__$1")}`;
}

export function checkFor(
  outbox: Outbox,
  source: string,
  program: Program,
): (label: string, compute: () => unknown, expected: unknown) => void {
  function textOfThrown(error: unknown): string {
    if (error instanceof Mistake) return `an error. ${error.message}`;
    if (!(error instanceof Error)) return textOf(error);
    const range = rangeIn(source, error, program);
    return forReader(`${error}`, source) + (range ? ` (line ${lineAt(source, range[0])})` : "");
  }

  return (label, compute, expected) => {
    try {
      const actual = compute();
      if (isSame(actual, expected)) outbox.line("passed", label);
      else outbox.line("failed", `${label}: it gave ${textOf(actual)}, and should give ${textOf(expected)}`);
    } catch (error) {
      outbox.line("failed", `${label}: it threw ${textOfThrown(error)}`);
    }
  };
}

/** `expected` is plain data. */
function isSame(actual: unknown, expected: unknown): boolean {
  if (typeof expected !== "object" || expected === null) return Object.is(actual, expected);
  if (
    typeof actual !== "object" ||
    actual === null ||
    Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected)
  )
    return false;
  const keys = Reflect.ownKeys(expected);
  return (
    keys.length === Reflect.ownKeys(actual).length &&
    keys.every((key) => key in actual && isSame(Reflect.get(actual, key), Reflect.get(expected, key)))
  );
}
