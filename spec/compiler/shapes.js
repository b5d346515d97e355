import { inBody, withImports } from "./load.js";

const repeat = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join("\n");

const bodies = {
  "many yields": (n) => `let x = 0; ${repeat(n, () => "x += yield* later(x);")}`,
  "many variables": (n) =>
    `${repeat(n, (i) => `const x${i} = yield* later();`)} return [${repeat(n, (i) => `x${i},`)}];`,
  "many boxes in a loop": (n) =>
    `for (;;) { ${repeat(n, (i) => `let x${i} = yield* later(() => x${i}++);`)} }`,
  "many operands": (n) => `return f(${repeat(n, () => "yield* later(),")});`,
  "many cases": (n) => `switch (x) { ${repeat(n, (i) => `case yield* later(${i}): yield* later();`)} }`,
  "many bodies": (n) => repeat(n, () => "yield* gen(function* () { yield* later(); });"),
  "nested finally blocks": (n) =>
    repeat(n, () => "try { yield* later();") + repeat(n, () => "} finally { yield* later(); }"),
  "jumps through nested finally blocks": (n) =>
    repeat(n, (i) => `l${i}: try {`) +
    repeat(n, (i) => `if (yield* later()) break l${i};`) +
    repeat(n, () => "} finally { f(); }"),
  "nested loops": (n) =>
    repeat(n, (i) => `for (const x${i} of xs) { yield* later(() => x${i}); // a comment\n`) + "}".repeat(n),
  "nested bodies": (n) => repeat(n, (i) => `let x${i} = yield* gen(function* () { x0++;`) + "});".repeat(n),
};

/** Sources that grow in one direction, each in proportion to `n`. */
export const SHAPES = Object.entries(bodies).map(([name, body]) => [
  name,
  (n) => withImports(inBody(body(n))),
]);
