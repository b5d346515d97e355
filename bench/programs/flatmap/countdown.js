import { effect, handleWith, pure, run } from "eff-vm";

const State = effect("State", ["get", "put"]);

const countdown = () => State.get().flatMap((i) => (i === 0 ? pure(i) : State.put(i - 1).flatMap(countdown)));

export default (n, options) =>
  run(handleWith(State, n, countdown(), { get: (h) => h.get(), put: (h, value) => h.set(value) }), options);
