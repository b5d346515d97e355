import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import * as sources from "../project.js";
import { cached, reportOf } from "./cache.js";

const { createProject, installCopy, outputOf, sums, EVERYDAY, EVERYDAY_VALUES, IMPORT, ROOT, SUMS } = sources;

/** Starts each of `kinds` of worker, which starts the rest, and gives their answers. */
const WORKERS = {
  "start.ts": `import { Worker as Thread } from "node:worker_threads";
    class Derived extends Worker {}
    export const start = ([kind, ...rest]: string[]) => new Promise((resolve, reject) => {
      const url = new URL(kind === "web" ? "./web.ts" : "./thread.js", import.meta.url);
      const worker: any = kind === "web" ? new Derived(url, { type: "module" }) : new Thread(url, { workerData: "data" });
      const answer = (text: string) => (worker.terminate(), resolve(text));
      if (kind === "web") Object.assign(worker, { onmessage: (e: any) => answer(e.data), onerror: reject });
      else worker.on("message", answer).on("error", reject);
      worker.postMessage(rest);
    });`,
  "web.ts": `${IMPORT} import { start } from "./start.ts";
    const { data }: any = await new Promise((resolve) => (self.onmessage = resolve));
    postMessage([${sums(": number")}, data.length ? await start(data) : "end"].join(" "));`,
  "thread.js": `#!/usr/bin/env node
    import { parentPort, workerData } from "node:worker_threads"; import { start } from "./start.ts";
    import { direct } from "./direct.ts";
    parentPort.once("message", async (rest) => parentPort.postMessage([direct, rest.length ? await start(rest) : workerData].join(" ")));`,
  "workers.ts": `import { start } from "./start.ts";
    console.log(await start(["web", "web", "node"]), await start(["node", "node", "web"]));`,
  // What a worker can tell of how it was started, which the loader must not change.
  "sees.js": `import { once } from "node:events"; import { Worker as Thread } from "node:worker_threads";
    const worker = new Worker(new URL("./seen-web.js", import.meta.url), { type: "module", name: "named" });
    for (const each of [1, 2, 3]) worker.postMessage(each);
    console.log(await new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))));
    console.log(worker instanceof Worker, worker.constructor.name, Thread.name);
    worker.terminate();
    for (const entry of ["./seen-thread.js", "./seen-thread.cjs"])
      console.log((await once(new Thread(entry, { argv: ["a"] }), "message"))[0]);
    console.log((await once(new Thread('require("node:worker_threads").parentPort.postMessage(1)', { eval: true }), "message"))[0]);
    console.log((await once(new Thread("./seen-error.js"), "error"))[0].message);`,
  "seen-web.js": `const got = [];
    onmessage = ({ data }) => got.push(data) === 3 && postMessage([got, import.meta.main, self.name, self.location?.href].join());`,
  "seen-thread.js": `import { parentPort } from "node:worker_threads";
    parentPort.postMessage([import.meta.main, ...process.argv.slice(1)].join());`,
  "seen-thread.cjs": `require("node:worker_threads").parentPort.postMessage([require.main === module, typeof require("eff-vm").gen].join());`,
  "seen-error.js": 'export {};\nthrow new Error("in a worker");',
};
const FROM_WORKERS = `${SUMS} ${SUMS} ${SUMS} data ${SUMS} ${SUMS} ${SUMS} end`;

const APP = {
  ...WORKERS,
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
        "preloads.js": `const worker = new Worker("./preloaded.js", { preload: "./own.js" });
          worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`,
        "own.js": 'globalThis.own = "own";',
        "preloaded.js": `${IMPORT} postMessage(own + " " + ${sums()});`,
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
  it("compiles workers of both kinds, and theirs", () => {
    expect(bun(0, project, ...PRELOAD, "workers.ts")).to.equal(FROM_WORKERS);
  });
  it("changes nothing else for a worker", () => {
    expect(bun(0, project, ...PRELOAD, "sees.js")).to.equal(bun(0, project, "--no-install", "sees.js"));
  });
  it("keeps a worker's own preloads", () => {
    expect(bun(0, project, ...PRELOAD, "preloads.js")).to.equal(`own ${SUMS}`);
  });
  it("has its own advice if no compiler is loaded", () => {
    const report = bun(1, project, "--no-install", "direct.ts");
    expect(report).to.match(/OneShotError.*`bun --preload eff-vm\/bun FILE`/);
    expect(report).not.to.match(/OneShotError.*(node --import|deno run)/);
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
        "by-hand.js": `const worker = new Worker(import.meta.resolve("./loads.js"), { type: "module" });
          worker.onmessage = ({ data }) => (console.log(data), worker.terminate());`,
        "loads.js": 'import "npm:eff-vm/deno"; postMessage((await import("./direct.ts")).direct);',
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
    "workers.ts": FROM_WORKERS,
  })) {
    it(`runs ${main}`, () => expect(deno(0, project, "run", ...FLAGS, main)).to.equal(output));
  }
  it("names the user's lines", () => {
    expect(deno(1, project, "run", ...FLAGS, "refused.ts")).to.include("refused.ts:4:3: A direct");
    expect(deno(1, project, "run", ...FLAGS, "throws.ts")).to.include("throws.ts:6:9");
  });
  it("changes nothing else for a worker", () => {
    expect(deno(0, project, "run", ...FLAGS, "sees.js")).to.equal(
      deno(0, project, "run", "-A", "--quiet", "sees.js"),
    );
  });
  it("has its own advice if no compiler is loaded, and that for a worker holds", () => {
    const report = deno(1, project, "run", "-A", "direct.ts");
    expect(report).to.match(
      /OneShotError.*`deno run -A --import npm:eff-vm\/deno FILE`.*import "npm:eff-vm\/deno"/,
    );
    expect(report).not.to.match(/OneShotError.*(node --import|bun --preload)/);
    expect(deno(0, project, "run", "-A", "--quiet", "by-hand.js")).to.equal(SUMS);
  });
  it("runs the tour", () => {
    const tour = deno(0, project, "run", ...FLAGS, "node_modules/eff-vm/examples/tour.js");
    expect(tour).to.equal(readFileSync(join(ROOT, "examples", "tour.out"), "utf8").trim());
  });
});
