import { expect } from "chai";
import effVm from "eff-vm/eslint";
import { ESLint } from "eslint";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createProject } from "./project.js";

const HELPERS = `import { state } from "eff-vm";
export const Count = state("Count");
export function* bump() { yield* Count.modify((n) => n + 1); }
export default function* () { yield* bump(); }
export function* numbers() { yield 1; }
export class Base { *inherited() { yield* bump(); } *expect() { yield* bump(); } }`;

const parser = (statement) => `import { execState, gen, run } from "eff-vm";
import twice, { Base, bump, Count, numbers } from "./helpers.js";
import * as all from "./index.js";
const tools = { *bump() { yield* bump(); } };
class Parser extends Base {
  items = [1];
  *expect() { yield* bump(); }
  *#hidden() { yield* this.expect(); }
  static *make() { yield* bump(); }
  *reset() { this.items = []; }
  *tokens() { yield* this.items; }
  *pairs() { yield* numbers(); }
  *[Symbol.iterator]() { yield* this.tokens(); }
  plain() {}
  *statement() { yield* Count.get(); ${statement} }
}
console.log(run(execState(Count, 0, gen(() => new Parser().statement()))));`;

/** The statement, the report, and what the fix makes of it. */
const CASES = [
  ...[
    "this.expect();",
    "this.#hidden();",
    "this.inherited();",
    "this.reset();",
    "super.expect();",
    "Parser.make();",
    "new Parser().expect();",
    "tools.bump();",
    "bump();",
    "bump.call(this);",
    "twice();",
    "all.bump();",
  ].map((text) => [text, "dropped", `yield* ${text}`]),
  ["return this.expect();", "returned", "return yield* this.expect();"],
  ["this.items && this.expect();", "dropped", "this.items && (yield* this.expect());"],
  ["[1].forEach((n) => this.expect());", "looped", "for (const n of [1]) yield* this.expect();"],
  ["const later = () => { this.expect(); };", "calledElsewhere"],
  ["function* items() { yield 1; bump(); }", "calledElsewhere"],
  ["numbers(); this.tokens(); this.pairs(); this[Symbol.iterator](); this.plain();"],
  ["const bump = () => 1; bump(); ((twice = () => 1) => { twice(); })();"],
  ["const m = this.expect(); yield* m; void this.expect();"],
];

for (const [config, extension] of [
  ["recommended", "ts"],
  ["untyped", "js"],
]) {
  describe(`eff-vm/eslint on calls of generators, with the config ${config}`, function () {
    this.timeout(120_000);
    let cwd, found, fixed;
    before(async () => {
      const names = CASES.map((_, index) => `${100 + index}.${extension}`);
      cwd = createProject({
        ...Object.fromEntries(names.map((name, index) => [name, parser(CASES[index][0])])),
        [`helpers.${extension}`]: HELPERS,
        [`index.${extension}`]: `export * from "./index.js"; export * from "./helpers.js";`,
        "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, module: "nodenext", types: [] } }),
      });
      const overrideConfig = [
        effVm.configs[config],
        { languageOptions: { parserOptions: { tsconfigRootDir: cwd } } },
        { rules: { "eff-vm/no-uncompiled-generator": "off" } },
      ];
      const lint = (fix) =>
        new ESLint({ cwd, fix, overrideConfigFile: true, overrideConfig }).lintFiles(names);
      found = (await lint(false)).map(({ messages }) =>
        messages.map((each) => each.messageId ?? each.message),
      );
      fixed = (await lint(true)).map(({ output }) => output);
    });

    CASES.forEach(([text, problem, mended], index) => {
      it(`${problem ? "reports" : "accepts"} ${text}`, () => {
        expect(found[index]).to.eql(problem ? [problem] : []);
        expect(fixed[index]).to.equal(mended && parser(mended));
      });
    });

    it("has a fix that makes the call run", () => {
      writeFileSync(join(cwd, `fixed.${extension}`), fixed[0]);
      const args = ["--import", "eff-vm/register", `fixed.${extension}`];
      expect(execFileSync(process.execPath, args, { cwd, encoding: "utf8" })).to.equal("1\n");
    });
  });
}
