import { expect } from "chai";
import * as sources from "./project.js";

const { createProject, failureOf, outputOf, sums, IMPORT, LIBRARY, REGISTER, REQUIRE, SUMS } = sources;

describe("eff-vm/register", () => {
  it("is what makes the difference", () => {
    const project = createProject({ "app.js": `${IMPORT} console.log(${sums()});` });
    expect(failureOf(project, "app.js")).to.include("OneShotError");
    expect(outputOf(project, ...REGISTER, "app.js")).to.equal(SUMS);
  });

  for (const [main, code] of [
    ["app.mjs", sources.IMPORTS_LIBRARY],
    ["app.cjs", sources.REQUIRES_LIBRARY],
  ]) {
    it(`compiles each kind of module that ${main} loads`, () => {
      const project = createProject({ ...LIBRARY, [main]: code });
      expect(outputOf(project, ...REGISTER, main)).to.equal(sources.LIBRARY_OUTPUT);
    });
  }

  it("points stack traces at the user's lines", () => {
    const project = createProject({
      "é 1.js": sources.throwing(IMPORT),
      "é 2.cjs": sources.throwing(REQUIRE),
      "é 3.ts": sources.throwing(`${IMPORT} interface Gone {}`, ": number"),
      "app.js": `for (const name of ["é 1.js", "é 2.cjs", "é 3.ts"])
        await import("./" + name).catch((error) => console.log(decodeURI(error.stack.split("\\n")[1])));`,
    });
    const places = outputOf(project, ...REGISTER, "app.js").match(/é \d\.\w+:\d+:\d+/g);
    expect(places).to.deep.equal(["é 1.js:6:9", "é 2.cjs:6:9", "é 3.ts:6:9"]);
  });

  it("reads files however they were saved, and says where one is wrong", () => {
    const text = `#!/usr/bin/env node\r\n${IMPORT}\r\nconst größe = "é";\r\nconsole.log(größe + ${sums()});\r\n`;
    const utf16 = (content) => Buffer.from(`\uFEFF${content}`, "utf16le");
    const files = {
      "plain.js": text,
      "mark.js": `\uFEFF${text}`,
      "mark.ts": `\uFEFF${text}`,
      "little.js": utf16(text),
      "big.ts": utf16(text).swap16(),
      "little.cjs": utf16(text.replace(IMPORT, REQUIRE)),
      "latin.js": Buffer.from(text, "latin1"),
      "unmarked.js": Buffer.from(text, "utf16le"),
      "refused.ts": sources.refused(IMPORT, ": number"),
      "syntax.js": `${IMPORT}\ngen(function* () { let = = 1; });`,
      "syntax.ts": 'const a: string = "é";\nconst é = "é" + ;',
    };
    const app = `for (const name of ${JSON.stringify(Object.keys(files))})
      await import("./" + name).catch((error) => console.log(error.message.match(/[a-z]+\\.\\w+:\\d+:\\d+/)[0]));`;
    expect(outputOf(createProject({ ...files, "app.js": app }), ...REGISTER, "app.js").split("\n")).to.eql([
      ...Array(6).fill(`é${SUMS}`),
      "latin.js:3:9",
      "unmarked.js:1:1",
      "refused.ts:4:3",
      "syntax.js:2:20",
      "syntax.ts:2:17",
    ]);
  });

  // tsc calls some of these `default_1`, so it is no witness.
  it("calls an anonymous default export default", () => {
    const forms = [
      "function () {}",
      "() => {}",
      "class { static x = 1; }",
      "class { @(() => {}) method() {} }",
    ];
    for (const type of ["module", "commonjs"]) {
      const project = createProject({
        "package.json": JSON.stringify({ type }),
        ...Object.fromEntries(forms.map((form, index) => [`${index}.ts`, `export default ${form}`])),
        "app.ts": forms
          .map((_, index) => `import f${index} from "./${index}.js"; console.log(f${index}.name);`)
          .join("\n"),
      });
      expect(outputOf(project, ...REGISTER, "app.ts").split("\n")).to.eql(forms.map(() => "default"));
    }
  });

  it("loads no compiler for a program with nothing to compile", () => {
    const code = `${REQUIRE} console.log(Object.keys(require.cache).filter((id) => /compiler\\.cjs|esbuild/.test(id)).length);`;
    const project = createProject({ "none.cjs": code, "some.cjs": `${code} ${sums()}` });
    expect(outputOf(project, ...REGISTER, "none.cjs")).to.equal("0");
    expect(outputOf(project, ...REGISTER, "some.cjs")).to.equal("1");
  });
});
