import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as effVm from "eff-vm";
import * as sources from "../project.js";
import { cached, link, NODE_24, reportOf } from "./cache.js";
import { COVERED, coverageOf, MISSED_LINES, missesIn, NO_MISSES } from "./covered.js";
import { CHECK, making, MOCKED, NAMES } from "./mocks.js";

const { createProject, installCopy, sums, EVERYDAY, EVERYDAY_VALUES, IMPORT, SUMS } = sources;

const SIGN = `import { fn, NonDet } from "eff-vm";
export const sign = fn(function* (isNever: boolean) {
  const n: number = yield* NonDet.choose([1, 2]);
  if (isNever) {
    return -n;
  }
  return n;
});
`;
const FILES = {
  ...EVERYDAY,
  "package.json": '{ "type": "commonjs", "jest": { "preset": "eff-vm/jest" } }',
  "sign.ts": SIGN,
  "unused.ts": SIGN,
  "mocked.ts": 'export const who: string = "real";',
  "one.test.ts": `${IMPORT} import { values } from "./values"; import { sign } from "./sign"; import { who } from "./mocked";
    jest.mock("./mocked", () => ({ who: "mock" }));
    test("resumes", () => {
      expect([values, ${sums(": number")}, who]).toEqual(["${EVERYDAY_VALUES}", "${SUMS}", "mock"]);
      expect(run(runNonDetAll(sign(false)))).toEqual([1, 2]);
      expect(Reflect.get(globalThis, Symbol.for("eff-vm.compiler"))).toBe(true);
    });`,
  "throws.test.ts": sources.throwing(`${IMPORT} interface Gone {}`, ": number"),
};
const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "commonjs",
  skipLibCheck: true,
  types: ["jest"],
};

const PROJECTS = {
  // With no targets, the preset turns generators into ES5.
  "babel-jest": (files) =>
    link(
      createProject({
        ...files,
        ".babelrc": '{ "presets": ["@babel/preset-env", "@babel/preset-typescript"] }',
      }),
      "jest",
      "jest",
      "@babel",
    ),
  "ts-jest": (files) =>
    link(
      createProject({ ...files, "tsconfig.json": JSON.stringify({ compilerOptions }) }),
      "jest",
      "jest",
      "ts-jest",
      "@types",
    ),
};

const JEST = [
  cached("jest", "jest", "bin", "jest.js"),
  "--cacheDirectory=.cache",
  "--runInBand",
  "--watchman=false",
];
const jest = (status, project, ...args) => reportOf(status, process.execPath, project, ...JEST, ...args);

for (const [name, create] of Object.entries(PROJECTS)) {
  describe(`eff-vm/jest in a project of ${name}`, () => {
    let project;
    before(() => (project = installCopy(create(FILES))));

    it("runs tests that resume many times", () => expect(jest(0, project, "one")).to.include("1 passed"));
    it("runs them on the latest Node", () =>
      expect(reportOf(0, NODE_24, project, ...JEST, "one")).to.include("1 passed"));
    it("names the user's lines", () => expect(jest(1, project, "throws")).to.include("throws.test.ts:6:9"));
    it("counts the user's lines and branches", () => {
      jest(
        0,
        project,
        "one",
        "--coverage",
        "--coverageReporters=lcovonly",
        "--collectCoverageFrom={sign,unused}.ts",
      );
      const [report, unused] = readFileSync(join(project, "coverage", "lcov.info"), "utf8").split(
        "end_of_record",
      );
      expect(unused).to.include("SF:unused.ts").and.include("LF:5\nLH:0");
      expect(report)
        .to.include("SF:sign.ts")
        .and.match(/^DA:7,2$/m);
      expect(report.match(/^DA:\d+,0$/gm)).to.eql(["DA:5,0"]);
      expect(report.match(/^BRDA:.*/gm)).to.eql(["BRDA:4,0,0,0", "BRDA:4,0,1,2"]);
    });
    it("compiles a file again when its barrel has changed", () => {
      const test = `import { gen } from "./maker"; test("sees", () => console.log(typeof gen(function* () {}).flatMap));`;
      writeFileSync(join(project, "maker.test.ts"), test);
      writeFileSync(join(project, "maker.ts"), 'export { gen } from "eff-vm";');
      expect(jest(0, project, "maker")).to.match(/^\s+function$/m);
      writeFileSync(join(project, "maker.ts"), 'export const gen = (_: unknown) => ({ flatMap: "other" });');
      expect(jest(0, project, "maker")).to.match(/^\s+string$/m);
    });
  });
}

const V8 = ["--coverage", "--coverageProvider=v8", "--coverageReporters=json"];

/** These files are not written to pass a check of types. */
function untyped(name, files, manifest = {}) {
  const use = name === "ts-jest" ? [name, { diagnostics: false, tsconfig: { allowJs: true } }] : name;
  const jest = { preset: "eff-vm/jest", transform: { "\\.[jt]s$": ["eff-vm/jest", { use }] } };
  return installCopy(PROJECTS[name]({ ...files, "package.json": JSON.stringify({ jest, ...manifest }) }));
}

for (const name of Object.keys(PROJECTS)) {
  describe(`Jest's v8 coverage with ${name}`, () => {
    let project, report;
    before(() => {
      project = untyped(name, {
        ...COVERED,
        "throws.ts": FILES["throws.test.ts"],
        "fails.test.ts": 'test("throws", () => require("./throws"));',
      });
      jest(0, project, "once", "many", ...V8);
      report = coverageOf(project);
    });

    it("finds nothing missed in code that is fully tested", () => {
      expect(report).to.have.keys("whole.ts", "many.ts", "partly.ts");
      for (const file of ["whole.ts", "many.ts"]) expect(missesIn(report[file]), file).to.eql(NO_MISSES);
      const functions = Object.values(report["whole.ts"].fnMap).map((each) => each.name);
      expect(functions).to.eql(["constructor", "add", "parse", "logged", "write"]);
    });
    it("reports what was missed at its place", () => {
      const { statements, branches, functions } = missesIn(report["partly.ts"]);
      const lines = COVERED["partly.ts"].split("\n");
      expect(statements.filter((line) => /\w/.test(lines[line - 1]))).to.eql(MISSED_LINES);
      expect([branches, functions]).to.eql([[6, 9, 12, 13, 18, 22, 31], [25]]);
    });
    it("names the user's lines in a stack trace", () =>
      expect(jest(1, project, "fails", ...V8)).to.include("throws.ts:6:9"));
  });

  it(`coverage with ${name} keeps the values of an enum that is made of constants`, () => {
    const project = untyped(name, {
      "codes.ts": `import { fn } from "eff-vm";
        const ONE = 1, BASE = ONE * 400; export const NAME = "admin";
        export enum Code { NotFound = BASE, Gone } export enum Role { Admin = NAME }
        export const gone = fn(function* () { return Code.Gone; });`,
      "codes.test.ts": `import { run } from "eff-vm"; import { gone, Role } from "./codes";
        test("has them", () => expect([run(gone()), Role]).toEqual([401, { Admin: "admin" }]));`,
    });
    for (const args of [V8, ["--coverage", "--coverageReporters=json"]]) {
      jest(0, project, ...args);
      expect(missesIn(coverageOf(project)["codes.ts"])).to.eql(NO_MISSES);
    }
  });

  describe(`the factory of a mock with ${name}`, () => {
    const mock = (effVm) => `jest.mock("./real.js", () => { ${making(effVm)} });`;
    const imports = `import { all } from "./real.js"; import ${NAMES} from "eff-vm";`;
    const files = {
      ...MOCKED,
      "module.test.ts": `${imports} ${mock('require("eff-vm")')} ${CHECK}`,
      "script.test.js": `const { all } = require("./real.js"), ${NAMES.replace(" as", ":")} = require("eff-vm");
        ${mock('jest.requireActual("eff-vm")')} ${CHECK}`,
      "imported.test.js": `import * as mockEffVm from "eff-vm"; import { jest as j } from "@jest/globals"; ${imports}
        ${mock("mockEffVm").replace("jest", 'j.unmock("./other.js")')} ${CHECK}`,
      "reset.test.js": `${mock('require("eff-vm")')} jest.resetModules();
        const { all } = require("./real.js"), ${NAMES.replace(" as", ":")} = require("eff-vm"); ${CHECK}`,
      // Unlike a test, this file is covered.
      "helper.ts": `${imports} ${mock('require("eff-vm")')} ${CHECK}`,
      "helper.test.ts": 'import "./helper";',
    };
    let project;
    before(() => (project = untyped(name, files)));
    const MODES = { "as it is": [], "with babel coverage": ["--coverage"], "with v8 coverage": V8 };
    for (const [mode, args] of Object.entries(MODES))
      it(`resumes many times ${mode}`, () => expect(jest(0, project, ...args)).to.match(/Tests: +5 passed/));
    it("resumes many times with warnings", () =>
      expect(jest(0, untyped(name, files, { "eff-vm": { warnings: true } }))).to.match(/Tests: +5 passed/));
  });
}

describe("eff-vm/jest", () => {
  it("lets ts-jest check the types of the user's source", () => {
    const project = PROJECTS["ts-jest"]({ ...FILES, "sign.ts": SIGN.replace("n: number", "n: string") });
    expect(jest(1, project, "one")).to.match(/sign\.ts\S*:\S*3\S*:\S*9.*TS2322/);
  });

  it("takes a transformer with its settings, and follows moduleNameMapper", () => {
    const transform = { "\\.ts$": ["eff-vm/jest", { use: ["ts-jest", { diagnostics: false }] }] };
    const project = PROJECTS["ts-jest"]({
      ...FILES,
      "package.json": JSON.stringify({
        jest: { preset: "eff-vm/jest", transform, moduleNameMapper: { "^~/(.*)": "<rootDir>/$1" } },
      }),
      "mapped.test.ts": `${IMPORT.replace("eff-vm", "~/effects")} test("resumes", () => expect(${sums(": string")}).toBe("${SUMS}"));`,
    });
    expect(jest(0, project, "mapped")).to.include("1 passed");
  });

  it("keeps the meaning of the ES modules that it turns into CommonJS", () => {
    const namesIn = (module) =>
      Object.entries(module)
        .flatMap(([key, f]) => (typeof f === "function" ? `${key} ${f.name}` : []))
        .sort();
    const project = PROJECTS["babel-jest"]({
      ...sources.dependent("modern"),
      "node_modules/modern/index.js": `const Point = 0;
        export const made = () => { class Point {} return Point; };
        export function receiver() { return this; }
        export default function () { return Point; }
        export const change = () => { Object.freeze({ a: 1 }).a = 2; };`,
      "package.json": FILES["package.json"],
      "one.test.js": `import unnamed, { change, made, receiver } from "modern"; import * as effVm from "eff-vm";
        test("is strict", () => {
          expect(receiver()).toBe(undefined);
          expect(change).toThrow(TypeError);
          // Only a sloppy function has this property.
          const all = Object.entries(effVm).filter(([, value]) => typeof value === "function");
          expect(all.filter(([, f]) => Object.hasOwn(f, "caller"))).toEqual([]);
        });
        test("keeps names", () => {
          expect([made().name, unnamed.name]).toEqual(["Point", "default"]);
          expect((${namesIn})(effVm)).toEqual(${JSON.stringify(namesIn(effVm))});
        });`,
    });
    expect(jest(0, installCopy(project))).to.match(/Tests: +2 passed/);
  });

  it("runs ES modules", () => {
    const files = {
      ...sources.dependent("sums"),
      "package.json": '{ "type": "module", "jest": { "preset": "eff-vm/jest" } }',
      "one.test.js": `${IMPORT} import { value } from "sums"; test("resumes", () => expect([value, ${sums()}]).toEqual(["${SUMS}", "${SUMS}"]));`,
    };
    const project = installCopy(link(createProject(files), "jest", "jest"));
    expect(reportOf(0, process.execPath, project, "--experimental-vm-modules", ...JEST)).to.include(
      "1 passed",
    );
  });
});
