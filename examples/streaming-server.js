// Four clients of a streaming HTTP server on the loopback address: see streaming-server/server.js.
import { once } from "node:events";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import { fn, gen, input, IO, runInputAsync } from "eff-vm";
import { queue, runConcurrent, runQueue, withCallback } from "eff-vm/concurrent";
import { withServer } from "./streaming-server/server.js";

const Chunks = input("Chunks");
const Log = queue("Log");

const open = (port, path) =>
  IO.promise(
    async (signal) => (await once(get({ host: "127.0.0.1", port, path }), "response", { signal }))[0],
  );

const readAll = gen(function* () {
  let all = "";
  for (let next = yield* Chunks.read(); !next.done; next = yield* Chunks.read()) all += next.value;
  return all;
});

const visit = fn(function* (port, path, reader) {
  const response = yield* open(port, path);
  console.log("client:", JSON.stringify(yield* runInputAsync(Chunks, response.setEncoding("utf8"), reader)));
  console.log("server:", (yield* Log.read()).value);
});

const clients = fn(function* (port) {
  yield* visit(port, "/count?to=3&every=5", readAll);
  yield* visit(port, "/count?to=3&every=60000", readAll);
  // Leaving `runInputAsync` early closes the stream.
  yield* visit(
    port,
    "/count?to=4&every=60000",
    Chunks.read().map(({ value }) => value),
  );
  // This one is still being answered when the server is told to stop.
  return { last: text(yield* open(port, "/count?to=3&every=100")) };
});

const main = gen(function* () {
  const { last } = yield* withCallback(Log.write, (log) => withServer({ deadline: 1000, log }, clients));
  console.log("client:", JSON.stringify(yield* IO.promise(() => last)));
  for (const line of yield* Log.drain()) console.log("server:", line);
});

await runConcurrent(runQueue(Log, {}, main));
