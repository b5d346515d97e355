/* The error for each way in which a program can break the kernel's rules. */
import type { Fault } from "../kernel/hooks.js";
import { CLAUSE, segment } from "../kernel/segments.js";
import { DeadClauseError, notAnEff, operationName } from "./errors.js";
import { withMoreFrames } from "./stack-text.js";
import { throughMark } from "./trail.js";
import { unhandledOperation } from "./unhandled.js";

const GIVERS = { flatMap: "flatMap's function", exit: "an exit handler", control: "h.control's function" };

const FRAMES_OF_OUR_OWN = 6;

export function errorFor(fault: Fault): unknown {
  return withMoreFrames(FRAMES_OF_OUR_OWN, () => newError(fault));
}

function newError(fault: Fault & { args?: unknown[] }): unknown {
  switch (fault.kind) {
    case "unhandled":
      return unhandledOperation(fault.operation, fault.top, fault.args);
    case "result":
      return notAnEff(fault.value, `The result of ${GIVERS[fault.of]}`);
    case "clauseResult": {
      const { operation, top, value } = fault;
      const error = notAnEff(value, `The result of the clause for ${operationName(operation)}`);
      return throughMark(error, segment(CLAUSE, top, operation));
    }
    case "deadClause":
      return new DeadClauseError(
        `h.${fault.primitive} of ${operationName(fault.h.operation)} is dead: its clause ` +
          `${fault.hasEnded ? "has ended" : "was resumed outside its handler"}. Use h only inside its clause.`,
      );
    case "abortLostItsTarget":
      return new DeadClauseError(
        "A finalizer was resumed outside its abort or discard, which now has nowhere to go on to. " +
          "Resume it under the handler that was being left.",
      );
  }
}
