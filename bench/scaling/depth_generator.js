import { fn, run } from "eff-vm";

const depth = fn(function* (n) {
  return n === 0 ? 0 : 1 + (yield* depth(n - 1));
});

export default (n) => run(depth(n));
