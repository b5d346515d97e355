import { Effect, Option } from "effect";
import { hangs, LONG_MS, SHORT_MS, sum, WORKERS } from "../shared.js";

const countAnswers = Effect.fnUntraced(function* (calls) {
  let answers = 0;
  for (let call = 0; call < calls; call++) {
    const result = yield* hangs(call)
      ? Effect.timeoutOption(Effect.never, SHORT_MS)
      : Effect.timeoutOption(Effect.yieldNow, LONG_MS);
    if (Option.isSome(result)) answers++;
  }
  return answers;
});

export default function main(n) {
  const workers = Array.from({ length: WORKERS }, () => countAnswers(n / WORKERS));
  return Effect.runPromise(Effect.map(Effect.all(workers, { concurrency: "unbounded" }), sum));
}
