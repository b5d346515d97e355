import { fn } from "eff-vm";
import { receive, self, send, spawn } from "eff-vm/process";
import { processCase } from "./shared.js";

const relay = fn(function* (next) {
  for (;;) yield* send(next, (yield* receive()) + 1);
});

export default processCase(function* (n, clock, heap) {
  heap.start();
  clock.start();
  let first = yield* self();
  for (let i = 0; i < n; i++) first = yield* spawn(relay(first));
  yield* send(first, 0);
  const hops = yield* receive();
  clock.stop();
  heap.stop();
  return hops;
});
