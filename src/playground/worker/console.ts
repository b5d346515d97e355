/* The `console` that a program gets. */
import type { Outbox } from "./outbox.js";

export function consoleFor(outbox: Outbox, textOf: (value: unknown) => string): object {
  const plain = (value: unknown): string => (typeof value === "string" ? value : textOf(value));
  let indent = "";
  const counts = new Map<unknown, number>();
  const timers = new Map<unknown, number>();

  function log(...values: unknown[]): void {
    const [format] = values;
    if (typeof format === "string" && values.length > 1) {
      values[0] = format.replace(/%[sdifoOj%]/g, (mark) =>
        mark === "%%" ? "%" : values.length > 1 ? plain(values.splice(1, 1)[0]) : mark,
      );
    }
    outbox.line("output", indent + values.map(plain).join(" ").slice(0, 10_000));
  }
  function group(...label: unknown[]): void {
    if (label.length > 0) log(...label);
    indent += "  ";
  }
  function timeLog(label: unknown = "default"): void {
    log(`${label}: ${Math.round(performance.now() - (timers.get(label) ?? NaN))} ms`);
  }

  return {
    ...Object.fromEntries(["log", "info", "warn", "error", "debug", "trace"].map((name) => [name, log])),
    dir: (value: unknown) => log(value),
    table: (rows: unknown) =>
      Array.isArray(rows) ? rows.forEach((row, index) => log(index, row)) : log(rows),
    assert: (isTrue: unknown, ...values: unknown[]) => void (isTrue || log("Assertion failed", ...values)),
    count: (label: unknown = "default") =>
      log(`${label}: ${counts.set(label, (counts.get(label) ?? 0) + 1).get(label)}`),
    countReset: (label: unknown = "default") => void counts.delete(label),
    group,
    groupCollapsed: group,
    groupEnd: () => void (indent = indent.slice(2)),
    time: (label: unknown = "default") => void timers.set(label, performance.now()),
    timeLog,
    timeEnd: timeLog,
    clear: () => {},
  };
}
