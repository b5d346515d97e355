import { hashTriple, MODULUS } from "../shared.js";

export default function triples(n) {
  let sum = 0;
  for (let a = n; a >= 1; a--) {
    for (let b = a - 1; b >= 1; b--) {
      for (let c = b - 1; c >= 1; c--) {
        if (a + b + c === n) sum = (sum + hashTriple(a, b, c)) % MODULUS;
      }
    }
  }
  return sum;
}
