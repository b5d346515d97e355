import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as sources from "./project.js";

const { createProject, dependent, failureOf, installCopy, outputOf, sums, IMPORT, REGISTER, REQUIRE, SUMS } =
  sources;
const output = (files, main) => outputOf(createProject(files), ...REGISTER, main);

describe("the loader, with gen from another module", () => {
  const BARREL = 'export * from "eff-vm";';

  for (const type of ["module", "commonjs"]) {
    it(`follows each kind of specifier, in a package of type ${type}`, () => {
      const specifiers = ["./src/effects.js", "./src/", "#effects", "@/effects", "@scope/effects"];
      const users = specifiers.map((each, index) => [
        `${index}.ts`,
        `${IMPORT.replace("eff-vm", each)} console.log(${sums()});`,
      ]);
      const files = {
        ...Object.fromEntries(users),
        ...dependent("@scope/effects"),
        "node_modules/@scope/effects/index.js": BARREL,
        "package.json": JSON.stringify({ type, imports: { "#effects": "./src/effects.js" } }),
        "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
        "src/effects.ts": BARREL,
        "src/index.ts": 'export * from "./effects";',
        "main.ts": users.map(([name]) => `import "./${name}";`).join(""),
      };
      expect(output(files, "main.ts").split("\n")).to.eql(specifiers.map(() => SUMS));
    });
  }

  it("runs a declared function that a cycle of imports calls before its module has run", () => {
    const files = {
      "main.js": `import { fn, gen, interpret, pure, run } from "eff-vm";
        import { early } from "./other.js";
        const later = fn(function* () { return "later"; });
        export function count(E) {
          return interpret(E, gen(function* () { let n = 0; while (n < 3) n += yield* E.op(); return n; }), { op: () => pure(1) });
        }
        console.log(early, run(later()));`,
      "other.js": `import { effect, run } from "eff-vm";
        import { count } from "./main.js";
        export const early = run(count(effect("E", ["op"])));`,
    };
    expect(output(files, "main.js")).to.equal("3 later");
  });

  it("leaves a file alone that could not import the helpers", () => {
    const project = createProject({
      ...dependent("effects"),
      "node_modules/effects/index.js": BARREL,
      "node_modules/effects/node_modules/.keep": "",
      "main.js": 'import { gen, run } from "effects"; console.log(run(gen(function* () { return "ran"; })));',
    });
    const nested = join(project, "node_modules", "effects", "node_modules", "eff-vm");
    renameSync(join(project, "node_modules", "eff-vm"), nested);
    expect(
      outputOf(project, "--import", "./node_modules/effects/node_modules/eff-vm/dist/register.js", "main.js"),
    ).to.equal("ran");
  });

  it("tells the run time that it is loaded", () => {
    expect(
      output({ "main.js": 'console.log(globalThis[Symbol.for("eff-vm.compiler")]);' }, "main.js"),
    ).to.equal("true");
  });
});

describe("the loader, with installed packages", () => {
  it("compiles those that depend on eff-vm, imported or required", () => {
    const files = {
      ...dependent("a"),
      ...dependent("@scope/b", "peerDependencies"),
      "node_modules/@scope/b/index.js": 'export * from "./inner.js";',
      "node_modules/@scope/b/inner.js": `${IMPORT} export const value = ${sums()};`,
      "node_modules/c/package.json": '{ "optionalDependencies": { "eff-vm": "*" } }',
      "node_modules/c/index.js": `${REQUIRE} exports.value = ${sums()};`,
      "main.js": 'for (const name of ["a", "@scope/b", "c"]) console.log((await import(name)).value);',
      "main.cjs": 'for (const name of ["a", "@scope/b", "c"]) console.log(require(name).value);',
    };
    for (const main of ["main.js", "main.cjs"])
      expect(output(files, main).split("\n")).to.eql([SUMS, SUMS, SUMS]);
  });

  it("leaves one alone that has eff-vm only for its development", () => {
    const project = createProject({ ...dependent("a", "devDependencies"), "main.js": 'import "a";' });
    expect(failureOf(project, ...REGISTER, "main.js")).to.include("OneShotError");
  });

  it("runs what it cannot compile in them", () => {
    const code = `${IMPORT} // é\nconsole.log(run(gen(function* () { return eval("1"); })), ${sums()});`;
    const files = {
      ...dependent("a"),
      "node_modules/a/index.js": Buffer.from(code, "latin1"),
      "main.js": 'import "a";',
    };
    expect(output(files, "main.js")).to.equal(`1 ${SUMS}`);
  });

  it("requires one whose modules form a cycle", () => {
    const files = {
      ...dependent("a"),
      "node_modules/a/index.js": 'export * from "./inner.js";',
      "node_modules/a/inner.js": `${IMPORT} import "./index.js"; export const value = run(gen(function* () { return "ran"; }));`,
      "main.cjs": 'console.log(require("a").value);',
    };
    expect(output(files, "main.cjs")).to.equal("ran");
  });

  it("runs the shipped examples where they are", () => {
    const tour = outputOf(
      installCopy(createProject({})),
      ...REGISTER,
      "node_modules/eff-vm/examples/tour.js",
    );
    expect(tour).to.equal(readFileSync(join(sources.ROOT, "examples", "tour.out"), "utf8").trim());
  });
});
