// One measurement: node harness/child.js FILE N [SETTINGS]. It times one call of the file's default export,
// and so leaves out Node's start-up and the imports. It is also the thing to run under a profiler.
// SETTINGS is JSON: `options` for `run`, and `warmUp`, an input to run first without timing it.
import { pathToFileURL } from "node:url";

const [file, n, settings = "{}"] = process.argv.slice(2);
const { options, warmUp } = JSON.parse(settings);
const { default: program } = await import(pathToFileURL(file));

function time(input) {
  let started, stopped;
  // A program uses the clock if its setting up or tearing down is not what is being measured.
  const clock = {
    start: () => void (started = performance.now()),
    stop: () => void (stopped = performance.now()),
  };
  clock.start();
  const answer = program(input, options, clock);
  return { answer, ms: (stopped ?? performance.now()) - started };
}

if (warmUp !== undefined) time(warmUp);
console.log(JSON.stringify({ ...time(Number(n)), rssKB: process.resourceUsage().maxRSS }));
