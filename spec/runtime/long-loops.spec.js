import { assert } from "chai";
import { coroutine, ReleasedError, run, runCoroutine, runIO, IO, runNonDetAll, runStore } from "eff-vm";
import { fork, join, runConcurrent, yieldNow } from "eff-vm/concurrent";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { compiled, inBody } from "../compiler/load.js";

const program = fileURLToPath(new URL("long-loops.js", import.meta.url));
// When V8 optimises on another thread, about one reading in a hundred is several times too high.
const FLAGS = ["--expose-gc", "--no-concurrent-recompilation"];

describe("a long loop that holds no old continuation", () => {
  for (const driver of [
    "runIO",
    "fibers",
    "toIterator",
    "a loop of runCoroutine",
    "a recursion of runCoroutine",
    "runCoroutine after a wait",
  ]) {
    it(`stays flat under ${driver}`, () => {
      const node = process.versions.bun ? "node" : process.execPath;
      const output = execFileSync(node, [...FLAGS, "--import", "eff-vm/register", program, driver]);
      const kept = Object.entries(JSON.parse(output));
      assert.isAtLeast(kept.length, 5);
      // An item takes 500 bytes.
      assert.isEmpty(kept.filter(([, bytes]) => !(bytes < 120)).join(" "));
    }).timeout(30_000);
  }
});

describe("what a one-shot capture has not kept", () => {
  const wait = IO.promise(async () => {});
  function* digits() {
    yield* [1, 2, 3];
  }

  it("is kept from the first choice on", async () => {
    const body = compiled(
      inBody(`
        let seen = "";
        const see = (text) => (seen += text);
        const ref = yield* Store.ref("");
        for (const digit of digits()) {
          yield* wait;
          const text = digit === 2 ? yield* NonDet.choose(["a", "b"]) : digit;
          see(text);
          yield* wait;
          yield* Store.modify(ref, (old) => old + text);
        }
        return seen + (yield* Store.get(ref));`),
      { wait, digits },
    );
    assert.deepEqual(await runIO(runNonDetAll(runStore(body))), ["1a31a3", "1b31b3"]);
  });

  it("is not lost when another fiber resumes an older continuation meanwhile", async () => {
    const main = compiled(
      `const body = gen(function* () {
        let total = 0;
        const add = (n) => (total += n);
        const ref = yield* Store.ref(0);
        const n = yield* Tick.yield();
        for (let turn = 0; turn < 3; turn++) {
          add(n);
          yield* Store.modify(ref, (old) => old + n);
          yield* yieldNow();
        }
        return [total, yield* Store.get(ref)];
      });
      return gen(function* () {
        const { resume } = yield* runCoroutine(Tick, runStore(body));
        const fibers = [yield* fork(resume(1)), yield* fork(resume(10))];
        return [yield* join(fibers[0]), yield* join(fibers[1])].join(" ");
      });`,
      { Tick: coroutine("Tick"), fork, join, yieldNow },
    );
    assert.equal(await runConcurrent(main), "3,3 30,30");
  });

  it("is reported if a discarded branch has gone on with the loop", () => {
    const Tick = coroutine("Tick");
    const body = compiled(
      inBody(
        `for (const digit of digits()) try { if (digit === 1) yield* Tick.yield(); } finally { continue; }`,
      ),
      { Tick, digits },
    );
    const { resume } = run(runCoroutine(Tick, body));
    run(resume.discard());
    assert.throws(() => run(resume()), ReleasedError, "a discarded branch has taken");
  });
});
