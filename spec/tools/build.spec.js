import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import ts from "typescript";
import {
  createProject,
  failureOf,
  IMPORT,
  node,
  outputOf,
  refused,
  REQUIRE,
  ROOT,
  sums,
  SUMS,
  throwing,
  trailing,
} from "./project.js";

const CLI = join(ROOT, "dist", "cli.js");

const SOURCES = {
  "src/effects/core.ts": 'export { gen, NonDet, run, runNonDetAll } from "eff-vm";',
  "src/effects/index.ts": 'export * from "./core.js";',
  "src/die.ts": `import { NonDet } from "eff-vm";
    export class Die { *roll() { return yield* NonDet.choose([1, 2]); } }`,
  "src/twice.ts":
    "export function* twice(die: any): any { return (yield* die.roll()) + 10 * (yield* die.roll()); }",
  "src/main.ts": `#!/usr/bin/env node
    import * as all from "./effects/index.js";
    import { NonDet, run, runNonDetAll } from "./effects/index.js";
    import { Die } from "./die.js";
    import { twice } from "./twice.js";
    console.log(${sums(": number").replace("gen(", "all.gen(")}, run(runNonDetAll(all.gen(() => twice(new Die())))).join());`,
  "src/deep/throws.ts": throwing(`${IMPORT} interface Gone {}`, ": number"),
  "src/deep/trail.ts": trailing(),
};

/** A project with the output of tsc in `dist`. */
function emitted(type, options) {
  const project = createProject({ ...SOURCES, "package.json": JSON.stringify({ type }) });
  const [rootDir, outDir] = ["src", "dist"].map((name) => join(project, name));
  const module = type === "module" ? "esnext" : "commonjs";
  const given = {
    module,
    target: "es2022",
    noCheck: true,
    noLib: true,
    noResolve: true,
    types: [],
    ...options,
  };
  const { options: parsed } = ts.convertCompilerOptionsFromJson({ ...given, rootDir, outDir }, project);
  const files = Object.keys(SOURCES).map((name) => join(project, name));
  ts.createProgram(files, parsed).emit();
  return project;
}

function snapshot(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(
    files.map((name) => [
      name,
      [readFileSync(join(folder, name), "latin1"), statSync(join(folder, name)).mtimeMs],
    ]),
  );
}

describe("eff-vm build", function () {
  this.timeout(60_000);
  const build = (project, ...args) => outputOf(project, CLI, "build", ...args);

  for (const [type, options, out] of [
    ["module", { sourceMap: true }, "dist"],
    ["commonjs", { sourceMap: true }, "far/away"],
    ["commonjs", { inlineSourceMap: true }, "dist"],
    ["module", { inlineSourceMap: true }, "far/away"],
  ])
    it(`compiles tsc's ${type} with ${Object.keys(options)} into ${out}, and again to no effect`, () => {
      const project = emitted(type, options);
      const args = out === "dist" ? ["dist"] : ["dist", "--out", out];
      expect(failureOf(project, "dist/main.js")).to.include("OneShotError");
      const input = snapshot(join(project, "dist"));

      expect(build(project, ...args)).to.include("Compiled 5 of 7 scripts");
      expect(outputOf(project, `${out}/main.js`)).to.equal(`${SUMS} ${SUMS}`);
      const stack = failureOf(project, "--enable-source-maps", `${out}/deep/throws.js`);
      expect(stack).to.include(`${join(project, "src", "deep", "throws.ts")}:6:9`);
      expect(failureOf(project, `${out}/deep/trail.js`)).to.match(/through .*\btrail\.ts:4:10\b/);
      if (out !== "dist") expect(snapshot(join(project, "dist"))).to.deep.equal(input);

      const first = snapshot(join(project, out));
      build(project, ...args);
      expect(build(project, out)).to.include("Compiled 0 of 7");
      expect(snapshot(join(project, out))).to.deep.equal(first);
    });

  it("copies the other files, with maps that still find their sources, and keeps a command executable", () => {
    const project = emitted("module", { sourceMap: true, declaration: true, declarationMap: true });
    const bytes = Buffer.from([0, 255, 254, 10]);
    writeFileSync(join(project, "dist/level.map"), bytes);
    chmodSync(join(project, "dist/main.js"), 0o755);
    build(project, "dist", "--out", "far/away");
    const read = (name) => readFileSync(join(project, "far/away", name));
    expect(read("level.map")).to.deep.equal(bytes);
    expect(JSON.parse(read("die.d.ts.map")).sources).to.deep.equal(["../../src/die.ts"]);
    expect(JSON.parse(read("die.js.map"))).to.deep.include({ file: "die.js", sources: ["../../src/die.ts"] });
    expect(JSON.parse(read("effects/core.js.map")).sources).to.deep.equal(["../../../src/effects/core.ts"]);
    expect(read("main.js").toString()).to.match(/^#!/);
    expect(statSync(join(project, "far/away/main.js")).mode & 0o777).to.equal(0o755);
    expect(Object.values(snapshot(join(project, "far/away"))).join()).to.not.include("eff-vm pr");
  });

  it("keeps the old text in the map of a file that had none", () => {
    const source = `${REQUIRE}\nconsole.log(${sums()});\n`;
    const project = createProject({ "lib/é #1.cjs": source });
    build(project, "lib");
    expect(outputOf(project, "lib/é #1.cjs")).to.equal(SUMS);
    const map = JSON.parse(readFileSync(join(project, "lib/é #1.cjs.map")));
    expect(map).to.deep.include({ sources: ["é %231.cjs"], sourcesContent: [source] });
  });

  it("gives the same output under the switches for development", () => {
    const files = { "lib/a.js": `${IMPORT} gen(function* () { let n = 1; NonDet.choose([n]); yield* x; });` };
    const [plain, switched] = [{}, { warnings: true, debug: true }].map((switches) => {
      const project = createProject({ ...files, "package.json": JSON.stringify({ "eff-vm": switches }) });
      build(project, "lib");
      return readFileSync(join(project, "lib/a.js"), "utf8");
    });
    expect(switched).to.equal(plain).and.include("eff-vm/runtime/v2");
  });

  it("lists every error, and writes nothing", () => {
    const project = createProject({
      "lib/a.js": throwing(IMPORT),
      "lib/b.js": refused(IMPORT),
      "lib/c.js": Buffer.from("// é", "latin1"),
    });
    const before = snapshot(join(project, "lib"));
    const errors = failureOf(project, CLI, "build", "lib");
    expect(errors).to.match(
      /^eff-vm: lib.b\.js:4:3: .*eval.*\neff-vm: lib.c\.js:1:4: .*UTF-8.*\neff-vm: Nothing was written/,
    );
    expect(snapshot(join(project, "lib"))).to.deep.equal(before);
  });

  it("changes nothing if one file cannot be written", () => {
    const project = createProject({ "lib/a.js": throwing(IMPORT), "lib/b.js": throwing(IMPORT) });
    mkdirSync(join(project, "lib/b.js.map"));
    const before = snapshot(join(project, "lib"));
    expect(failureOf(project, CLI, "build", "lib")).to.include("b.js.map: it is a directory");
    expect(snapshot(join(project, "lib"))).to.deep.equal(before);
  });

  it("stays out of node_modules, of its own output and, in place, of links", () => {
    const project = createProject({
      "a.js": throwing(IMPORT),
      "elsewhere/b.js": throwing(IMPORT),
      "lib/c.js": "",
    });
    symlinkSync(join(project, "elsewhere"), join(project, "lib/link"), "junction");
    symlinkSync(join(project, "lib"), join(project, "lib/loop"), "junction");
    expect(build(project, "lib")).to.include("Compiled 0 of 1 script");
    for (let i = 0; i < 2; i++) expect(build(project, ".", "--out", "out")).to.include("Compiled 3 of 4");
    expect(readdirSync(join(project, "out"))).to.have.members([
      "a.js",
      "a.js.map",
      "elsewhere",
      "lib",
      "package.json",
    ]);
  });

  it("says what to do with TypeScript, and with generators that were rewritten for ES5", () => {
    const project = createProject(SOURCES);
    expect(failureOf(project, CLI, "build", "src")).to.include("run tsc first");
    cpSync(join(project, "src"), join(project, "mixed"), { recursive: true });
    const compilerOptions = { target: "es5", ignoreDeprecations: "6.0" };
    writeFileSync(
      join(project, "mixed/die.js"),
      ts.transpileModule(SOURCES["src/die.ts"], { compilerOptions }).outputText,
    );
    const { status, stderr } = node(project, CLI, "build", "mixed");
    expect(status).to.equal(0);
    expect(stderr)
      .to.match(/die\.js has generators .* ES5/)
      .and.match(/twice\.ts is TypeScript/);
    expect(stderr).to.not.match(/die\.ts|core\.ts/);
  });

  it("refuses wrong arguments", () => {
    const project = createProject({ "lib/a.js": "" });
    for (const [args, status, message] of [
      [[], 2, "build takes one folder"],
      [["lib", "dist"], 2, "after --out"],
      [["lib", "--out", "."], 2, "must not hold the folder"],
      [["missing"], 1, "Cannot read missing: it does not exist"],
      [["lib/a.js"], 1, "is not a folder"],
      [["lib", "--out", "package.json"], 1, "Cannot write to"],
    ]) {
      const result = node(project, CLI, "build", ...args);
      expect([result.status, result.stderr.includes(message)], result.stderr).to.deep.equal([status, true]);
    }
  });
});
