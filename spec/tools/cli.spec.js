import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { createProject, IMPORT, refused, ROOT, sums, SUMS, throwing } from "./project.js";

const CLI = join(ROOT, "dist", "cli.js");
const PROGRAM = `${IMPORT}\nconsole.log(${sums(": number")}, \`é\n\`.length);\n`;
const OUTPUT = `${SUMS} 2\n`;
const utf16 = Buffer.from(`\ufeff${PROGRAM}`, "utf16le");
const SAVED = {
  "a mark and CRLF, é #1.ts": `\ufeff${PROGRAM.replaceAll("\n", "\r\n")}`,
  "utf-16le.ts": utf16,
  "utf-16be.ts": Buffer.from(utf16).swap16(),
};

describe("the eff-vm command", function () {
  this.timeout(60_000);
  let project;
  before(() => {
    project = createProject({
      ...SAVED,
      "main.ts": PROGRAM,
      "latin-1.ts": Buffer.from(PROGRAM, "latin1"),
      "exits.js": "console.log(process.argv.slice(2).join()); process.exitCode = 7;",
      "throws.js": throwing(IMPORT),
      "refused.js": refused(IMPORT),
      "syntax.ts": "\nconst é = ;",
      "endless.js": `${IMPORT} run(runNonDetAll(gen(function* () { for (;;) yield* NonDet.choose([1]); })));`,
    });
  });
  const options = (env, cwd = project) => ({
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
    encoding: "utf8",
    timeout: 50_000,
  });
  const command = (args, env, cwd) => spawnSync(process.execPath, [CLI, ...args], options(env, cwd));
  const start = (...args) => spawn(process.execPath, [CLI, ...args], options());
  function gives(status, ...rest) {
    const result = command(...rest);
    expect(result.status, result.stderr).to.equal(status);
    return result;
  }

  it("prints its help and its version", () => {
    expect(gives(0, ["--help"]).stdout).to.match(/^Usage: eff-vm run[^]*trace[^]*playground/);
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(gives(0, ["--version"]).stdout).to.equal(`${version}\n`);
  });
  it("exits with 2 for wrong usage", () => {
    expect(gives(2, ["walk"]).stderr).to.include('no command "walk"');
    expect(gives(2, ["trace", "--max-steps", "0", "main.ts"]).stderr).to.include("--max-steps must be");
  });

  describe("run", () => {
    for (const file of Object.keys(SAVED))
      it(`compiles ${file}`, () => expect(gives(0, ["run", file]).stdout).to.equal(OUTPUT));
    it("needs no project", () => {
      const folder = createProject({ "main.ts": PROGRAM });
      for (const name of ["node_modules", "package.json"]) rmSync(join(folder, name), { recursive: true });
      expect(gives(0, ["run", "main.ts"], {}, folder)).to.include({ stdout: OUTPUT, stderr: "" });
    });
    it("passes on arguments and the exit code", () => {
      expect(gives(7, ["run", "exits.js", "a", "--", "-b"]).stdout).to.equal("a,-b\n");
    });
    it("shows where an error started and what it came through", () => {
      expect(gives(1, ["run", "throws.js"]).stderr).to.match(
        /throws\.js:6:9[^]*through search[^]*through the handler of NonDet/,
      );
    });
    it("runs top-level await in the package of npm init", () => {
      const folder = createProject({
        "package.json": '{ "type": "commonjs" }',
        "main.ts": `${PROGRAM} console.log(await import.meta.url.slice(-7));`,
      });
      expect(gives(0, ["run", "main.ts"], {}, folder).stdout).to.equal(`${OUTPUT}main.ts\n`);
    });
    it("reads decorators as tsconfig.json says", () => {
      const files = {
        "standard.ts":
          "const named = (_: unknown, { kind }: DecoratorContext) => console.log(kind); (@named class {});",
        "old/tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
        "old/main.ts": "class A { method(@((_: object, key: string) => console.log(key)) n: number) {} }",
      };
      const folder = createProject(files);
      expect(gives(0, ["run", "standard.ts"], {}, folder).stdout).to.equal("class\n");
      expect(gives(0, ["run", "old/main.ts"], {}, folder).stdout).to.equal("method\n");
    });
    it("leaves the program's own CompileError its stack", () => {
      const folder = createProject({
        "own.js":
          'class CompileError extends SyntaxError { name = "CompileError"; }\nthrow new CompileError("mine");',
      });
      expect(gives(1, ["run", "own.js"], {}, folder).stderr).to.match(/CompileError: mine\n.*own\.js:2:7/);
    });
    it("keeps the exit code when the pipe is closed", async () => {
      const code = `for (let i = 0; i < 1e5; i++) console.log(i); setTimeout(() => process.exit(7), 50);`;
      const child = start("run", join(createProject({ "loud.js": code }), "loud.js"));
      child.stdout.once("data", () => child.stdout.destroy());
      expect(await once(child, "close")).to.eql([7, null]);
    });

    describe("on a signal", () => {
      const GRACEFUL = `let count = 0;
        process.on(process.argv[2], () => count++ || setTimeout(() => process.exit(10 + count), 300));
        console.log("ready");
        setTimeout(() => {}, 20000);`;
      async function exitCodeAfter(send, handled) {
        const cwd = createProject({ "graceful.js": GRACEFUL });
        const child = spawn(process.execPath, [CLI, "run", "graceful.js", handled], { cwd, detached: true });
        await once(child.stdout, "data");
        send(child.pid);
        const [code] = await once(child, "close");
        return code;
      }
      for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) {
        it(`gives the program one ${signal}, whether the command or its group was sent it`, async () => {
          const sends = [1, -1].map((sign) => (pid) => process.kill(sign * pid, signal));
          expect(await Promise.all(sends.map((send) => exitCodeAfter(send, signal)))).to.eql([11, 11]);
        });
      }
      it("ends a program that does not handle it", async () => {
        expect(await exitCodeAfter((pid) => process.kill(pid, "SIGTERM"), "SIGHUP")).to.equal(143);
      });
    });

    for (const [file, message] of [
      ["missing.ts", /missing\.ts: there is no such file/],
      ["syntax.ts", /syntax\.ts:2:11: /],
      ["refused.js", /refused\.js:4:3: /],
      ["latin-1.ts", /latin-1\.ts:2:\d+: .*Save it as UTF-8/],
    ]) {
      it(`gives one message for ${file}`, () => {
        expect(gives(1, ["run", file]).stderr)
          .to.match(message)
          .and.match(/^eff-vm: .*\n$/);
      });
    }
  });

  describe("trace", () => {
    it("prints indented steps, with no colour under NO_COLOR", () => {
      const { stdout } = gives(0, ["trace", "main.ts"], { NO_COLOR: "1", FORCE_COLOR: "1" });
      expect(stdout).to.match(
        /^run 1\n {2}handle NonDet #1\n {4}send NonDet\.choose\(\[1, 2\]\) to #1 .*main\.ts:2\)\n/,
      );
      expect(stdout).to.include(SUMS).and.not.include("\x1b[36m");
      expect(gives(0, ["trace", "main.ts"], { FORCE_COLOR: "1" }).stdout).to.include("\x1b[36mhandle");
    });
    it("keeps the program's output out of JSON and Mermaid", () => {
      const json = gives(0, ["trace", "--json", "main.ts"]);
      const events = json.stdout
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line));
      expect(events.at(-1)).to.include({ kind: "return", from: "run", value: "[11, 21, 12, 22]" });
      const mermaid = gives(0, ["trace", "main.ts", "--mermaid"]);
      expect(mermaid.stdout).to.match(/^flowchart TD\n {2}b0.*\n( {2}b\d --> .*\n){6}$/);
      expect([json.stderr, mermaid.stderr]).to.eql([OUTPUT, OUTPUT]);
    });
    it("stops at the step limit", () => {
      const { stdout, stderr } = gives(3, ["trace", "--json", "--max-steps", "5", "endless.js"]);
      expect(stdout.trimEnd().split("\n")).to.have.length(5);
      expect(stderr).to.include("Stopped after 5 steps");
    });
    it("ends quietly when the pipe is closed", async () => {
      const child = start("trace", "--max-steps", "1000000000", "endless.js");
      let stderr = "";
      child.stderr.on("data", (text) => (stderr += text));
      child.stdout.once("data", () => child.stdout.destroy());
      expect([await once(child, "close"), stderr]).to.eql([[0, null], ""]);
    });
  });

  it("serves the playground on loopback, and says when its port is taken", async () => {
    const child = start("playground");
    try {
      const [address, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(child.stdout, "data"));
      expect(await (await fetch(address)).text()).to.include("page.js");
      expect((await fetch(`${address}page.js`, { method: "HEAD" })).status).to.equal(200);
      expect((await fetch(`${address}cli.js`)).status).to.equal(404);
      expect(gives(1, ["playground", "--port", port]).stderr).to.include("it is in use");
    } finally {
      child.kill();
    }
  });
});
