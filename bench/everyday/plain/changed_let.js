import { basket, MODULUS } from "../shared.js";

function price(items, extra, config) {
  let total = extra;
  items.forEach((item) => (total += item));
  return total * config.rate;
}

export default (n) => {
  const config = { rate: 3 };
  let sum = 0;
  for (let i = 0; i < n; i++) sum = (sum + price(basket, i % 10, config)) % MODULUS;
  return sum;
};
