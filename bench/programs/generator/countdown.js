import { effect, gen, handleWith, run } from "eff-vm";

const State = effect("State", ["get", "put"]);

const countdown = gen(function* () {
  for (;;) {
    const i = yield* State.get();
    if (i === 0) return i;
    yield* State.put(i - 1);
  }
});

export default (n, options) =>
  run(handleWith(State, n, countdown, { get: (h) => h.get(), put: (h, value) => h.set(value) }), options);
