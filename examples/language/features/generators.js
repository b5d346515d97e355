// A generator is the rest of a computation. `next` does not change it, so each branch of `amb` can read its own.
import { coroutine, pure, runCoroutine } from "eff-vm";
import { analyseBody } from "../analyse.js";
import { ifHandled } from "../errors.js";
import { primitive, toList } from "../values.js";

const Yield = coroutine("Yield");
const generator = (rest) => ({ type: "generator", rest });

export const primitives = [
  primitive("yield", ["any"], ([value], at) =>
    ifHandled(Yield, Yield.yield(value), "yield outside a generator", at),
  ),
  primitive("next", ["generator"], ([{ rest }]) =>
    runCoroutine(Yield, rest).map(({ done, value, resume }) =>
      done ? null : toList([value, generator(resume(null))]),
    ),
  ),
];

export const forms = {
  generator: {
    usage: "(generator body…)",
    min: 1,
    analyse(nodes) {
      const body = analyseBody(nodes);
      return (scope) => pure(generator(body(scope)));
    },
  },
};
