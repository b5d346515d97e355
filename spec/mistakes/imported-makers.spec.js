import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "chai";

describe("the warning about sharing, for what another file makes", () => {
  it("names each variable that a branch has changed, and no other", async function () {
    this.timeout(30_000);
    const main = fileURLToPath(new URL("fixtures/uses-makers.js", import.meta.url));
    const env = { ...process.env, EFF_VM_WARNINGS: "1" };
    const { stderr } = await promisify(execFile)(process.execPath, ["--import", "eff-vm/register", main], {
      env,
    });
    const named = Array.from(stderr.matchAll(/(?:did to|and calls) (\w+)/g), ([, name]) => name);
    expect(named).to.have.members([
      "instance",
      "state",
      "byNamespace",
      "byStatic",
      "next",
      "tally",
      "byFn",
      "nextByFn",
      "byGenerator",
    ]);
  });
});
