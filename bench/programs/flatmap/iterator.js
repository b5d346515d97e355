import { effect, interpret, pure, run } from "eff-vm";

const Emit = effect("Emit", ["emit"]);

const range = (i, n) => (i > n ? pure(undefined) : Emit.emit(i).flatMap(() => range(i + 1, n)));

export default function main(n, options) {
  let sum = 0;
  const emit = (value) => {
    sum += value;
    return pure(undefined);
  };
  run(interpret(Emit, range(0, n), { emit }), options);
  return sum;
}
