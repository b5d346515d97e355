import { fn, handleWith, run, runNonDetAll } from "eff-vm";
import { formulas } from "../inputs.js";
import { formula, Input } from "./parser/grammar.js";

const reading = (text, body) =>
  handleWith(Input, 0, body, {
    next: fn(function* (h) {
      const position = yield* h.get();
      yield* h.set(position + 1);
      return text.charAt(position);
    }),
  });

// Input is handled inside NonDet, so that each branch has its own position.
const sumReadings = fn(function* (n) {
  let total = 0;
  for (let i = 0; i < n; i++) {
    const values = yield* runNonDetAll(reading(formulas[i % formulas.length], formula));
    total += values.reduce((a, b) => a + b, 0);
  }
  return total;
});

export default (n, options) => run(sumReadings(n), options);
