// pnpm lets a package import only what it names, so a library's eff-vm is out of an app's reach.
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { createProject, IMPORT, node, ROOT, sums, SUMS } from "../project.js";
import { cached, reportOf } from "./cache.js";

const THROUGH = IMPORT.replace("eff-vm", "effects");
const once = (name) => `${THROUGH} export const ${name} = run(gen(function* () { return "${name}"; }));`;

describe("an app under pnpm that gets gen only through a library", () => {
  let project, app;
  const pnpm = (...args) =>
    reportOf(
      0,
      process.execPath,
      app,
      cached("pnpm", "pnpm", "bin", "pnpm.cjs"),
      ...args,
      "--offline",
      "--store-dir",
      join(project, "store"),
    );
  const start = (main) => node(app, "--import", "effects/register", main);

  before(() => {
    project = createProject({
      "effects/package.json": JSON.stringify({
        name: "effects",
        version: "1.0.0",
        type: "module",
        exports: { ".": "./index.js", "./register": "./register.js" },
        dependencies: { "eff-vm": "file:../eff-vm" },
      }),
      "effects/index.js": 'export * from "eff-vm"; export const all = (make) => [...make()].join();',
      "effects/register.js": 'import "eff-vm/register";',
      "app/package.json": '{ "type": "module", "dependencies": { "effects": "file:../effects" } }',
      "app/a.js": once("a"),
      "app/b.js": once("b"),
      "app/once.js": 'import { a } from "./a.js"; import { b } from "./b.js"; console.log(a, b);',
      "app/twice.js": `${THROUGH} console.log(${sums()});`,
      "app/iterates.js": `import { all } from "effects"; const gen = (make) => make;
        function* digits() { yield* [1, 2]; }
        console.log(all(gen(function* () { yield* digits(); })), all(function* () { yield* [3]; }));`,
      "app/bundle.js": `import { build } from "esbuild"; import effVm from "${join(ROOT, "dist", "plugin.js")}";
        await build({ entryPoints: ["once.js"], bundle: true, write: false, plugins: [effVm.esbuild()] });`,
    });
    app = join(project, "app");
    // The copy names no dependencies, so that pnpm needs no registry. It finds them in the folder above.
    const { dependencies, ...manifest } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    cpSync(join(ROOT, "dist"), join(project, "eff-vm", "dist"), { recursive: true });
    writeFileSync(
      join(project, "eff-vm", "package.json"),
      JSON.stringify({ ...manifest, scripts: {}, peerDependencies: {} }),
    );
    rmSync(join(project, "node_modules", "eff-vm"));
    for (const name of Object.keys(dependencies))
      if (!name.startsWith("@"))
        symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name), "junction");
    symlinkSync(
      join(ROOT, "node_modules", "@jridgewell"),
      join(project, "node_modules", "@jridgewell"),
      "junction",
    );
    pnpm("install");
  });

  function expectOneWarning({ status, stderr }) {
    expect(status, stderr).to.equal(0);
    expect(stderr).to.match(/^eff-vm: warning: The generators in .*[ab]\.js are not compiled.*\n$/);
    expect(stderr).to.include(`Add eff-vm to the dependencies in ${join(app, "package.json")}`);
  }

  it("runs, and is told once what to add, also when the cache is warm", () => {
    for (const result of [start("once.js"), start("once.js")]) {
      expectOneWarning(result);
      expect(result.stdout).to.equal("a b\n");
    }
  });
  it("is told so by a bundler's plugin", () => expectOneWarning(node(app, "bundle.js")));
  it("is told nothing of generators that run no effects", () => {
    expect(start("iterates.js")).to.include({ stdout: "1,2 3\n", stderr: "" });
  });
  it("resumes many times once it has followed the advice", () => {
    expect(start("twice.js").stderr).to.match(/eff-vm: warning[^]*OneShotError/);
    pnpm("add", "file:../eff-vm");
    expect(start("twice.js")).to.include({ stdout: `${SUMS}\n`, stderr: "" });
  });
});
