/* What a computation looks like in `console.log` and in a template: the call that made it. */
import { sourceName } from "../compiled-frames.js";
import { flatMapStep, handleStep, resumeStep, argumentsSent } from "../steps.js";
import { mapStep, returnStep, Computation, type Step } from "../kernel/computation.js";
import { describe, operationName } from "./errors.js";
import { calledStep, viaLoopStep } from "./stepping.js";

/** `levels` bounds a long chain of `flatMap`s, and computations that are arguments of one another. */
export function callOf(m: Computation, levels = 3): string {
  if (levels === 0) return "…";
  const { step, a, b, c } = m;
  if (step === viaLoopStep) return callOf(a, levels);
  const call = (name: string, args: unknown[]): string =>
    `${name}(${args.map((argument) => brief(argument, levels)).join(", ")})`;
  const sent = argumentsSent(m);
  if (sent !== null) return call(operationName(a), sent);
  if (step === returnStep) return call("pure", a === undefined ? [] : [a]);
  if (step === calledStep) return call(b, c === undefined ? [] : [c]);
  const name = nameOf(step);
  if (step === mapStep || step === flatMapStep) return `${callOf(a, levels - 1)}.${name}(…)`;
  return `${name === "generator" ? a.name || (c ? "fn" : "gen") : name || "fn"}(…)`;
}

/** A shortcut goes by the name of the step that it stands for. */
function nameOf(step: Step): string {
  if (step === flatMapStep) return "flatMap";
  if (step === handleStep) return "handle";
  return step === resumeStep ? "resume" : sourceName(step).replace(/Step$/, "");
}

function brief(value: unknown, levels: number): string {
  if (value instanceof Computation) return callOf(value, levels - 1);
  if (Array.isArray(value) && levels > 1 && value.length <= 8)
    return `[${value.map((item) => brief(item, levels - 1)).join(", ")}]`;
  return Object(value) === value ? "…" : describe(value);
}
