import { fn, gen, run } from "eff-vm";
import { callCC, newPrompt, reset } from "eff-vm/control";
import { basket } from "../shared.js";

const p = newPrompt();

const firstAbove = (limit) =>
  callCC(p, (exit) =>
    gen(function* () {
      for (const item of basket) if (item > limit) yield* exit(item);
      return 0;
    }),
  );

const sumOfFirsts = fn(function* (n) {
  let total = 0;
  for (let i = 0; i < n; i++) total += yield* firstAbove(i % 5);
  return total;
});

export default (n) => run(reset(p, sumOfFirsts(n)));
