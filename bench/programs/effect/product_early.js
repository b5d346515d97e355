import { Effect } from "effect";
import { descending } from "../shared.js";

// The error channel is Effect's way to leave early.
const product = Effect.fnUntraced(function* (list) {
  if (list === null) return 1;
  if (list.head === 0) return yield* Effect.fail(0);
  return list.head * (yield* product(list.tail));
});

const sumProducts = Effect.fnUntraced(function* (n, list) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += yield* Effect.catch(product(list), Effect.succeed);
  return sum;
});

export default (n) => Effect.runSync(sumProducts(n, descending(1000)));
