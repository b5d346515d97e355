import { assert } from "chai";
import { execFileSync } from "node:child_process";

describe("what a handler has kept", () => {
  it("is let go of once a run or a trace of a native generator has ended", () => {
    const script = `
      import { effect, gen, handleWith, pure, run } from "eff-vm";
      import { trace } from "eff-vm/trace";
      const E = effect("E", ["op"]);
      for (const finish of [run, (m) => void [...trace(m)]]) {
        const ref = new WeakRef({});
        finish(handleWith(E, ref.deref(), gen(function* () { yield* E.op(); }), () => pure(0), { op: () => pure() }));
        await new Promise((resolve) => setTimeout(resolve));
        gc();
        console.log(ref.deref() === undefined ? "freed" : "kept");
      }`;
    const output = execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", script]);
    assert.equal(`${output}`, "freed\nfreed\n");
  }).timeout(20_000);
});
