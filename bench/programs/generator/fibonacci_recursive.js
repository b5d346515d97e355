import { fn, run } from "eff-vm";

const fibonacci = fn(function* (n) {
  if (n < 2) return n;
  return (yield* fibonacci(n - 1)) + (yield* fibonacci(n - 2));
});

export default (n, options) => run(fibonacci(n), options);
