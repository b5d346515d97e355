import { descending } from "../shared.js";

// Not an Error, whose stack trace would be most of the cost.
const ZERO = Symbol("zero");

function product(list) {
  if (list === null) return 1;
  if (list.head === 0) throw ZERO;
  return list.head * product(list.tail);
}

export default function productEarly(n) {
  const list = descending(1000);
  let sum = 0;
  for (let i = 0; i < n; i++) {
    try {
      sum += product(list);
    } catch (thrown) {
      if (thrown !== ZERO) throw thrown;
    }
  }
  return sum;
}
