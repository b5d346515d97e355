// Each examples/NAME.js, compiled and with nothing on standard input, must print exactly examples/NAME.out, and no warning.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";

const root = fileURLToPath(new URL("..", import.meta.url));
const files = readdirSync(join(root, "examples"));
const namesEndingIn = (suffix) =>
  files.filter((file) => file.endsWith(suffix)).map((file) => file.slice(0, -suffix.length));

function outputOf(name, input = "") {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", "eff-vm/register", join("examples", `${name}.js`)],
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
    expect(namesEndingIn(".js")).to.include("tour").and.have.members(namesEndingIn(".out"));
  });

  for (const name of namesEndingIn(".js")) {
    it(`${name}.js prints ${name}.out`, () => {
      expect(outputOf(name)).to.equal(readFileSync(join(root, "examples", `${name}.out`), "utf8"));
    });
  }

  it("teletype.js reads standard input up to an empty line", () => {
    expect(outputOf("teletype", "Grace\n\nEdsger\n")).to.match(/\nHello, Grace\.\nGreeted 1\.\n$/);
  });
});
