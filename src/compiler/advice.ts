export const YIELD_IN_A_CALLBACK =
  "yield* works only directly in a function*, not in a callback inside one. Use a for…of loop, or " +
  "yield* forEach(items, fn(function* (item) { … }).bind(this)) with forEach from eff-vm. " +
  "Outside a method, leave out the bind. In TypeScript, declare the type of this as the first parameter.";

/** A parser says only that a word is reserved. This gives the likely fix for a syntax error at `column` of `line`, or "". */
function adviceAt(line: string, column: number): string {
  const [before, after] = [line.slice(0, column - 1), line.slice(column - 1)];
  const isAt = (word: string): boolean =>
    new RegExp(`^${word}\\b`).test(after) || new RegExp(`\\b${word}\\s*\\*?\\s*$`).test(before);
  if (isAt("yield")) return ` ${YIELD_IN_A_CALLBACK}`;
  return isAt("await")
    ? " In a body of gen or fn, write yield* IO.promise(() => promise) in place of await, and run it with runIO."
    : "";
}

/** `reason` as a sentence, followed by the advice, if there is any and the file uses generators. */
export function withAdvice(reason: string, source: string, line: string, column: number): string {
  const advice = /(function|yield)\s*\*/.test(source) ? adviceAt(line, column) : "";
  return advice === "" ? reason : reason.replace(/\.?$/, ".") + advice;
}
