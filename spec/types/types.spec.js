/*
 * Checks every file in fixtures/ against the built declarations. A line that must not compile follows a comment
 * `// error: text`, where the diagnostic has to contain the text. Any other diagnostic fails the file.
 * A statement after `// not inferred by 5.4` must fail on that version alone: docs/types.md lists those.
 */
import { expect } from "chai";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = fileURLToPath(new URL(".", import.meta.url));
const fixtures = readdirSync(join(here, "fixtures"))
  .filter((name) => /\.[cm]?ts$/.test(name))
  .map((name) => `fixtures/${name}`);

function compile(compiler, ...args) {
  const tsc = join(here, "../../node_modules", compiler, "bin/tsc");
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, ...args], {
    cwd: here,
    encoding: "utf8",
  });
  expect(stderr).to.equal("");
  expect(status, "the compiler's exit status").to.be.a("number");
  return stdout;
}

/** A diagnostic starts at the margin, and its explanation is indented. */
function parseDiagnostics(output) {
  return output
    .split(/^(?=\S)/m)
    .filter((text) => text.trim() !== "")
    .map((text) => {
      const [, file, line] = /^(.+?)\((\d+),\d+\): error/.exec(text) ?? [];
      return { file, line: Number(line), text };
    });
}

function expectedErrors(file) {
  return readFileSync(join(here, file), "utf8")
    .split("\n")
    .flatMap((source, index) => {
      const [, text] = /^\s*\/\/ error: (.+)/.exec(source) ?? [];
      return text === undefined ? [] : [{ line: index + 2, text: text.trim() }];
    });
}

/** The first and last lines of each statement that needs a later compiler than the oldest. */
function statementsBeyondOldest(file) {
  const lines = readFileSync(join(here, file), "utf8").split("\n");
  return lines.flatMap((source, index) => {
    if (source !== "// not inferred by 5.4") return [];
    const end = lines.findIndex((line, at) => at > index && /^\S.*;$/.test(line));
    return [{ first: index + 2, last: end + 1 }];
  });
}

for (const [version, compiler] of [
  ["5.4", "typescript-5.4"],
  [6, "typescript"],
  [7, "typescript-7"],
]) {
  describe(`the types, on TypeScript ${version}`, () => {
    let diagnostics;
    before(() => {
      expect(compile(compiler, "--version")).to.include(`Version ${version}.`);
      diagnostics = parseDiagnostics(compile(compiler, "--project", ".", "--pretty", "false"));
    });

    it("has sound declarations and settings", () => {
      expect(diagnostics.filter(({ file }) => !fixtures.includes(file)).map(({ text }) => text)).to.eql([]);
    });

    for (const fixture of fixtures) {
      it(fixture, () => {
        let found = diagnostics.filter(({ file }) => file === fixture);
        for (const { first, last } of version === "5.4" ? statementsBeyondOldest(fixture) : []) {
          const others = found.filter(({ line }) => line < first || line > last);
          expect(others.length, `the gap at line ${first}`).to.be.below(found.length);
          found = others;
        }
        const wanted = expectedErrors(fixture);
        const unexpected = found.filter(({ line }) => !wanted.some((error) => error.line === line));
        expect(unexpected.map(({ text }) => text).join(""), "unexpected errors").to.equal("");
        for (const { line, text } of wanted) {
          const reported = found.filter((error) => error.line === line).map((error) => error.text);
          expect(reported.join(""), `the error at line ${line}`).to.include(text);
        }
      });
    }
  });
}
