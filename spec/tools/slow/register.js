import { join } from "node:path";
import { expect } from "chai";
import { transformSync } from "esbuild";
import * as sources from "../project.js";

const { createProject, failureOf, outputOf, sums, IMPORT, LIBRARY, REGISTER, REQUIRE, SUMS } = sources;
const TSX = ["--import", "tsx"];
const MOCHA = join(sources.ROOT, "node_modules", "mocha", "bin", "mocha.js");

for (const [title, flags] of Object.entries({
  alone: REGISTER,
  "after tsx": [...TSX, ...REGISTER],
  "before tsx": [...REGISTER, ...TSX],
})) {
  describe(`eff-vm/register ${title}`, () => {
    for (const [main, code] of [
      ["app.ts", sources.IMPORTS_LIBRARY],
      ["app.cts", sources.REQUIRES_LIBRARY],
    ]) {
      it(`compiles each kind of module that ${main} loads`, () => {
        const project = createProject({ ...LIBRARY, [main]: code });
        expect(outputOf(project, ...flags, main)).to.equal(sources.LIBRARY_OUTPUT);
      });
    }

    for (const main of ["app.ts", "app.cts"]) {
      it(`names the user's lines in ${main}`, () => {
        const failure = (code) => failureOf(createProject({ [main]: code }), ...flags, main);
        expect(failure(sources.throwing(IMPORT, ": number"))).to.include(`${main}:6:9`);
        expect(failure(sources.refused(IMPORT, ": number"))).to.include(`${main}:4:3: A direct`);
      });
    }

    for (const type of [undefined, "commonjs"]) {
      it(`runs a package of type ${type}`, () => {
        const project = createProject({
          "package.json": JSON.stringify({ type }),
          "app.ts":
            'import { value } from "./lib"; import other from "./other.js"; console.log(value, other);',
          "lib/index.ts": LIBRARY["lib/d.ts"],
          "other.js": `${REQUIRE} module.exports = ${sums()};`,
        });
        expect(outputOf(project, ...flags, "app.ts")).to.equal(`${SUMS} ${SUMS}`);
      });
    }

    for (const extension of ["js", "ts"]) {
      it(`compiles mocha's .${extension} specs and what they import`, () => {
        const project = createProject({
          ...LIBRARY,
          "middle.js": 'export * from "./lib/a.js";',
          [`one.spec.${extension}`]: `${IMPORT} import { value } from "./middle.js"; import * as d from "./lib/d.js";
            it("resumes", () => console.log([value, d.value, ${sums()}].join(" ")));`,
        });
        const options = flags.filter((_, index) => index % 2).flatMap((name) => ["-n", `import=${name}`]);
        const output = outputOf(project, MOCHA, ...options, `one.spec.${extension}`);
        expect(output).to.include(`${SUMS} ${SUMS} ${SUMS}`).and.include("1 passing");
      });
    }
  });
}

describe("eff-vm/register", () => {
  const output = (files, main) => outputOf(createProject(files), ...REGISTER, main);

  it("leaves CommonJS its own require", () => {
    const code = `${REQUIRE} console.log(require.main === module, typeof require.cache, ${sums()});`;
    for (const main of ["app.cjs", "app.cts"]) {
      expect(output({ [main]: code }, main)).to.equal(`true object ${SUMS}`);
      expect(output({ [main]: code, "app.js": `import "./${main}";` }, "app.js")).to.equal(
        `false object ${SUMS}`,
      );
    }
  });

  it("runs the imports of a required module once and in order, and shares them with import", () => {
    const files = {
      "app.cjs":
        'const { value } = require("./top.js"); import("./b.js").then((b) => console.log(b.value === value));',
      "top.js":
        'import "./a.cjs"; import "package"; export * from "./b.js"; import "./c.js"; console.log("top");',
      "a.cjs": 'console.log("a");',
      "node_modules/package/package.json": '{ "exports": { "import": "./index.mjs" } }',
      "node_modules/package/index.mjs": 'console.log("package");',
      "b.ts": `${IMPORT} import "./c.js"; export const value: object = {}; console.log(${sums()});`,
      "c.js": 'console.log("c");',
    };
    expect(output(files, "app.cjs").split("\n")).to.eql(["a", "package", "c", SUMS, "top", "true"]);
  });

  it("compiles a required cycle or says that it cannot, and mocha runs it anyway", () => {
    const cycle = (value) => ({
      "a.js": 'import { value } from "./b.js"; export { value };',
      "b.js": `${IMPORT} import "./a.js"; export const value = ${value};`,
      "app.cjs":
        'try { console.log(require("./a.js").value); } catch (error) { console.log(error.message); }',
      "one.spec.js": 'import { value } from "./a.js"; it("resumes", () => console.log(value));',
    });
    expect(output(cycle('"plain"'), "app.cjs")).to.equal("plain");
    const project = createProject(cycle(sums()));
    expect(outputOf(project, ...REGISTER, "app.cjs")).to.match(
      new RegExp(`^${SUMS}$|form a cycle.*import\\(\\)`),
    );
    expect(outputOf(project, MOCHA, "-n", "import=eff-vm/register", "one.spec.js")).to.include(SUMS);
  });

  it("honours tsconfig.json, and takes modules from package.json", () => {
    const files = {
      "package.json": '{ "type": "module", "eff-vm": { "modules": ["@/effects"] } }',
      "base.json": '{ "compilerOptions": { "experimentalDecorators": true, "jsxFactory": "h" } }',
      "tsconfig.json":
        '{ "extends": "./base.json", /* */ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      "src/effects.ts": 'export * from "eff-vm";',
      "app.tsx": `${IMPORT.replace("eff-vm", "@/effects")}
        const h = (tag: string) => tag;
        class A { @((_: object, key: string) => console.log(key)) method() {} }
        console.log(<p />, ${sums(": number")});`,
    };
    expect(output(files, "app.tsx")).to.equal(`method\np ${SUMS}`);
  });

  it("leaves node_modules alone", () => {
    const project = createProject({
      "node_modules/package/index.js": LIBRARY["lib/c.cjs"],
      "app.js": 'import "package";',
    });
    expect(failureOf(project, ...REGISTER, "app.js")).to.include("OneShotError");
  });

  it("follows the source map of a file that was built", () => {
    const source = sources.throwing(IMPORT, ": number");
    const { code, map } = transformSync(source, {
      loader: "ts",
      sourcemap: true,
      sourcefile: "../src/app.ts",
    });
    const project = createProject({
      "out/app.js": `${code}//# sourceMappingURL=app.js.map\n`,
      "out/app.js.map": map,
    });
    expect(failureOf(project, ...REGISTER, "out/app.js")).to.include(`${join(project, "src", "app.ts")}:6:9`);
  });
});
