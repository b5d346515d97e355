import { effect, fn, interpret, pure, run } from "eff-vm";

const Emit = effect("Emit", ["emit"]);

const range = fn(function* (n) {
  for (let i = 0; i <= n; i++) yield* Emit.emit(i);
});

export default function main(n, options) {
  let sum = 0;
  const emit = (value) => {
    sum += value;
    return pure(undefined);
  };
  run(interpret(Emit, range(n), { emit }), options);
  return sum;
}
