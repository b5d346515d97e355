// The parsers of Vue and Svelte need a later Node than this package does.
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "chai";
import effVm from "eff-vm/eslint";
import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { createProject } from "../project.js";
import { cached, link } from "./cache.js";

const require = createRequire(cached("components", "any.js"));
const { createProgram } = createRequire(import.meta.url)("@typescript-eslint/parser");
const [vue, svelte] = [require("vue-eslint-parser"), require("svelte-eslint-parser")];

/** Only its type tells that the statement in line 2 is an `Eff`. The generator in line 3 is in order. */
const SCRIPT = `import { gen, pure } from "eff-vm";
export const m = gen(function* () { yield* pure(); pure(1); });
export function* helper() { yield* pure(); }`;
const DROPPED = ["2 dropped"];
const compilerOptions = { strict: true, module: "preserve", lib: ["es2022"], types: [] };

describe("eff-vm/eslint beside a config of the user's", function () {
  this.timeout(120_000);
  let cwd;
  before(() => {
    const files = {
      "src/a.ts": SCRIPT,
      "src/runes.svelte.ts": `${SCRIPT}\nexport const count = $state({ n: 0 });`,
      "src/A.vue": `<script lang="ts">${SCRIPT}\nfunction* mixed() { yield* pure(); yield 1; }</script><template><p>{{ m }}</p></template>`,
      "src/A.svelte": `<script module lang="ts">${SCRIPT}</script><p>{gen(function* () { yield* pure(); })}</p>`,
      "src/promises.ts": "export const later = async () => 1;\nlater();\nawait 1;\nawait later();",
      "extra/b.ts": SCRIPT,
      "loose.ts": `${SCRIPT}\nexport const n = gen(function* () { yield* pure(); helper(); });`,
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
      "tsconfig.components.json": '{ "extends": "./tsconfig.json" }',
      "tsconfig.lint.json": JSON.stringify({ compilerOptions, include: ["extra"] }),
    };
    cwd = link(createProject(files), "components", "svelte", "svelte-eslint-parser");
  });

  async function problemsIn(file, ...configs) {
    const parserOptions = { tsconfigRootDir: cwd, disallowAutomaticSingleRunInference: true };
    const overrideConfig = [...configs, { languageOptions: { parserOptions } }];
    const [{ messages }] = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(
      file,
    );
    return messages.map(({ line, messageId, message }) => `${line} ${messageId ?? message}`);
  }
  const using = (parserOptions, parser = typescript.parser, files = ["**/*.ts"]) => ({
    files,
    languageOptions: { parser, parserOptions },
  });

  for (const order of ["before", "after"]) {
    const lint = (file, theirs) => {
      const ours = [effVm.configs.recommended, effVm.configs.components];
      return problemsIn(file, ...(order === "before" ? [...ours, theirs] : [theirs, ...ours]));
    };

    describe(`${order} it`, () => {
      it("has the types of its project", async () => {
        expect(await lint("extra/b.ts", using({ project: "./tsconfig.lint.json" }))).to.eql(DROPPED);
        expect(await lint("src/a.ts", using({ project: true }))).to.eql(DROPPED);
        const withoutParser = { languageOptions: { parserOptions: { project: ["./tsconfig.lint.json"] } } };
        expect(await lint("extra/b.ts", withoutParser)).to.eql(DROPPED);
      });
      it("has the types of its programs", async () => {
        const programs = [createProgram(join(cwd, "tsconfig.lint.json"))];
        expect(await lint("extra/b.ts", using({ programs }))).to.eql(DROPPED);
      });
      it("has the types of its project service", async () => {
        expect(await lint("src/a.ts", using({ projectService: true }))).to.eql(DROPPED);
      });
      it("finds types if it names only the parser", async () => {
        expect(await lint("src/a.ts", using({}))).to.eql(DROPPED);
      });
      it("lends its types to the other rules of a config that asks for none", async () => {
        const rules = {
          "@typescript-eslint/no-floating-promises": "error",
          "@typescript-eslint/await-thenable": "error",
        };
        const theirs = { ...using({}), plugins: { "@typescript-eslint": typescript.plugin }, rules };
        expect(await lint("src/promises.ts", theirs)).to.eql(["2 floatingVoid", "3 await"]);
      });
      it("does without types for a file in no project, or if it switches them off", async () => {
        expect(await lint("loose.ts", using({})))
          .to.have.lengthOf(1)
          .and.match(/^4 /);
        expect(await lint("src/a.ts", using({ projectService: false }))).to.eql([]);
      });
      const inComponents = {
        parser: typescript.parser,
        // The parser keeps a program for each tsconfig, with the extensions that it was first given.
        project: "./tsconfig.components.json",
        extraFileExtensions: [".vue", ".svelte"],
      };
      it("checks a Vue file with Vue's parser", async () => {
        expect(await lint("src/A.vue", using(inComponents, vue, ["**/*.vue"]))).to.eql([
          ...DROPPED,
          "4 unseen",
        ]);
      });
      it("checks Svelte's files with Svelte's parser, which knows the runes", async () => {
        const config = {
          ...using(inComponents, svelte, ["**/*.svelte{,.ts}"]),
          rules: { "no-undef": "error" },
        };
        expect(await lint("src/A.svelte", config)).to.eql(DROPPED);
        expect(await lint("src/runes.svelte.ts", config)).to.eql(DROPPED);
      });
    });
  }
});
