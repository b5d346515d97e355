import { Effect, Ref } from "effect";
import { script } from "../inputs.js";
import { Calls, Env, evaluate } from "./interpreter/evaluate.js";

const main = Effect.fnUntraced(function* (n) {
  const calls = yield* Ref.make(0);
  const value = yield* evaluate(script(n)).pipe(
    Effect.provideService(Env, null),
    Effect.catch(() => Effect.succeed(-1)),
    Effect.provideService(Calls, calls),
  );
  return value + (yield* Ref.get(calls));
});

export default (n) => Effect.runSync(main(n));
