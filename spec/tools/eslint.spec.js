import { expect } from "chai";
import effVm from "eff-vm/eslint";
import { ESLint } from "eslint";
import { createProject } from "./project.js";

const HEAD = `import { fn, gen, pure, state, type Eff } from "eff-vm"; const Count = state("Count").of<number>();\n`;
const inBody = (statements) => `gen(function* () { yield* pure(); ${statements} });`;

/** The statements, what is reported for them, and what the fix makes of them. */
const IN_BODIES = [
  ["Count.put(1);", "dropped", "yield* Count.put(1);"],
  ["Math.random() && Count.put(1);", "dropped", "Math.random() && (yield* Count.put(1));"],
  ["return Count.get();", "returned", "return yield* Count.get();"],
  ["return `${Count.get()}`;", "shown", "return `${yield* Count.get()}`;"],
  [
    "yield* Count.get().map((n) => Count.put(n));",
    "mapped",
    "yield* Count.get().flatMap((n) => Count.put(n));",
  ],
  ["[1].forEach((n) => Count.put(n));", "looped", "for (const n of [1]) yield* Count.put(n);"],
  ["[1].map((n) => Count.put(n));", "looped", "for (const n of [1]) yield* Count.put(n);"],
  ["[1].forEach((n) => { Count.put(n); });", "droppedElsewhere"],
  ["const m = Count.put(1); yield* m;"],
  ["return Math.random() ? Count.get() : 0;", "returned", "return Math.random() ? yield* Count.get() : 0;"],
  ["return Math.random(), Count.get();", "returned", "return Math.random(), yield* Count.get();"],
  ["(Math.random() ? Count : null)?.put(1);", "dropped"],
  ["yield* Count.get().map((n) => { if (n) return Count.put(n); });", "mapped"],
  ["[1].forEach((n) => Count.put(n++));", "looped"],
  ["class C { static { Count.put(1); } }", "droppedElsewhere"],
  ["const next = yield* Count.get().map((n) => Count.put(n)); yield* next;"],
  ["const m = Count.put(1); Object.freeze(m); yield* m;"],
  ["void Count.put(1);"],
  ["const m = yield* pure(1).map((n): Eff<number, never> => pure(n)); yield* m;"],
  ["const all = [1].map((n) => Count.put(n)); all.pop();"],
  ["yield* Count.get().map((n) => [n].flatMap((m) => [m]));"],
];
const FILES = {
  "export function* helper() { yield* Count.put(1); }": [],
  "export class A { *method() { yield* Count.put(1); } }": [],
  "export class A { *method() { yield* Count.put(1); eval(''); } }": ["unseen"],
  "export function* mixed() { yield* Count.put(1); yield 1; }": ["unseen"],
  "export const f = fn(function* () { yield* Count.put(1); eval(''); });": ["refused"],
  "function* helper() { yield* Count.put(1); } export const f = fn(helper);": [],
  "export function* numbers() { yield* [1, 2]; }": [],
  "export const f = (): Eff<void, never> => pure();": [],
};

describe("eff-vm/eslint", function () {
  this.timeout(120_000);
  const sources = [...IN_BODIES.map(([text]) => `export const m = ${inBody(text)}`), ...Object.keys(FILES)];
  let found, fixed;
  before(async () => {
    const names = sources.map((_, index) => `${100 + index}.ts`);
    const cwd = createProject({
      ...Object.fromEntries(names.map((name, index) => [name, HEAD + sources[index]])),
      "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, module: "nodenext", types: [] } }),
    });
    const overrideConfig = [
      effVm.configs.recommended,
      { languageOptions: { parserOptions: { tsconfigRootDir: cwd } } },
    ];
    const lint = (fix) => new ESLint({ cwd, fix, overrideConfigFile: true, overrideConfig }).lintFiles(names);
    found = (await lint(false)).map(({ messages }) =>
      messages.map(({ messageId, message }) => messageId ?? message),
    );
    fixed = (await lint(true)).map(({ output }) => output);
  });

  IN_BODIES.forEach(([text, problem, mended], index) => {
    it(`${problem ? "reports" : "accepts"} ${text}`, () => {
      expect(found[index]).to.eql(problem ? [problem] : []);
      expect(fixed[index]).to.equal(mended && `${HEAD}export const m = ${inBody(mended)}`);
    });
  });
  Object.entries(FILES).forEach(([text, problems], index) => {
    it(`${problems.length > 0 ? "reports" : "accepts"} ${text}`, () => {
      expect(found[IN_BODIES.length + index]).to.eql(problems);
    });
  });
});
