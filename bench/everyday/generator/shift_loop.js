import { fn, run } from "eff-vm";
import { newPrompt, reset, shift } from "eff-vm/control";

const p = newPrompt();

const countOdd = fn(function* (n) {
  let odd = 0;
  for (let i = 0; i < n; i++) odd += yield* shift(p, (k) => k(i % 2));
  return odd;
});

export default (n) => run(reset(p, countOdd(n)));
