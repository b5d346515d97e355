import { Context, Effect } from "effect";

const State = Context.Service("State");

const countdown = Effect.fnUntraced(function* () {
  const state = yield* State;
  for (;;) {
    const i = yield* state.get;
    if (i === 0) return i;
    yield* state.put(i - 1);
  }
});

export default function main(n) {
  let current = n;
  const state = {
    get: Effect.sync(() => current),
    put: (value) =>
      Effect.sync(() => {
        current = value;
      }),
  };
  return Effect.runSync(Effect.provideService(countdown(), State, state));
}
