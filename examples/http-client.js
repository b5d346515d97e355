// A client with timeouts and retries, against an unreliable HTTP server that it starts on the loopback address.
import { once } from "node:events";
import { createServer } from "node:http";
import { bracket, fn, gen, IO, lazy } from "eff-vm";
import { retry, runConcurrent, timeout } from "eff-vm/concurrent";

// What the server does on the nth visit to each path.
const routes = {
  "/busy": (response, visit) => (visit < 3 ? response.writeHead(503).end() : response.end("served at last")),
  "/silent": () => {},
  "/stalls-once": (response, visit) => visit > 1 && response.end("awake now"),
};

const startServer = IO.promise(async () => {
  const visits = {};
  const server = createServer(({ url }, response) => {
    if (!Object.hasOwn(routes, url)) return response.writeHead(404).end();
    visits[url] = (visits[url] ?? 0) + 1;
    routes[url](response, visits[url]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
});

const stopServer = (server) =>
  IO.promise(() => {
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    return closed;
  });

// Cancelling the fiber fires the signal, and that drops the connection.
const get = (url) =>
  IO.promise(async (signal) => {
    const response = await fetch(url, { signal });
    const text = await response.text();
    return response.ok ? { ok: true, value: text } : { ok: false, error: `status ${response.status}` };
  });

const getWithin = (ms, url) => timeout(ms, get(url)).map((result) => (result.ok ? result.value : result));

const show = (label, result) =>
  IO.sync(() => console.log(`${label}: ${result.ok ? result.value : `failed (${result.error})`}`));

const client = fn(function* (server) {
  const origin = `http://127.0.0.1:${server.address().port}`;
  const patiently = { every: 10, within: 60_000 };

  const attempt = gen(function* () {
    const result = yield* get(`${origin}/busy`);
    yield* show("  an attempt", result);
    return result;
  });
  yield* show("retry /busy", yield* retry(patiently, attempt));

  yield* show("timeout /silent", yield* getWithin(50, `${origin}/silent`));
  yield* show(
    "retry /silent until a deadline",
    yield* retry({ every: 10, within: 100 }, getWithin(30, `${origin}/silent`)),
  );

  // Each attempt gets twice as long as the last, so even a slow link gets through.
  let limit = 25;
  const longerEachTime = lazy(() => getWithin((limit *= 2), `${origin}/stalls-once`));
  yield* show("timeout and retry /stalls-once", yield* retry(patiently, longerEachTime));
});

await runConcurrent(bracket(startServer, client, stopServer));
