import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "chai";
import { createProject, failureOf, IMPORT, node, outputOf, REGISTER, ROOT, sums, SUMS } from "./project.js";

const output = (files, main) => outputOf(createProject(files), ...REGISTER, main);
const says = (text) => `export const who = "${text}";`;
const prints = (...specifiers) =>
  specifiers
    .map((each, index) => `import { who as w${index} } from "${each}"; console.log(w${index});`)
    .join("\n");
const tsconfig = (compilerOptions) => ({ "tsconfig.json": JSON.stringify({ compilerOptions }) });

for (const type of ["module", "commonjs"]) {
  describe(`the loader's resolution, in a package of type ${type}`, () => {
    const manifest = (fields) => ({ "package.json": JSON.stringify({ type, ...fields }) });
    const lines = (files, main) => output({ ...manifest(), ...files }, main).split("\n");

    it("takes a final slash or dot for a folder", () => {
      const files = {
        ...tsconfig({ paths: { "@/*": ["./*"] } }),
        "utils.ts": says("file"),
        "utils/index.ts": says("folder"),
        "utils/inner/up.ts": prints("..", "../", "../."),
        "utils/main.ts": `import "./inner/up"; ${prints(".", "./", "../utils/", "@/utils/", "../utils", "@/utils")}`,
      };
      expect(lines(files, "utils/main.ts")).to.eql([...Array(7).fill("folder"), "file", "file"]);
    });

    it("finds the sources of subpath imports and of a workspace's exports", () => {
      const files = {
        ...manifest({
          name: "own",
          exports: "./src/c.js",
          imports: { "#a": "./src/a.js", "#src/*": "./src/*.js" },
        }),
        "src/a.ts": says("a"),
        "src/b.ts": says("b"),
        "src/c.ts": says("c"),
        "main.ts": prints("#a", "#src/b", "own"),
        "main.js": prints("#a", "#src/b", "own"),
      };
      for (const main of ["main.ts", "main.js"]) expect(lines(files, main)).to.eql(["a", "b", "c"]);
    });

    it("applies paths to JavaScript under allowJs", () => {
      const files = {
        ...tsconfig({ allowJs: true, paths: { "@/*": ["./src/*"] } }),
        "src/a.ts": says("a"),
        "src/b.js": says("b"),
      };
      expect(lines({ ...files, "main.js": prints("@/a", "@/b.js") }, "main.js")).to.eql(["a", "b"]);
    });

    it("takes paths from the referenced project that has the file", () => {
      const part = (include, target) =>
        JSON.stringify({ include, compilerOptions: { paths: { "@": [target] } } });
      const references = ["./tsconfig.node.json", "./middle", "./gone", "."].map((path) => ({ path }));
      const files = {
        "tsconfig.json": JSON.stringify({ files: [], references }),
        "tsconfig.node.json": part(["tool.ts"], "./node.ts"),
        "middle/tsconfig.json": '{ "files": [], "references": [{ "path": "../tsconfig.app.json" }] }',
        "tsconfig.app.json": part(["src"], "./src/app.ts"),
        "node.ts": says("node"),
        "tool.ts": prints("@"),
        "src/app.ts": says("app"),
        "src/main.ts": `import "../tool"; ${prints("@")}`,
      };
      expect(lines(files, "src/main.ts")).to.eql(["node", "app"]);
    });

    it("takes paths from the root, if the referenced project has none", () => {
      const root = {
        files: [],
        references: [{ path: "./app.json" }],
        compilerOptions: { paths: { "@": ["./a.ts"] } },
      };
      const files = { "tsconfig.json": JSON.stringify(root), "app.json": "{}", "a.ts": says("a") };
      expect(lines({ ...files, "main.ts": prints("@") }, "main.ts")).to.eql(["a"]);
    });

    it("goes on from a declaration file to the next target", () => {
      const files = {
        ...tsconfig({ paths: { a: ["./a.d.ts", "./b.ts"] } }),
        "a.d.ts": "export {};",
        "b.ts": says("b"),
      };
      expect(lines({ ...files, "main.ts": prints("a") }, "main.ts")).to.eql(["b"]);
    });

    it("follows gen under the conditions that Node is given", () => {
      const way = type === "module" ? "import" : "require";
      const project = createProject({
        ...manifest({ imports: { "#fx": { "my own": { [way]: "./real.js" }, default: "./other.js" } } }),
        "real.ts": 'export { gen } from "eff-vm";',
        // Code that was compiled for the real `gen` would never call this one.
        "other.ts":
          "export const gen = (body: Function) => { console.log(body.constructor.name); process.exit(); };",
        "main.ts": `import { gen } from "#fx"; ${IMPORT.replace("gen, ", "")} console.log(${sums()});`,
      });
      const cli = join(ROOT, "dist", "cli.js");
      for (const args of [
        ["-C", "my own", ...REGISTER],
        ["--conditions=my own", cli, "run"],
        [cli, "run", "-C", "my own"],
      ])
        expect(outputOf(project, ...args, "main.ts")).to.equal(SUMS);
      expect(outputOf(project, ...REGISTER, "main.ts")).to.equal("GeneratorFunction");
      const env = { ...process.env, NODE_OPTIONS: '--no-warnings --conditions "my own"' };
      const stdout = execFileSync(process.execPath, [cli, "run", "main.ts"], {
        cwd: project,
        env,
        encoding: "utf8",
      });
      expect(stdout.trim()).to.equal(SUMS);
    });

    it("starts a worker at what import.meta.resolve gives", () => {
      const files = {
        "work.ts": 'console.log("works" as string);',
        "main.ts": `import { Worker } from "node:worker_threads";
          for (const name of ["./work.js", "./work"]) new Worker(new URL(import.meta.resolve(name)));`,
      };
      expect(lines(files, "main.ts")).to.eql(["works", "works"]);
    });

    it("keeps the places in a function whose name it has restored", () => {
      const code =
        "const f = 1;\nexport function g() {\n  const f = (): never => { throw new Error(); }; f();\n}\ng();";
      const stderr = failureOf(createProject({ ...manifest(), "main.ts": code }), ...REGISTER, "main.ts");
      expect(stderr).to.match(/at f \(.*main\.ts:3:34\)\n.*at g \(.*main\.ts:3:50\)/);
    });

    it("leaves to Node what Node finds", () => {
      const files = {
        ...manifest({ imports: { "#both": "./both.js" } }),
        ...tsconfig({ allowJs: true, paths: { package: ["./both.ts"] } }),
        "both.js": says("built"),
        "both.ts": says("source"),
        "node_modules/package/index.js": 'exports.who = "package";',
        "main.js": prints("./both.js", "#both", "package"),
        "main.ts": prints("#both"),
      };
      expect(lines(files, "main.js")).to.eql(["built", "built", "package"]);
      expect(lines(files, "main.ts")).to.eql(["built"]);
    });

    it("takes a folder's main, a folder named like a script, and a name with a hash", () => {
      const files = {
        "lib/package.json": JSON.stringify({ type, main: "real.js" }),
        "lib/real.js": says("main"),
        "lib/index.js": says("index"),
        "chart.js/index.ts": says("chart"),
        "c#/a.ts": 'export { who } from "./b";',
        "c#/b.ts": says("hash"),
        "main.ts": prints("./lib", "./chart.js", type === "module" ? "./c%23/a" : "./c#/a"),
      };
      expect(lines(files, "main.ts")).to.eql(["main", "chart", "hash"]);
    });

    it("gives Node's error for what is not there", () => {
      const project = createProject({ ...manifest(), "main.ts": prints("./missing.js") });
      expect(failureOf(project, ...REGISTER, "main.ts")).to.match(/Cannot find module .*missing\.js/);
    });
  });
}

describe("the loader, with import and export in a package of type commonjs", () => {
  const NPM_INIT = { "package.json": '{ "type": "commonjs" }' };

  for (const extension of ["ts", "js"]) {
    const main = `main.${extension}`;
    const counter = {
      [`counter.${extension}`]: `${IMPORT} export let count = 0; export default () => count++; export const value = ${sums()};`,
    };

    it(`runs top-level await in .${extension}, with live bindings and one copy of each module`, () => {
      const files = {
        ...NPM_INIT,
        ...counter,
        "old.cjs": 'require("./counter.js").default();',
        [main]: `import add, { count, value } from "./counter.js";
          add(); await import("./old.cjs"); console.log(count, value, import.meta.url.endsWith("${main}"));`,
      };
      expect(output(files, main)).to.equal(`2 ${SUMS} true`);
    });

    it(`runs a .${extension} file whose import has the top-level await`, () => {
      const files = {
        ...NPM_INIT,
        [`late.${extension}`]: 'export const who = await "late";',
        [main]: prints("./late.js"),
      };
      expect(output(files, main)).to.equal("late");
    });

    it(`gives .${extension} both require and import.meta, if nothing awaits`, () => {
      const code = `import { value } from "./counter.js"; const { url, filename, main, resolve } = import.meta;
        console.log(value, typeof require, filename === __filename, main, resolve("./${main}") === url);`;
      expect(output({ ...NPM_INIT, ...counter, [main]: code }, main)).to.equal(
        `${SUMS} function true true true`,
      );
    });
  }

  it("does not run a module again for a later top-level await", () => {
    const files = {
      ...NPM_INIT,
      "once.ts": `console.log("ran"); ${says("once")}`,
      "late.ts": `${prints("./once")} await 0;`,
      "main.ts": 'import "./once"; import("./late");',
    };
    expect(output(files, "main.ts")).to.equal("ran\nonce");
  });
});

describe("the loader, under emitDecoratorMetadata", () => {
  it("warns once, and runs the program", () => {
    const decorated = "@((_: object) => console.log('ran')) class A {}";
    const project = createProject({
      ...tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
      "other.cts": decorated,
      "main.ts": `import "./other.cjs"; ${decorated}`,
    });
    const { status, stdout, stderr } = node(project, ...REGISTER, "main.ts");
    expect([status, stdout, stderr.match(/warning: emitDecoratorMetadata/g)?.length]).to.eql([
      0,
      "ran\nran\n",
      1,
    ]);
  });
});

describe("the loader, in a package with no type", () => {
  const stderrOf = (module, main, manifest = "{}") => {
    const files = {
      ...tsconfig({ module }),
      "package.json": manifest,
      "a.cts": "export default 1;",
      "main.ts": main,
    };
    const { status, stderr } = node(createProject(files), ...REGISTER, "main.ts");
    expect(status, stderr).to.equal(0);
    return stderr;
  };
  const GUARDED = 'export const isMain = typeof require !== "undefined" && require.main === module;';

  it("warns if tsc would make CommonJS of a module that can tell", () => {
    expect(stderrOf("CommonJS", GUARDED)).to.include('Add "type": "commonjs"');
    expect(stderrOf("nodenext", 'import a from "./a.cjs"; console.log(a);')).to.include(
      'Add "type": "commonjs"',
    );
  });

  it("runs TypeScript as CommonJS if it is written so", () => {
    const files = {
      "package.json": "{}",
      "assigned.ts": "import type { Stats } from 'node:fs'; export = { one: 1 as number };",
      "script.ts": `const { gen, NonDet, run, runNonDetAll } = require("eff-vm"); import path = require("node:path");
        exports.sums = run(runNonDetAll(gen(function* () { return 1 + (yield* NonDet.choose([1, 2])); }))) + path.extname(__filename);
        if (require.main === module) console.log(exports.sums);`,
      "waits.ts": "const module = await Promise.resolve('waited'); console.log(module);",
      "own.ts": "const __dirname = \"require('x')\"; if (this !== undefined) console.log(__dirname);",
      "types.ts": "export type Module = 1;",
      "barrel.ts": 'export * from "./types.js";',
      "main.ts": `import assigned from "./assigned.js"; import { sums } from "./script.js"; import "./waits.js"; import "./own.js";
        import * as barrel from "./barrel.js"; console.log(assigned.one, sums, Object.keys(barrel).length);`,
    };
    expect(output(files, "script.ts")).to.equal("2,3.ts");
    expect(output(files, "main.ts")).to.equal("waited\n1 2,3.ts 0");
  });

  it("is otherwise silent", () => {
    const silent = [
      ["esnext", GUARDED],
      ["commonjs", GUARDED, '{ "type": "commonjs" }'],
      ["commonjs", "export const a = 1;"],
      ["commonjs", 'require("node:path");'],
    ];
    for (const args of silent) expect(stderrOf(...args)).not.to.include("eff-vm");
  });
});

it("the loader keeps an export live if JavaScript assigns to its function", () => {
  const files = {
    "package.json": '{ "type": "commonjs" }',
    "lib.js": `export function a() {} export function b() {} export class c {} export function d() {}
      export function change() { a = 1; [b, ...d] = [2]; ({ c } = { c: 3 }); }`,
    "main.js": 'import { a, b, c, d, change } from "./lib.js"; change(); console.log(a, b, c, d);',
  };
  expect(output(files, "main.js")).to.equal("1 2 3 []");
});
