import { expect } from "chai";
import { coroutine, ensure, forEach, input, IO, pure, runInputAsync, runIO, toAsyncIterator } from "eff-vm";
import { all, background, fork, race, runConcurrent, sleep, timeout } from "eff-vm/concurrent";
import { dynamicWind } from "eff-vm/control";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { rejectionOf } from "../../support/failures.js";
import { act, forever, inOrder, raise } from "../../support/fibers.js";

const [Out, In] = [coroutine("Out"), input("In")];
const END = { done: true, value: undefined };

function logging() {
  const log = [];
  return { log, note: (entry) => act(() => log.push(entry)) };
}

describe("a producer", () => {
  it("is cancelled in the middle of a pull by return(), which waits for its finalizers", async () => {
    const { log, note } = logging();
    const iterator = toAsyncIterator(
      Out,
      ensure(sleep(60_000), inOrder(sleep(1), Out.yield("unheard"), note("closed"))),
    );
    const pull = iterator.next();
    expect(await iterator.return(5)).to.eql({ done: true, value: 5 });
    expect([await pull, log]).to.eql([END, ["closed"]]);
  });

  it("is cancelled by return() while a second pull is queued", async () => {
    const iterator = toAsyncIterator(Out, inOrder(Out.yield(1), sleep(60_000)));
    const pulls = [iterator.next(), iterator.next()];
    await null;
    await iterator.return();
    expect(await Promise.all(pulls)).to.eql([{ done: false, value: 1 }, END]);
  });

  it("is cancelled when its stream is destroyed with an error", async () => {
    const { log, note } = logging();
    const stream = Readable.from(
      toAsyncIterator(Out, ensure(inOrder(Out.yield(1), sleep(60_000)), note("closed"))),
    );
    stream.on("data", () => setTimeout(() => stream.destroy(new Error("gone")))).on("error", () => {});
    await new Promise((resolve) => stream.on("close", resolve));
    expect(log).to.eql(["closed"]);
  });

  it("keeps its background tasks going between pulls, but does not run ahead", async () => {
    const { log, note } = logging();
    let ticked;
    const tick = new Promise((resolve) => (ticked = resolve));
    const body = background(
      inOrder(sleep(5), act(ticked)),
      inOrder(Out.yield(1), note("pulled again"), Out.yield(2)),
    );
    const iterator = toAsyncIterator(Out, body);
    await iterator.next();
    await tick;
    expect(log).to.eql([]);
    expect(await iterator.next()).to.eql({ done: false, value: 2 });
    await iterator.return();
  });

  it("may yield from several fibers", async () => {
    const items = [];
    for await (const item of toAsyncIterator(
      Out,
      inOrder(fork(Out.yield("a")), all([Out.yield("b"), Out.yield("c")])),
    ))
      items.push(item);
    expect(items).to.have.members(["a", "b", "c"]);
  });

  it("reports a failure between pulls at the next pull, or at return()", async () => {
    for (const method of ["next", "return"]) {
      const iterator = toAsyncIterator(
        Out,
        background(inOrder(sleep(1), raise("failed")), forever(Out.yield(1))),
      );
      await iterator.next();
      await delay(20);
      expect(await rejectionOf(iterator[method]())).to.equal("failed");
    }
  });

  it("finishes a finalizer that is waiting at a yield", async () => {
    const { log, note } = logging();
    for await (const item of toAsyncIterator(Out, ensure(pure(), inOrder(Out.yield(1), note("finished")))))
      if (item === 1) break;
    expect(log).to.eql(["finished"]);
  });

  it("leaves a dynamicWind at each yield", async () => {
    const { log, note } = logging();
    for await (const item of toAsyncIterator(Out, dynamicWind(note("in"), Out.yield("item"), note("out"))))
      log.push(item);
    expect(log).to.eql(["in", "out", "item", "in", "out"]);
  });
});

describe("runInputAsync", () => {
  const reads = (count) => forEach(Array(count), () => In.read());

  it("asks for an item only when one is read, and closes a source that is left early", async () => {
    const log = [];
    async function* source() {
      try {
        for (let n = 1; ; n++) yield log.push(n);
      } finally {
        log.push("closed");
      }
    }
    expect((await runIO(runInputAsync(In, source(), reads(2)))).map(({ value }) => value)).to.eql([1, 2]);
    expect(log).to.eql([1, 2, "closed"]);
  });

  it("gives the end, again and again, and a source's error where it is read", async () => {
    expect(await runIO(runInputAsync(In, Readable.from(["a"]), reads(3)))).to.eql([
      { done: false, value: "a" },
      END,
      END,
    ]);
    const failing = new ReadableStream({ pull: (controller) => controller.error("broken") });
    expect(await rejectionOf(runIO(runInputAsync(In, failing, reads(1))))).to.equal("broken");
  });

  for (const [when, body] of [
    ["unread", pure()],
    ["in the middle of a read", timeout(2, In.read())],
  ]) {
    it(`closes a stream that is left ${when}`, async () => {
      let isCancelled = false;
      const [node, web] = [
        new PassThrough(),
        new ReadableStream({ cancel: () => void (isCancelled = true) }),
      ];
      for (const source of [node, web]) await runConcurrent(runInputAsync(In, source, body));
      expect([node.destroyed, isCancelled, web.locked]).to.eql([true, true, false]);
    });
  }

  it("loses no item to a read that times out or loses a race", async () => {
    const stream = new PassThrough({ objectMode: true });
    const rival = inOrder(
      sleep(1),
      IO.promise(async () => stream.write("item")),
    );
    const body = inOrder(timeout(1, In.read()), race([In.read(), rival])).flatMap((first) =>
      first === true ? In.read() : pure(first),
    );
    expect(await runConcurrent(runInputAsync(In, stream, body))).to.eql({ done: false, value: "item" });
  });

  for (const runner of [runIO, runConcurrent]) {
    it(`lets a timer fire under ${runner.name}, though its source is always ready`, async () => {
      let hasFired = false;
      setTimeout(() => (hasFired = true), 20);
      const endless = { [Symbol.asyncIterator]: () => ({ next: async () => ({ done: false, value: 1 }) }) };
      const loop = In.read().flatMap(() => (hasFired ? pure("stopped") : loop));
      expect(await runner(runInputAsync(In, endless, loop))).to.equal("stopped");
    });
  }

  it("does not wait for the other branch of a tee", async () => {
    const [branch] = new ReadableStream().tee();
    expect(await runConcurrent(timeout(2, runInputAsync(In, branch, In.read())))).to.include({ ok: false });
  });

  it("gives each item to one of several readers", async () => {
    const results = await runConcurrent(
      runInputAsync(In, Readable.from([1, 2]), all([In.read(), In.read(), In.read()])),
    );
    expect(results.map(({ value }) => value)).to.have.members([1, 2, undefined]);
  });
});
