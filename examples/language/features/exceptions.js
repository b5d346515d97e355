import { recover } from "eff-vm";
import { analyse, analyseProcedure, itemsOf, malformed } from "../analyse.js";
import { asCaught, calls } from "../calls.js";
import { Exception, fail } from "../errors.js";
import { apply, primitive, toList } from "../values.js";

export const primitives = [
  primitive("throw", ["any"], ([value], at) => fail(value, at)),
  primitive("stack-trace", [], () => calls.map((all) => toList(all.map(({ name }) => name)))),
];

export const forms = {
  try: {
    usage: "(try expression (catch name body…))",
    min: 2,
    max: 2,
    analyse([node, clause]) {
      const body = analyse(node);
      const [keyword, name, ...nodes] = itemsOf(clause, "(catch name body…)", 3);
      if (keyword.name !== "catch") throw malformed("(catch name body…)", clause);
      const catcher = analyseProcedure("catch", [name], nodes);
      return (scope) =>
        recover(Exception, asCaught(body(scope)), ({ value }) => apply(catcher(scope), [value], clause));
    },
  },
};
