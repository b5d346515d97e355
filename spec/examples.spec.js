// Each examples/NAME.js or NAME.ts, compiled and with nothing on standard input, must print exactly examples/NAME.out, and no warning.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";

const root = fileURLToPath(new URL("..", import.meta.url));
const files = readdirSync(join(root, "examples"));
const namesEndingIn = (suffix) =>
  files.filter((file) => file.endsWith(suffix)).map((file) => file.slice(0, -suffix.length));

const examples = files.filter((file) => /\.[jt]s$/.test(file));
const nameOf = (file) => file.slice(0, -".js".length);

function outputOf(file, input = "") {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", "eff-vm/register", join("examples", file)],
    {
      cwd: root,
      input,
      encoding: "utf8",
      env: { ...process.env, FORCE_COLOR: "0", EFF_VM_WARNINGS: "1" },
      timeout: 30_000,
    },
  );
  expect([status, stderr]).to.eql([0, ""]);
  return stdout;
}

describe("the examples", () => {
  it("each have an expected output, and each output has its example", () => {
    expect(examples.map(nameOf)).to.include("tour").and.have.members(namesEndingIn(".out"));
  });

  it("that are in TypeScript pass tsc --strict", () => {
    const tsc = join(root, "node_modules/typescript/bin/tsc");
    const { status, stdout } = spawnSync(process.execPath, [tsc, "--project", "examples"], {
      cwd: root,
      encoding: "utf8",
    });
    expect([status, stdout]).to.eql([0, ""]);
  });

  for (const file of examples) {
    const name = nameOf(file);
    it(`${file} prints ${name}.out`, () => {
      expect(outputOf(file)).to.equal(readFileSync(join(root, "examples", `${name}.out`), "utf8"));
    });
  }

  it("teletype.js reads standard input up to an empty line", () => {
    expect(outputOf("teletype.js", "Grace\n\nEdsger\n")).to.match(/\nHello, Grace\.\nGreeted 1\.\n$/);
  });
});
