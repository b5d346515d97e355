import { NonDet, runNonDetAll, runNonDetFirst, pure } from "eff-vm";
import { analyse, analyseBody } from "../analyse.js";
import { fail, ifHandled } from "../errors.js";
import { primitive, toList } from "../values.js";

const inSearch = (name, operation, at) =>
  ifHandled(NonDet, operation, `${name} outside all-of or first-of`, at);

export const primitives = [
  primitive("require", ["any"], ([test], at) =>
    inSearch("require", NonDet.guard(test !== false), at).map(() => null),
  ),
];

export const forms = {
  amb: {
    usage: "(amb expression…)",
    min: 0,
    analyse(nodes, at) {
      const choice = inSearch("amb", NonDet.choose(nodes.map(analyse)), at);
      return (scope) => choice.flatMap((branch) => branch(scope));
    },
  },
  "all-of": {
    usage: "(all-of body…)",
    min: 1,
    analyse(nodes) {
      const body = analyseBody(nodes);
      return (scope) => runNonDetAll(body(scope)).map(toList);
    },
  },
  "first-of": {
    usage: "(first-of body…)",
    min: 1,
    analyse(nodes, at) {
      const body = analyseBody(nodes);
      return (scope) =>
        runNonDetFirst(body(scope)).flatMap(({ ok, value }) =>
          ok ? pure(value) : fail("first-of found nothing", at),
        );
    },
  },
};
