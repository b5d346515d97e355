import { expect } from "chai";
import { build } from "esbuild";
import effVm from "eff-vm/plugin";
import { join } from "node:path";
import { createProject, failureOf, node, REGISTER, ROOT } from "./project.js";

const CLI = join(ROOT, "dist", "cli.js");
const DROPS = 'import { gen, pure, run } from "eff-vm";\nrun(gen(function* () {\n  pure(1);\n}));\n';
const WARNING = /^eff-vm: warning: Eff\(pure\(1\)\) .*\n {4}at (.*[\\/])?main\.ts:3:3\n$/;

describe("the command's report", () => {
  const failing = (source) => node(createProject({ "main.js": source }), CLI, "run", "main.js");

  it("comes after the program's own monitors", () => {
    const { status, stdout, stderr } = failing(
      'process.on("uncaughtExceptionMonitor", () => console.log("seen"));\nthrow new Error("no");',
    );
    expect([status, stdout, stderr.split("\n")[0]]).to.eql([1, "seen\n", "main.js:2:7"]);
  });
  it("leaves a worker's error to its parent", () => {
    const { stdout } = failing(`import { isMainThread, Worker } from "node:worker_threads";
      if (!isMainThread) throw new Error("no");
      new Worker(new URL(import.meta.url)).on("error", ({ message }) => console.log(message));`);
    expect(stdout).to.equal("no\n");
  });
  it("has advice for yield* in a callback of a sloppy script, where that is no syntax error", () => {
    const source =
      'const { gen, pure, run } = require("eff-vm");\nrun(gen(function* () { [1].forEach(() => { yield* pure(); }); }));';
    expect(failureOf(createProject({ "main.cjs": source }), CLI, "run", "main.cjs")).to.include(
      "forEach(items",
    );
  });
});

describe("warnings", function () {
  this.timeout(60_000);
  const withManifest = (settings) =>
    createProject({
      "main.ts": DROPS,
      "package.json": JSON.stringify({ type: "module", "eff-vm": settings }),
    });

  it("are on under run and trace, and off under --fast", () => {
    const project = withManifest({});
    expect(node(project, CLI, "run", "main.ts").stderr).to.match(WARNING);
    expect(node(project, CLI, "trace", "main.ts").stderr).to.match(WARNING);
    expect(node(project, CLI, "run", "--fast", "main.ts").stderr).to.equal("");
  });
  it("are switched on for the loader by package.json", () => {
    expect(node(withManifest({}), ...REGISTER, "main.ts").stderr).to.equal("");
    expect(node(withManifest({ warnings: true }), ...REGISTER, "main.ts").stderr).to.match(WARNING);
    expect(failureOf(withManifest({ warnings: "yes" }), ...REGISTER, "main.ts")).to.include("true or false");
  });
  it("are switched on for a plugin by its option", async () => {
    const project = withManifest({});
    async function printedWith(options) {
      const [entry, outfile] = [join(project, "main.ts"), join(project, "out.js")];
      await build({
        entryPoints: [entry],
        outfile,
        bundle: true,
        format: "esm",
        plugins: [effVm.esbuild(options)],
      });
      return node(project, "out.js").stderr;
    }
    expect(await printedWith({ warnings: true })).to.match(WARNING);
    expect(await printedWith()).to.equal("");
  });
});
