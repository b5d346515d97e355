import { fn } from "eff-vm";
import { all, runConcurrent, sleep, timeout, yieldNow } from "eff-vm/concurrent";
import { hangs, LONG_MS, SHORT_MS, sum, WORKERS } from "../shared.js";

const countAnswers = fn(function* (calls) {
  let answers = 0;
  for (let call = 0; call < calls; call++) {
    const result = yield* hangs(call) ? timeout(SHORT_MS, sleep(Infinity)) : timeout(LONG_MS, yieldNow());
    if (result.ok) answers++;
  }
  return answers;
});

export default (n) =>
  runConcurrent(all(Array.from({ length: WORKERS }, () => countAnswers(n / WORKERS))).map(sum));
