/* The `check` that an exercise's checks call. */
import { show } from "../../trace/show.js";
import type { Outbox } from "./outbox.js";

const textOf = (value: unknown): string => show(value, () => undefined, { maxItems: 30, opensAll: true });

export const CHECK = "__check";

/** The names that the checks bring along are changed, so that the student is free to use them. */
export function withChecks(source: string, checks: string): string {
  return `${source}\n;\n${checks.replace(/(?<![\w$-])(check(?=\()|vm(Control|Concurrent)?\b)/g, "__$1")}`;
}

export function checkFor(outbox: Outbox): (label: string, compute: () => unknown, expected: unknown) => void {
  return (label, compute, expected) => {
    try {
      const actual = compute();
      if (isSame(actual, expected)) outbox.line("passed", label);
      else outbox.line("failed", `${label}: it gave ${textOf(actual)}, and should give ${textOf(expected)}`);
    } catch (error) {
      outbox.line("failed", `${label}: it threw ${error instanceof Error ? error : textOf(error)}`);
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
