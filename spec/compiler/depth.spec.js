import { assert } from "chai";
import { DepthLimitError, run, runIO } from "eff-vm";
import { rejectionOf } from "../support/failures.js";
import { compiled, inBody, resuming } from "./load.js";

const countDown = (statements, from) =>
  resuming(compiled(`const f = fn(function* (n) { ${statements} }); return f(${from});`));
const BOXED = "(() => n--)();";

describe("compiled calls", () => {
  const tailCalls = {
    plain: `if (n === 0) return "done"; return yield* f(n - 1);`,
    "after a capture": `if (n === 0) return "done"; return yield* f(yield* later(n - 1));`,
    "in a conditional": `return n === 0 ? "done" : yield* f(n - 1);`,
    "after a short circuit": `return (n === 0 && "done") || (n--, yield* f(n));`,
    "in a loop and a switch": `for (;;) switch (n) { case 0: return "done"; default: return yield* f(n - 1); }`,
    "in a catch": `try { throw n; } catch { return n === 0 ? "done" : yield* f(n - 1); }`,
    "with boxes": `if (n === 0) return "done"; ${BOXED} return yield* f(n);`,
    "with boxes, after a capture": `if (n === 0) return "done"; ${BOXED} yield* later(); return yield* f(n);`,
  };
  for (const [name, statements] of Object.entries(tailCalls)) {
    it(`take no space in tail position: ${name}`, () => {
      assert.equal(run(countDown(statements, 20_000), { maxDepth: 50 }), "done");
    });
  }

  it("take space inside a try", () => {
    const body = countDown(`try { return n && (yield* f(n - 1)); } finally {}`, 20_000);
    assert.throws(() => run(body, { maxDepth: 50 }), DepthLimitError);
  });

  it("go 1,000,000 deep", () => {
    assert.equal(run(countDown(`return n === 0 ? yield* later(0) : 1 + (yield* f(n - 1));`, 1e6)), 1e6);
  });

  it("go deep with boxes", () => {
    assert.equal(run(countDown(`if (n === 0) return 0; ${BOXED} return 1 + (yield* f(n));`, 1e5)), 1e5);
  });

  it("go deep with a thousand variables each", () => {
    const names = Array.from({ length: 1000 }, (_, i) => `x${i}`);
    const body = `const ${names.map((name) => `${name} = 1`)}; return n && (yield* f(n - 1)) + [${names}][n - 1];`;
    assert.equal(run(countDown(body, 1000)), 1000);
  });
});

describe("a compiled finally under runIO", () => {
  for (const [when, tried] of [
    ["before it starts", `yield* IO.promise(() => new Promise(cancel));`],
    ["while it runs", ""],
  ]) {
    it(`is not cut short by a cancellation ${when}`, async () => {
      const controller = new AbortController();
      const events = [];
      const body = compiled(
        inBody(`try { ${tried} } finally { for (const i of [1, 2]) events.push(yield* IO.promise(async () => (cancel(), i))); }
          yield* IO.promise(async () => {}); events.push("after");`),
        { events, cancel: () => controller.abort("cancelled") },
      );
      assert.equal(await rejectionOf(runIO(body, { signal: controller.signal })), "cancelled");
      assert.deepEqual(events, [1, 2]);
    });
  }
});
