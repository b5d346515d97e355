import { expect } from "chai";
import { createProject, installCopy, IMPORT, throwing, trailing } from "../project.js";
import { cached, link, NODE_24, reportOf } from "./cache.js";
import { COVERED, coverageOf, MISSED_LINES, missesIn, NO_MISSES } from "./covered.js";
import { CHECK, making, MOCKED, NAMES } from "./mocks.js";

const config = (plugins, test = "") =>
  `import effVm from "eff-vm/plugin"; export default { plugins: [${plugins}], test: { globals: true, ${test} } };`;
const create = (files) =>
  installCopy(
    link(
      createProject({ "vitest.config.js": config("effVm.vite()"), ...files }),
      "vitest-coverage",
      "vitest",
      "@vitest",
    ),
  );
const vitest = (status, project, ...args) =>
  reportOf(status, NODE_24, project, cached("vitest-coverage", "vitest", "vitest.mjs"), "run", ...args);
const covering = (provider) => ["--coverage", `--coverage.provider=${provider}`, "--coverage.reporter=json"];

for (const provider of ["v8", "istanbul"]) {
  describe(`Vitest's ${provider} coverage`, () => {
    let project, report;
    const cover = (...args) => {
      vitest(0, project, ...args, ...covering(provider), "--coverage.include={whole,partly,many,unused}.ts");
      return coverageOf(project);
    };
    before(() => {
      project = create({
        ...COVERED,
        "plain.config.js": config(""),
        "projects.config.js": config(
          "effVm.vite()",
          'fsModuleCache: true, projects: ["a", "b"].map((name) => ({ extends: true, test: { name } }))',
        ),
        "throws.ts": throwing(`${IMPORT} interface Gone {}`, ": number"),
        "trail.ts": trailing(),
        "fails.test.ts": `test("throws", () => import("./throws"));
          test("has a trail", () => import("./trail").catch((error) => console.log(error.stack)));`,
      });
      report = cover("once", "many");
    });

    it("finds nothing missed in code that is fully tested", () => {
      for (const file of ["whole.ts", "many.ts"]) expect(missesIn(report[file]), file).to.eql(NO_MISSES);
    });
    it("reports what was missed at its place", () =>
      expect(missesIn(report["partly.ts"]).statements).to.eql(MISSED_LINES));
    it("has the statements, branches, functions and misses of the uncompiled code", () => {
      const plain = cover("once", "--config=plain.config.js");
      const shapeOf = (file) => [file.statementMap, file.branchMap, file.fnMap, missesIn(file)];
      for (const file of ["whole.ts", "partly.ts", "unused.ts"])
        expect(shapeOf(report[file]), file).to.eql(shapeOf(plain[file]));
    });
    it("is the same in two projects, and with Vitest's cache", () => {
      for (const run of ["cold", "warm"])
        expect(missesIn(cover("many", "--config=projects.config.js")["many.ts"]), run).to.eql(NO_MISSES);
    });
    it("names the user's lines in a stack trace and in a trail", () =>
      expect(vitest(1, project, "fails", ...covering(provider)))
        .to.include("throws.ts:6:9")
        .and.match(/through .*\btrail\.ts:4:10\b/));
  });
}

describe("Vitest's mocks", () => {
  const test = (mocking) => `import { vi } from "vitest"; import ${NAMES} from "eff-vm"; ${mocking} ${CHECK}`;
  const hoisted = `const made = await vi.hoisted(async () => { ${making('await import("eff-vm")')} });
    vi.mock("./real.js", () => made);`;
  const files = {
    ...MOCKED,
    "warnings.config.js": config("effVm.vite({ warnings: true })"),
    "factory.test.ts": test(`import { all } from "./real.js";
      vi.mock("./real.js", async () => { ${making('await vi.importActual<typeof import("eff-vm")>("eff-vm")')} });`),
    "hoisted.test.js": test(`import { all } from "./real.js"; ${hoisted}`),
    // Unlike a test, this file is covered.
    "helper.js": test(`import { all } from "./real.js"; ${hoisted}`),
    "helper.test.js": 'import "./helper.js";',
  };
  const MODES = {
    "as they are": [],
    "with warnings": ["--config=warnings.config.js"],
    "with v8 coverage": covering("v8"),
    "with istanbul coverage": covering("istanbul"),
  };
  let project;
  before(() => (project = create(files)));
  for (const [mode, args] of Object.entries(MODES))
    it(`resume many times ${mode}`, () => expect(vitest(0, project, ...args)).to.match(/Tests +3 passed/));
});
