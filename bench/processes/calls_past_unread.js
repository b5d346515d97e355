import { flush, self, send } from "eff-vm/process";
import { CALLS } from "./index.js";
import { processCase, timedCalls } from "./shared.js";

// The answer counts the replies, and the messages that are still unread afterwards.
export default processCase(function* (n, clock) {
  const me = yield* self();
  for (let i = 0; i < n; i++) yield* send(me, i);
  const replies = yield* timedCalls(CALLS, clock);
  return replies + (yield* flush()).length;
});
