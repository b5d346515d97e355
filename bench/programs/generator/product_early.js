import { effect, fn, handle, run } from "eff-vm";
import { descending } from "../shared.js";

const Early = effect("Early", ["done"]);

const product = fn(function* (list) {
  if (list === null) return 1;
  if (list.head === 0) return yield* Early.done(0);
  return list.head * (yield* product(list.tail));
});

const runEarly = (body) => handle(Early, body, { done: (h, value) => h.abort(value) });

const sumProducts = fn(function* (n, list) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += yield* runEarly(product(list));
  return sum;
});

export default (n, options) => run(sumProducts(n, descending(1000)), options);
