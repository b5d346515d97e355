// What is exported stays for good. To add a name, add it to exports.json; none is ever taken out.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import ts from "typescript";

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const entries = JSON.parse(readFileSync(at("package.json"), "utf8")).exports;
delete entries["./package.json"];
const snapshot = JSON.parse(readFileSync(at("spec/exports.json"), "utf8"));

/** The files are only read, since some of them would install a loader, or need another host. */
function exportsOf(files) {
  const program = ts.createProgram(files, {
    allowJs: true,
    module: ts.ModuleKind.NodeNext,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  return (file) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    return (module ? checker.getExportsOfModule(module) : []).map(({ name }) => name).sort();
  };
}

describe("the exports", () => {
  let namesIn;
  before(() => (namesIn = exportsOf(Object.values(entries).flatMap(Object.values).map(at))));

  it("are of the entries in the snapshot", () => {
    expect(Object.keys(entries)).to.eql(Object.keys(snapshot));
  });

  for (const [entry, files] of Object.entries(entries))
    it(`of ${entry} are the values and types in the snapshot`, () => {
      const values = namesIn(at(files.default));
      const declared = files.types ? namesIn(at(files.types)) : values;
      expect(declared).to.include.members(values);
      expect({ values, types: declared.filter((name) => !values.includes(name)) }).to.eql(snapshot[entry]);
    });
});
