import { effect, handle, lazy, pure, run } from "eff-vm";
import { descending } from "../shared.js";

const Early = effect("Early", ["done"]);

// `lazy` keeps the recursion on the machine's stack, so that the list may be of any length.
function product(list) {
  if (list === null) return pure(1);
  if (list.head === 0) return Early.done(0);
  return lazy(() => product(list.tail)).map((rest) => list.head * rest);
}

const runEarly = (body) => handle(Early, body, { done: (h, value) => h.abort(value) });

const sumProducts = (n, list, sum) =>
  n === 0 ? pure(sum) : runEarly(product(list)).flatMap((value) => sumProducts(n - 1, list, sum + value));

export default (n, options) => run(sumProducts(n, descending(1000), 0), options);
