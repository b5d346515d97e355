import { MODULUS } from "../shared.js";

function* count(n) {
  for (let i = 0; i < n; i++) yield i;
}

export default (n) => {
  let total = 0;
  for (const i of count(n)) total = (total + i) % MODULUS;
  return total;
};
