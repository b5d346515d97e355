import { callersFrames } from "./stack-text.js";

const given = /* @__PURE__ */ new Set<string>();

/** Prints `message`, unless it has been printed for `place` before. */
export function warn(message: string, place: string): void {
  const text = `eff-vm: warning: ${message}${place}`;
  if (given.has(text)) return;
  given.add(text);
  console.error(text);
}

/** The options that every run takes. */
export const RUN_OPTIONS = ["replay", "maxDepth"];

/** A misspelt option would silently remove a limit. It is only a warning, because such programs have always run. */
export function noteUnknownOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) return;
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const [nearest] = [...known].sort((a, b) => distance(key, a) - distance(key, b));
    const all =
      known.length > 1 && distance(key, nearest) > key.length / 2
        ? ` The options are ${known.join(", ")}.`
        : "";
    warn(
      `There is no option "${key}", so it is ignored. Did you mean "${nearest}"?${all}`,
      callersFrames()[0] ?? "",
    );
  }
}

/** The fewest letters to add, drop or change. */
function distance(from: string, to: string): number {
  let row = [...to, ""].map((_, index) => index);
  for (const letter of from) {
    const above = row;
    row = [above[0] + 1];
    for (let index = 0; index < to.length; index++)
      row.push(Math.min(row[index] + 1, above[index + 1] + 1, above[index] + Number(letter !== to[index])));
  }
  return row[to.length];
}
