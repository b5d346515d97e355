import { fn } from "eff-vm";
import { isDown, monitor, receive, send, spawnLink } from "eff-vm/process";
import { processCase } from "./shared.js";

// All are alive at once, linked and monitored, and each dies with a message unread.
const liveAndDie = fn(function* (n) {
  const pids = [];
  for (let i = 0; i < n; i++) pids.push(yield* spawnLink(receive((message) => message === "stop")));
  let deaths = 0;
  for (const pid of pids) {
    yield* monitor(pid);
    yield* send(pid, "unread");
    yield* send(pid, "stop");
    const down = yield* receive(isDown);
    if (down.pid === pid && down.reason.kind === "normal") deaths++;
  }
  return deaths;
});

// The heap is read while main still runs, so that the end of `runProcesses` cannot hide a leak.
export default processCase(function* (n, clock, heap) {
  heap.start();
  clock.start();
  const deaths = yield* liveAndDie(n);
  clock.stop();
  heap.stop();
  return deaths;
});
