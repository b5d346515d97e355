import { fn, pure } from "eff-vm";
import { runConcurrent } from "eff-vm/concurrent";
import { client, implement, protocol, runProcesses, serve, spawn } from "eff-vm/process";

const Counter = protocol("Counter", { next: "call" });

/** Makes a case from the generator function of its main process. */
export const processCase = (main) => (n, options, clock, heap) =>
  runConcurrent(runProcesses(fn(main)(n, clock, heap)));

/** Starts a server and calls it n times, with the clock running for the calls alone. Gives n. */
export const timedCalls = fn(function* (n, clock) {
  const server = yield* spawn(serve([implement(Counter, { next: (_, count) => pure(count + 1) })]));
  const counter = client(Counter, server);
  let count = 0;
  clock.start();
  for (let i = 0; i < n; i++) count = yield* counter.next(count);
  clock.stop();
  return count;
});
