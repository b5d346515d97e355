import { coroutine, fn, toIterator } from "eff-vm";
import { MODULUS } from "../shared.js";

const Numbers = coroutine("Numbers");

const count = fn(function* (n) {
  for (let i = 0; i < n; i++) yield* Numbers.yield(i);
});

export default (n) => {
  let total = 0;
  for (const i of toIterator(Numbers, count(n))) total = (total + i) % MODULUS;
  return total;
};
