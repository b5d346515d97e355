import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as sources from "../project.js";
import { cached, reportOf } from "./cache.js";

const { createProject, installCopy, outputOf, sums, EVERYDAY, EVERYDAY_VALUES, IMPORT, ROOT, SUMS } = sources;
const APP = {
  ...EVERYDAY,
  "app.ts": 'import { values } from "./values.ts"; console.log(values);',
  "flag.ts": 'console.log(`${Reflect.get(globalThis, Symbol.for("eff-vm.compiler"))}`);',
  "throws.ts": sources.throwing(`${IMPORT} interface Gone {}`, ": number"),
  "refused.ts": sources.refused(`${IMPORT} interface Gone {}`, ": number"),
};

describe("Bun", () => {
  const bun = (status, project, ...args) => reportOf(status, cached("bun", ".bin", "bun"), project, ...args);
  const PRELOAD = ["--no-install", "--preload", "eff-vm/bun"];
  let project;
  before(() => {
    project = installCopy(
      createProject({
        ...APP,
        ...sources.LIBRARY,
        "imports.mjs": sources.IMPORTS_LIBRARY,
        "requires.cjs": sources.REQUIRES_LIBRARY,
        "build.js": `import effVm from "eff-vm/plugin";
          await Bun.build({ entrypoints: ["app.ts"], outdir: "out", plugins: [effVm.bun()] });`,
      }),
    );
  });

  it("runs a program", () => {
    expect(bun(0, project, ...PRELOAD, "app.ts")).to.equal(EVERYDAY_VALUES);
    expect(bun(0, project, ...PRELOAD, "flag.ts")).to.equal("true");
  });
  for (const main of ["imports.mjs", "requires.cjs"]) {
    it(`compiles each kind of module that ${main} loads`, () => {
      expect(bun(0, project, ...PRELOAD, main)).to.equal(sources.LIBRARY_OUTPUT);
    });
  }
  it("names the place of what cannot be compiled", () => {
    expect(bun(1, project, ...PRELOAD, "refused.ts")).to.include("refused.ts:4:3: A direct");
  });
  it("runs tests", () => {
    const tests = createProject({
      ...EVERYDAY,
      "bunfig.toml": '[test]\npreload = ["eff-vm/bun"]',
      "one.test.ts": `${IMPORT} import { expect, test } from "bun:test"; import { values } from "./values";
        test("resumes", () => expect([values, ${sums()}]).toEqual(["${EVERYDAY_VALUES}", "${SUMS}"]));`,
    });
    expect(bun(0, tests, "test")).to.include("1 pass");
  });
  it("builds", () => {
    bun(0, project, "build.js");
    expect(outputOf(project, "out/app.js")).to.equal(EVERYDAY_VALUES);
  });
});

describe("Deno", () => {
  const deno = (status, project, ...args) =>
    reportOf(status, cached("deno", ".bin", "deno"), project, ...args);
  const FLAGS = ["-A", "--quiet", "--sloppy-imports", "--import", "npm:eff-vm/deno"];
  let project;
  before(() => {
    process.env.DENO_NO_UPDATE_CHECK = "1";
    project = installCopy(
      createProject({
        ...APP,
        "package.json": '{ "type": "module", "dependencies": { "eff-vm": "*", "sums": "*" } }',
        "deno.json": '{ "imports": { "mapped": "./effects/core.ts" } }',
        "prefixed.ts": `${IMPORT.replace("eff-vm", "npm:eff-vm")} console.log(${sums(": number")});`,
        "mapped.ts": `${IMPORT.replace("eff-vm", "mapped")} console.log(${sums(": number")});`,
        "script.ts": 'const text: string = await "script"; console.log(text);',
        "script.js": 'console.log(await "script");',
      }),
    );
  });

  for (const [main, output] of Object.entries({
    "app.ts": EVERYDAY_VALUES,
    "prefixed.ts": SUMS,
    "mapped.ts": SUMS,
    "script.ts": "script",
    "script.js": "script",
    "flag.ts": "true",
  })) {
    it(`runs ${main}`, () => expect(deno(0, project, "run", ...FLAGS, main)).to.equal(output));
  }
  it("names the user's lines", () => {
    expect(deno(1, project, "run", ...FLAGS, "refused.ts")).to.include("refused.ts:4:3: A direct");
    expect(deno(1, project, "run", ...FLAGS, "throws.ts")).to.include("throws.ts:6:9");
  });
  it("runs the tour", () => {
    const tour = deno(0, project, "run", ...FLAGS, "node_modules/eff-vm/examples/tour.js");
    expect(tour).to.equal(readFileSync(join(ROOT, "examples", "tour.out"), "utf8").trim());
  });
});
