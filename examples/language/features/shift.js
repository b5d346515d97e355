import { effect, handle } from "eff-vm";
import { analyseBody, analyseProcedure } from "../analyse.js";
import { ifHandled } from "../errors.js";
import { apply, continuation } from "../values.js";

const Shift = effect("Shift", ["shift"]);

// `h.control` alone is shift0. The second `reset` makes it shift.
const reset = (body) =>
  handle(Shift, body, {
    shift: (h, receiver, at) => h.control((k) => reset(apply(receiver, [continuation(k)], at))),
  });

export const forms = {
  reset: {
    usage: "(reset body…)",
    min: 1,
    analyse(nodes) {
      const body = analyseBody(nodes);
      return (scope) => reset(body(scope));
    },
  },
  shift: {
    usage: "(shift name body…)",
    min: 2,
    analyse([name, ...nodes], at) {
      const receiver = analyseProcedure("shift", [name], nodes);
      return (scope) => ifHandled(Shift, Shift.shift(receiver(scope), at), "shift outside a reset", at);
    },
  },
};
