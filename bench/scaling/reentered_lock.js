import { fn } from "eff-vm";
import { lock, runConcurrent, runLock, yieldNow } from "eff-vm/concurrent";

const Lock = lock("Lock");

const nest = fn(function* (n) {
  if (n === 0) return 0;
  yield* yieldNow();
  return 1 + (yield* Lock.hold(nest(n - 1)));
});

export default (n) => runConcurrent(runLock(Lock, nest(n)));
