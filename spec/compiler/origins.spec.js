import { expect } from "chai";
import * as library from "eff-vm";
import { compile, CompileError } from "eff-vm/compiler";
import { addMapping, GenMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import ts from "typescript";
import { warningsOf } from "../mistakes/support.js";
import { evaluate } from "./load.js";

/** The statements start at line 5, column 5. In the output of tsc they are on other lines, and indented otherwise. */
const inSearch = (statements, gap = "\n") => `import { gen, NonDet, runNonDetAll } from "eff-vm";
interface Gone {}${gap}type AlsoGone = 1;
export const search = runNonDetAll(gen(function* () {
    ${statements}
}));`;

function emitted(source, fileName = "main.ts") {
  const compilerOptions = { target: "es2022", module: "commonjs", sourceMap: true };
  const { outputText, sourceMapText } = ts.transpileModule(source, { compilerOptions, fileName });
  return { code: outputText, inputMap: JSON.parse(sourceMapText) };
}

function compiled(source, options, fileName) {
  const { code, inputMap } = emitted(source, fileName);
  return compile(code, { filename: "out.js", inputMap, ...options }).code;
}

function search(code) {
  const exports = {};
  evaluate(code, { exports });
  return library.run(exports.search);
}

const placesIn = (code) => [...new Set(code.match(/[^"\\]*\.[jt]s:\d+:\d+/g))];
const CHOOSES = "const n: number = yield* NonDet.choose([1, 2]);";

describe("the places of a source that has an inputMap", () => {
  it("are those that the user's own file would have", () => {
    const source = inSearch(`${CHOOSES}\n NonDet.choose([3]);\n\n return n + (yield* NonDet.choose([n]));`);
    const own = placesIn(compile(source, { filename: "main.ts", warnings: true }).code);
    expect(own).to.include("main.ts:6:2");
    expect(placesIn(compiled(source, { warnings: true }))).to.have.members(own);
  });

  it("are in a warning", () => {
    const code = compiled(inSearch(`NonDet.choose([3]); ${CHOOSES}`), { warnings: true }, "dropped.ts");
    expect(warningsOf(() => search(code)).join()).to.include("at dropped.ts:5:5");
  });

  it("keep the warning about a shared closure, which compares lines", () => {
    const source = `function make() { let count = 0; return () => ++count; }\n${inSearch(
      `const x = make();\n ${CHOOSES}\n return x();`,
      "\n".repeat(20),
    )}`;
    const code = compiled(source, { warnings: true }, "closure.ts");
    expect(warningsOf(() => search(code)).join()).to.match(/ x[:,][^]*closure\.ts:25:/);
  });

  it("are in a CompileError, and in the reason for leaving a generator as it is", () => {
    const source = inSearch(`eval("1"); ${CHOOSES}`);
    expect(() => compiled(source)).to.throw(CompileError, /^main\.ts:5:5: A direct/);
    expect(() => search(compiled(source, { lenient: true }))).to.throw("main.ts:5:5: A direct");
  });

  it("take the label, and give no folders away without one", () => {
    const { code, inputMap } = emitted(inSearch(CHOOSES));
    const files = (sources, label) =>
      placesIn(compile(code, { inputMap: { ...inputMap, sources }, label }).code).map(
        (place) => place.split(":")[0],
      );
    expect(new Set(files(["file:///home/me/a%20b.ts"]))).to.eql(new Set(["a b.ts"]));
    expect(new Set(files(["../100%.ts"]))).to.eql(new Set(["100%.ts"]));
    expect(new Set(files(["main.ts"], "src/main.ts"))).to.eql(new Set(["src/main.ts"]));
  });

  it("name each source of a bundle, and the bundle itself where its map says nothing", () => {
    const lines = ['import { gen } from "eff-vm";', ...Array(3).fill("gen(function* () { f(yield* m); });")];
    const map = new GenMapping();
    for (const [line, source] of [
      [2, "a.ts"],
      [4, "b.ts"],
    ])
      addMapping(map, { generated: { line, column: 0 }, source, original: { line: 10 * line, column: 0 } });
    const { code } = compile(lines.join("\n"), { filename: "bundle.js", inputMap: toEncodedMap(map) });
    const places = placesIn(code).map((place) => place.replace(/:\d+$/, ""));
    expect([...new Set(places)]).to.have.members(["a.ts:20", "bundle.js:3", "b.ts:40"]);
  });
});
