import { fn } from "eff-vm";
import { receive, self, send, spawn } from "eff-vm/process";
import { processCase } from "./shared.js";

const echo = fn(function* (to) {
  for (;;) yield* send(to, yield* receive());
});

// All are sent before any is read, so the mailbox grows with n.
export default processCase(function* (n) {
  const other = yield* spawn(echo(yield* self()));
  for (let i = 0; i < n; i++) yield* send(other, i);
  let inOrder = 0;
  for (let i = 0; i < n; i++) if ((yield* receive()) === i) inOrder++;
  return inOrder;
});
