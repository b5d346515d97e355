import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { compile } from "eff-vm/compiler";
import { buildSync } from "esbuild";
import { createProject, IMPORT, node, refused, ROOT, throwing } from "./project.js";

describe("the Babel inside the compiler", () => {
  it("reads no localStorage, and writes nothing under DEBUG=*", () => {
    const project = createProject({
      "main.js": `
        process.env.DEBUG = "*";
        Object.defineProperty(globalThis, "localStorage", { get: () => void console.log("read"), configurable: true });
        const { compile } = await import("eff-vm/compiler");
        console.log(compile(${JSON.stringify(throwing(IMPORT))}).map.version);`,
    });
    const { stdout, stderr } = node(project, "main.js");
    expect({ stdout, stderr }).to.deep.equal({ stdout: "3\n", stderr: "" });
  });
});

describe("eff-vm/compiler, bundled for a browser", () => {
  let bundled;
  before(() => {
    const [{ text }] = buildSync({
      stdin: { contents: 'export * from "eff-vm/compiler";', resolveDir: ROOT },
      bundle: true,
      platform: "browser",
      globalName: "compiler",
      write: false,
    }).outputFiles;
    // A new context has the language's own globals and no others: no `process`, and no `Buffer`.
    bundled = runInNewContext(`${text}; compiler`);
  });

  it("gives the same code and map as on Node", () => {
    const source = throwing(`${IMPORT} const größe = "é";`, ": number");
    const compiled = bundled.compile(source);
    expect(compiled.code).to.include("eff-vm/runtime/v2").and.not.include("function*");
    expect(JSON.stringify(compiled)).to.equal(JSON.stringify(compile(source)));
  });

  it("reports errors", () => {
    expect(() => bundled.compile(refused(IMPORT))).to.throw(bundled.CompileError, "input.ts:4:3");
  });
});
