import { appendFileSync, cpSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { expectStart, MAIN, spiedProject, start, write } from "./cache-project.js";
import * as sources from "./project.js";

const { IMPORT, installCopy, REGISTER, ROOT, SUMS } = sources;
const CLI = join(ROOT, "dist", "cli.js");

describe("a second start", () => {
  for (const [way, type, main, args] of [
    ["import", "module", sources.IMPORTS_LIBRARY, [...REGISTER, "main.ts"]],
    ["require", "commonjs", `import "./lib/d.js"; ${sources.REQUIRES_LIBRARY}`, [...REGISTER, "main.ts"]],
    ["the command", "module", sources.IMPORTS_LIBRARY, [CLI, "run", "main.ts"]],
  ]) {
    it(`loads neither the compiler nor esbuild, by ${way}`, () => {
      const project = spiedProject({
        ...sources.LIBRARY,
        "package.json": JSON.stringify({ type }),
        "main.ts": main,
      });
      const cold = start(project, {}, args);
      expectStart(cold, sources.LIBRARY_OUTPUT, "cold");
      expect(cold.loaded).to.include("compiler.cjs").and.include("esbuild");
      expectStart(start(project, {}, args), sources.LIBRARY_OUTPUT, "warm");
    });
  }

  const decorated = {
    "tsconfig.json":
      '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
    "main.ts": "const mark = (it: unknown) => {}; @mark class A {}",
  };
  for (const [what, files, message, isWarm] of [
    ["stack trace", { "main.ts": sources.throwing(IMPORT, ": number") }, "main.ts:6:9", true],
    ["compile error", { "main.ts": sources.refused(IMPORT) }, "main.ts:4:3", false],
    ["syntax error", { "main.ts": "const a: = 1;" }, "main.ts:1:10", false],
    ["warning of metadata", decorated, "emitDecoratorMetadata", true],
  ]) {
    it(`has the same ${what}`, () => {
      const project = spiedProject(files);
      const { status, stderr } = start(project);
      expect(stderr).to.include(message);
      expect(start(project)).to.include({ status, stderr, isWarm });
    });
  }
});

describe("the cache sees a change of", () => {
  const THROUGH = (specifier) => `import { run } from "eff-vm";
    import { gen } from "${specifier}";
    const made = gen(function* () { return 1; });
    console.log(typeof made === "string" ? made : run(made));`;
  const REAL = 'export { gen } from "eff-vm";';
  // Code that was compiled for the real `gen` would never call this one.
  const OTHER = "export const gen = (body) => body.constructor.name;";

  function expectChange(project, before, change, after) {
    expect(start(project)).to.include({ stderr: "", stdout: before });
    change();
    expect(start(project)).to.include({ stderr: "", stdout: after });
  }

  it("the source, at the same size and time", () => {
    const project = spiedProject();
    const file = join(project, "main.ts");
    utimesSync(file, 1000, 1000);
    const edit = () => {
      write(project, "main.ts", MAIN.replace("[10, 20]", "[30, 40]"));
      utimesSync(file, 1000, 1000);
    };
    expectChange(project, SUMS, edit, "31,41,32,42");
  });
  it("the path", () => {
    const source = "console.log(/(\\w+)\\.ts/.exec(new Error().stack as string)[1]);";
    const project = spiedProject({
      "main.ts": 'import "./a.js"; import "./b.js";',
      "a.ts": source,
      "b.ts": source,
    });
    expectStart(start(project), "a\nb", "cold");
  });
  it("the last module of a chain of re-exports", () => {
    const project = spiedProject({
      "main.ts": THROUGH("./a.js"),
      "a.ts": 'export * from "./b.js";',
      "b.ts": REAL,
    });
    expectChange(project, "1", () => write(project, "b.ts", OTHER), "GeneratorFunction");
  });
  it("where an import leads, when a new file comes first", () => {
    const project = spiedProject({ "main.ts": THROUGH("./effects"), "effects/index.ts": REAL });
    expectChange(project, "1", () => write(project, "effects.ts", OTHER), "GeneratorFunction");
  });
  it("paths in tsconfig.json", () => {
    const paths = (target) => JSON.stringify({ compilerOptions: { paths: { fx: [target] } } });
    const project = spiedProject({
      "main.ts": THROUGH("fx"),
      "a.ts": REAL,
      "b.ts": OTHER,
      "tsconfig.json": paths("./a.ts"),
    });
    expectChange(project, "1", () => write(project, "tsconfig.json", paths("./b.ts")), "GeneratorFunction");
  });
  it("a file that tsconfig.json extends", () => {
    const fields = (useDefineForClassFields) =>
      JSON.stringify({ compilerOptions: { useDefineForClassFields } });
    const project = spiedProject({
      "main.ts": 'class A { x?: number } console.log("x" in new A());',
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": fields(true),
    });
    expectChange(project, "true", () => write(project, "base.json", fields(false)), "false");
  });
  it("the package's type", () => {
    const project = spiedProject({ "main.ts": "export const a: number = 1; console.log(typeof module);" });
    expectChange(
      project,
      "undefined",
      () => write(project, "package.json", '{ "type": "commonjs" }'),
      "object",
    );
  });
  it("the switch for warnings", () => {
    const project = spiedProject({
      "main.ts": 'import { gen, pure, run } from "eff-vm"; run(gen(function* () { pure(1); }));',
    });
    expectStart(start(project), "", "cold");
    const { stderr } = start(project, { EFF_VM_WARNINGS: "1" });
    expect(stderr).to.include("eff-vm: warning");
    expect(start(project, { EFF_VM_WARNINGS: "1" })).to.include({ stderr, isWarm: true });
    expectStart(start(project), "", "warm");
  });
  it("whether the file can import eff-vm", () => {
    const project = spiedProject({
      "main.ts": "export function* f(m) { yield* m; } console.log(`${f}`.includes('$'));",
    });
    const args = ["--import", pathToFileURL(join(ROOT, "dist/register.js")).href, "main.ts"];
    expect(start(project, {}, args)).to.include({ stderr: "", stdout: "true" });
    rmSync(join(project, "node_modules/eff-vm"));
    expect(start(project, {}, args)).to.include({ stderr: "", stdout: "false" });
  });
  it("the build of eff-vm, or of esbuild", () => {
    const project = installCopy(spiedProject());
    const modules = join(project, "node_modules/eff-vm/dist/node_modules");
    cpSync(join(ROOT, "node_modules/esbuild"), join(modules, "esbuild"), {
      recursive: true,
      dereference: true,
    });
    symlinkSync(join(ROOT, "node_modules/@esbuild"), join(modules, "@esbuild"), "junction");
    expectStart(start(project), SUMS, "cold");
    expectStart(start(project), SUMS, "warm");
    for (const file of ["../compiler.cjs", "esbuild/lib/main.js"]) {
      appendFileSync(join(modules, file), "\n// patched\n");
      expectStart(start(project), SUMS, "cold");
    }
  });
  it("the room on the stack", () => {
    const deep = `${"(".repeat(150)}1${")".repeat(150)}`;
    const project = spiedProject({
      "main.cjs": 'console.log(`${require("./deep.cjs").f}`.includes("$"));',
      "deep.cjs": `exports.f = function* (m) { yield* m; return ${deep}; };`,
    });
    expect(start(project, {}, ["--stack-size=150", ...REGISTER, "main.cjs"])).to.include({ stdout: "false" });
    expect(start(project, {}, [...REGISTER, "main.cjs"])).to.include({ stdout: "true" });
  });
});

describe("a plugin's cache", () => {
  const BUILD = `import { rollup } from ${JSON.stringify(import.meta.resolve("rollup"))};
    import { resolve } from "node:path";
    import effVm from "eff-vm/plugin";
    const { TARGET, PATTERN } = process.env;
    const alias = { name: "alias", resolveId: (id) => (id === "fx" ? TARGET ? resolve(TARGET) : false : null) };
    const plugins = [alias, effVm.rollup({ modules: PATTERN ? [new RegExp(PATTERN)] : [] })];
    const bundle = await rollup({ input: "main.js", external: /^eff-vm/, plugins, onwarn() {} });
    const [{ code, map }] = (await bundle.generate({ sourcemap: true })).output;
    console.log(JSON.stringify({ isCompiled: code.includes("eff-vm/runtime"), code, map, watched: bundle.watchFiles.sort() }));`;
  const FILES = {
    "build.js": BUILD,
    "main.js": 'import { gen } from "fx"; export default gen(function* () { return 1; });',
    "real.js": 'export { gen } from "eff-vm";',
    "other.js": "export const gen = (body) => body;",
  };
  const build = (project, variables) => start(project, variables, ["build.js"]);
  const isCompiled = ({ stdout }) => JSON.parse(stdout).isCompiled;

  it("gives the same code, map and watched files, and follows the bundler's aliases", () => {
    const project = spiedProject(FILES);
    const cold = build(project, { TARGET: "real.js" });
    expect([isCompiled(cold), cold.isWarm]).to.eql([true, false]);
    expectStart(build(project, { TARGET: "real.js" }), cold.stdout, "warm");
    expect(isCompiled(build(project, { TARGET: "other.js" }))).to.equal(false);
  });
  it("tells one regular expression from another", () => {
    const project = spiedProject(FILES);
    expect(["^fx$", "^no$"].map((PATTERN) => isCompiled(build(project, { PATTERN })))).to.eql([true, false]);
  });
});
