import { Effect } from "effect";

const fibonacci = Effect.fnUntraced(function* (n) {
  if (n < 2) return n;
  return (yield* fibonacci(n - 1)) + (yield* fibonacci(n - 2));
});

export default (n) => Effect.runSync(fibonacci(n));
