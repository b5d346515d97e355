import { processCase, timedCalls } from "./shared.js";

export default processCase(function* (n, clock) {
  return yield* timedCalls(n, clock);
});
