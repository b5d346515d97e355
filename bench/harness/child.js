// One measurement: node harness/child.js FILE N [SETTINGS]. It times one call of the file's default export,
// which may be async, and so leaves out Node's start-up and the imports. It is also the thing to run under a
// profiler. SETTINGS is JSON: `options` for `run`; `warmUp`, an input to run first without timing it; and
// `compiled`, to fail unless the modules in and below the file's folder were compiled.
import { pathToFileURL } from "node:url";

const [file, n, settings = "{}"] = process.argv.slice(2);
const { options, warmUp, compiled } = JSON.parse(settings);
const url = pathToFileURL(file);
const { default: program } = await import(url);

function reachableBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function time(input) {
  let started, stopped, heapBefore, heapBytes;
  // A program uses the clock if its setting up or tearing down is not what is being measured.
  const clock = {
    start: () => void (started = performance.now()),
    stop: () => void (stopped = performance.now()),
  };
  // How much more is reachable at `stop` than at `start`. It needs --expose-gc.
  const heap = {
    start: () => void (heapBefore = reachableBytes()),
    stop: () => void (heapBytes = reachableBytes() - heapBefore),
  };
  const cpuBefore = process.cpuUsage();
  clock.start();
  const answer = await program(input, options, clock, heap);
  const ms = (stopped ?? performance.now()) - started;
  const { user, system } = process.cpuUsage(cpuBefore);
  return { answer, ms, cpuMs: (user + system) / 1000, heapBytes };
}

if (warmUp !== undefined) await time(warmUp);
const result = { ...(await time(Number(n))), rssKB: process.resourceUsage().maxRSS };
// Last, because the check starts the debugger, which would change the figures.
if (compiled) (await import("./require-compiled.js")).requireCompiled(new URL(".", url).href);
console.log(JSON.stringify(result));
