// Generators that reach a compiled body from other files, under the loader and a bundler.
import { expect } from "chai";
import { build } from "esbuild";
import effVm from "eff-vm/plugin";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createProject, dependent, node, outputOf, REGISTER, ROOT } from "./project.js";

const FILES = {
  "methods.ts": `export class Picker { *pick(m: any) { return 10 * (yield* m); } }`,
  "helpers.js": `export function* add(m) { return 1 + (yield* m); }
    export default function* (m) { return -(yield* m); }`,
  "required.cjs": `exports.o = { *double(m) { return 2 * (yield* m); } };`,
  "main.ts": `import { fn, gen, NonDet, run, runNonDetAll } from "eff-vm";
    import { Picker } from "./methods.js";
    import negate, { add } from "./helpers.js";
    import { o } from "./required.cjs";
    const m = NonDet.choose([1, 2]);
    const bodies = [gen(() => new Picker().pick(m)), fn(add)(m), gen(() => negate(m)), gen(() => o.double(m))];
    console.log(negate.name, ...bodies.map((body) => run(runNonDetAll(body)).join()));`,
};
const ANSWERS = "10,20 2,3 -1,-2 2,4";

describe("generators in files that do not import the package", function () {
  this.timeout(60_000);

  it("are compiled by the loader", () => {
    expect(outputOf(createProject(FILES), ...REGISTER, "main.ts")).to.equal(`default ${ANSWERS}`);
  });

  it("are compiled by a plugin, and survive a minifier", async () => {
    const project = createProject(FILES);
    await build({
      entryPoints: [join(project, "main.ts")],
      outfile: join(project, "out.js"),
      bundle: true,
      minify: true,
      format: "esm",
      plugins: [effVm.esbuild()],
    });
    expect(outputOf(project, "out.js")).to.equal(`default ${ANSWERS}`);
  });

  const ITERATES = `const o = { *all(items) { yield* items; } }; export const value = [...o.all([1, 2])].join();`;

  it("are left alone where the package cannot be found", () => {
    const project = createProject({ "main.js": `${ITERATES} console.log(value);` });
    rmSync(join(project, "node_modules", "eff-vm"));
    expect(outputOf(project, "--import", join(ROOT, "dist", "register.js"), "main.js")).to.equal("1,2");
  });

  it("are left alone where the package is a release that has no marks", () => {
    const project = createProject({
      ...dependent("old"),
      "node_modules/old/index.js": ITERATES,
      "node_modules/old/node_modules/eff-vm/package.json": JSON.stringify({
        name: "eff-vm",
        exports: { "./runtime/v2": "./v2.mjs" },
      }),
      "node_modules/old/node_modules/eff-vm/v2.mjs": "export {};",
      "main.js": `import { value } from "old"; console.log(value);`,
    });
    expect(outputOf(project, ...REGISTER, "main.js")).to.equal("1,2");
  });
});

describe("a call of a generator with no yield*", () => {
  it("gets a warning, unless the generator is an iterator or was made earlier", () => {
    const project = createProject({
      "helpers.js": `export function* imported(m) { yield* m; }`,
      "main.js": `import { gen, pure, run } from "eff-vm"; import { imported } from "./helpers.js";
        class A { *get() { yield* pure(); } *items() { yield 1; } }
        class B extends A { *#own() { yield* pure(); } *m() {
          this.get();
          super.get();
          this.#own();
          imported(pure());
          this.items();
          const kept = [this.get()]; kept.pop();
        } }
        run(gen(() => new B().m()));`,
    });
    const { stderr } = node(project, join(ROOT, "dist", "cli.js"), "run", "main.js");
    const warnings = stderr.matchAll(
      /generator (\S+) is called .* Put yield\* before it\.\n.*main\.js:(\d+)/g,
    );
    expect([...warnings].map(([, name, line]) => `${name} ${line}`)).to.eql([
      "get 4",
      "get 5",
      "#own 6",
      "imported 7",
    ]);
    expect(stderr.match(/warning/g)).to.have.length(4);
  });
});
