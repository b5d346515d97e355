import { formulas } from "../inputs.js";
import { formula } from "./parser/grammar.js";

export default function main(n) {
  let total = 0;
  for (let i = 0; i < n; i++) formula(formulas[i % formulas.length], (value) => (total += value));
  return total;
}
