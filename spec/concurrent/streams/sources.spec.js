import { expect } from "chai";
import {
  connect,
  coroutine,
  feed,
  forEach,
  input,
  intercept,
  IO,
  pure,
  run,
  runInputAsync,
  runInputCallback,
  runIO,
  tryCatch,
} from "eff-vm";
import { all, runConcurrent, timeout } from "eff-vm/concurrent";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer, get } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { rejectionOf } from "../../support/failures.js";
import { inOrder, raise } from "../../support/fibers.js";

const [Out, In] = [coroutine("Out"), input("In")];
const next = In.read().map(({ value }) => value);
const later = IO.promise(() => delay(20));
const missingFile = () => createReadStream(new URL("missing.txt", import.meta.url));

describe("the source of runInputAsync", () => {
  it("may fail before the first read, or before the run", async () => {
    const early = runInputAsync(In, missingFile(), next);
    for (const program of [runInputAsync(In, missingFile(), inOrder(later, next)), early])
      expect(await rejectionOf(runIO(program))).to.include({ code: "ENOENT" });
  });

  it("may fail and never be read", async () => {
    for (const body of [pure(), later]) await runIO(runInputAsync(In, missingFile(), body));
  });

  it("may only emit its error", async () => {
    const stream = new PassThrough();
    const program = runInputAsync(In, stream, next);
    stream.emit("error", "emitted");
    expect([await rejectionOf(runIO(program)), stream.destroyed]).to.eql(["emitted", true]);
  });

  it("has not ended if it is destroyed", async () => {
    const program = runInputAsync(In, new PassThrough().destroy(), inOrder(later, next));
    expect(await rejectionOf(runIO(program))).to.include({ code: "ERR_STREAM_PREMATURE_CLOSE" });
  });

  it("has closed its file when the run ends", async () => {
    for (const body of [pure(), next]) {
      const file = createReadStream(new URL(import.meta.url), { highWaterMark: 8 });
      await runIO(runInputAsync(In, file, body));
      expect(file.closed).to.equal(true);
    }
  });

  it("does not fail to close by being an HTTP response that is left early", async () => {
    const server = createServer((_request, response) => response.write("part")).listen(0, "127.0.0.1");
    await once(server, "listening");
    try {
      for (const body of [pure(), next, inOrder(next, timeout(1, next))]) {
        const [response] = await once(get({ host: "127.0.0.1", port: server.address().port }), "response");
        await runConcurrent(runInputAsync(In, response, body));
        expect(response.destroyed).to.equal(true);
      }
    } finally {
      server.close();
      server.closeAllConnections();
    }
  });

  it("does not hide the body's exception by failing to close", async () => {
    const stream = new ReadableStream({ cancel: () => Promise.reject("cannot close") });
    expect(await rejectionOf(runIO(runInputAsync(In, stream, raise("body"))))).to.equal("body");
    expect(stream.locked).to.equal(false);
  });

  it("cannot defeat a timeout by never answering", async () => {
    async function* stuck() {
      yield await new Promise(() => {});
    }
    const runs = [stuck(), Readable.from(stuck())].map((source) =>
      runConcurrent(timeout(2, runInputAsync(In, source, next))),
    );
    expect((await Promise.all(runs)).map(({ ok }) => ok)).to.eql([false, false]);
  });

  it("is refused if its next gives no result", async () => {
    const source = { [Symbol.asyncIterator]: () => ({ next: async () => 5 }) };
    expect(await rejectionOf(runIO(runInputAsync(In, source, next)))).to.include({ name: "ArgumentError" });
  });

  it("wakes about one reader for each item", async () => {
    const items = Array.from({ length: 300 }, (_, index) => index);
    let waits = 0;
    const counted = intercept(IO, runInputAsync(In, Readable.from(items), all(items.map(() => next))), {
      promise: (_h, start) => (waits++, IO.promise(start)),
    });
    expect(await runConcurrent(counted)).to.have.members(items);
    expect(waits).to.be.within(items.length / 2, 3 * items.length);
  });

  it("serves a reader that waits behind a producer which no one is reading", async () => {
    const [Piped, stream] = [input("Piped"), new PassThrough({ objectMode: true })];
    const write = later.map(() => stream.write("item"));
    const consumer = inOrder(timeout(1, Piped.read()), all([next, write]));
    const [got] = await runConcurrent(
      runInputAsync(In, stream, connect(Out, Piped, next.flatMap(Out.yield), consumer)),
    );
    expect(got).to.equal("item");
  });
});

describe("a source that does not wait", () => {
  const thrice = (step) => forEach([1, 2, 3], () => tryCatch(step, pure));

  it("fails at the yield that reaches the failure, for feed", () => {
    function* inputs() {
      yield 1;
      throw "broken";
    }
    expect(run(feed(Out, inputs(), thrice(Out.yield()))).value).to.eql([1, "broken", "broken"]);
  });

  it("may recover, if it is a callback", () => {
    const answers = [null, { value: 1 }, { done: true }];
    const callback = () => answers.shift() ?? run(raise("broken"));
    expect(run(runInputCallback(In, callback, thrice(next)))).to.eql(["broken", 1, undefined]);
  });
});
