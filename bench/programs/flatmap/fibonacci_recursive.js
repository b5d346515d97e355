import { pure, run } from "eff-vm";

const fibonacci = (n) =>
  n < 2 ? pure(n) : fibonacci(n - 1).flatMap((a) => fibonacci(n - 2).map((b) => a + b));

export default (n, options) => run(fibonacci(n), options);
