import { fn, NonDet, run, runNonDetAll, runState, state } from "eff-vm";
import { COLOURS, fits } from "../inputs.js";

const Tries = state("Tries");

const colourMap = fn(function* (regions) {
  let colours = null;
  for (let region = 0; region < regions; region++) {
    const colour = yield* NonDet.choose(COLOURS);
    yield* Tries.modify((tries) => tries + 1);
    yield* NonDet.guard(fits(colour, colours));
    colours = { head: colour, tail: colours };
  }
  return colours.head;
});

export default function main(n, options) {
  const { value, state: tries } = run(runState(Tries, 0, runNonDetAll(colourMap(n))), options);
  return value.length + tries;
}
