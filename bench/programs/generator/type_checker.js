import { fn, pure, run, runContext, runError, runWriter } from "eff-vm";
import { terms } from "../inputs.js";
import { infer, Mistake, Types, Warnings } from "./type_checker/infer.js";

const countMistakes = fn(function* (n) {
  let mistakes = 0;
  for (let i = 0; i < n; i++) {
    const type = yield* Mistake.catch(infer(terms[i % terms.length]), () => pure(null));
    if (type === null) mistakes++;
  }
  return mistakes;
});

export default function main(n, options) {
  const { value, output } = run(
    runWriter(Warnings, runError(Mistake, runContext(Types, countMistakes(n)))),
    options,
  );
  return value.value + output.length;
}
