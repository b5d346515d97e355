import { isDown, link, monitor, interrupt, receive, spawn } from "eff-vm/process";
import { processCase } from "./shared.js";

export default processCase(function* (n, clock) {
  const first = yield* spawn(receive());
  let last = first;
  for (let i = 0; i < n; i++) last = yield* spawn(link(last).flatMap(() => receive()));
  yield* monitor(last);

  clock.start();
  yield* interrupt(first, { kind: "error", error: "crash" });
  let { reason } = yield* receive(isDown);
  clock.stop();

  let links = 0;
  for (; reason.kind === "linked"; reason = reason.reason) links++;
  return reason.error === "crash" ? links : reason.kind;
});
