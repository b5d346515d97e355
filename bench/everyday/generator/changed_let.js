import { fn, reader, run, runReader } from "eff-vm";
import { basket, MODULUS } from "../shared.js";

const Rate = reader("Rate");

const price = fn(function* (items, extra) {
  let total = extra;
  items.forEach((item) => (total += item));
  const rate = yield* Rate.ask();
  return total * rate;
});

const sumOfPrices = fn(function* (n) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum = (sum + (yield* price(basket, i % 10))) % MODULUS;
  return sum;
});

export default (n) => run(runReader(Rate, 3, sumOfPrices(n)));
