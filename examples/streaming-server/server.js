// A server that counts aloud: /count?to=3&every=10 answers with three lines, ten milliseconds apart.
import { once } from "node:events";
import { createServer } from "node:http";
import { bracket, coroutine, fn, interpret, IO, pure } from "eff-vm";
import { race, sleep, timeout, withCallback } from "eff-vm/concurrent";

const Lines = coroutine("Lines");

const count = fn(function* (to, every) {
  for (let n = 1; n <= to; n++) {
    yield* Lines.yield(`${n}\n`);
    if (n < to) yield* sleep(every);
  }
  return "finished";
});

// A slow client holds the producer up, instead of filling the server's memory.
const writeTo = (response, body) =>
  interpret(Lines, body, {
    yield: (line) =>
      response.write(line) ? pure(undefined) : IO.promise((signal) => once(response, "drain", { signal })),
  });

const hangUp = (response) =>
  IO.promise((signal) => (response.closed ? Promise.resolve() : once(response, "close", { signal }))).map(
    () => "the client hung up",
  );

/** Serves while `use(port)` runs. However that ends, the requests that are under way are finished first. */
export function withServer({ deadline, log }, use) {
  const respond = fn(function* (request, response) {
    const query = new URL(request.url, "http://localhost").searchParams;
    const answer = writeTo(response, count(Number(query.get("to")), Number(query.get("every"))));
    const outcome = yield* timeout(deadline, race([answer, hangUp(response)]));
    log(`${request.url}: ${outcome.ok ? outcome.value : "timed out"}`);
    response.end(outcome.ok ? "" : "timed out\n");
  });

  const listen = (onRequest) =>
    IO.promise(async () => {
      const server = createServer(onRequest);
      await once(server.listen(0, "127.0.0.1"), "listening");
      return server;
    });

  // The fibers of `respond` go on until this finalizer has ended.
  const close = fn(function* (server) {
    log("shutting down");
    let isClosed = false;
    server.close(() => (isClosed = true));
    while (!isClosed) {
      server.closeIdleConnections();
      yield* sleep(5);
    }
  });

  return withCallback(respond, (onRequest) =>
    bracket(listen(onRequest), (server) => use(server.address().port), close),
  );
}
