/* What a computation looks like in `console.log`, in a template and in a message: the call that made it. */
import { sourceName } from "../compiled-frames.js";
import { flatMapStep, handleStep, resumeStep, argumentsSent } from "../steps.js";
import { mapStep, returnStep, Computation, type Operand, type Step } from "../kernel/computation.js";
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

const MAX_ITEMS = 8;
const MAX_STRING = 100;
const MAX_ARGUMENTS = 300;

/** The arguments of a send, for a message. They may be anything at all, so this is short, and never throws. */
export function argumentList(args: unknown[]): string {
  try {
    return `(${clipped(args.map((argument) => brief(argument, 3, true)).join(", "), MAX_ARGUMENTS)})`;
  } catch {
    // Merely to look at a proxy can throw.
    return "(…)";
  }
}

function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** It runs no getter. */
function brief(value: Operand, levels: number, showsFields?: boolean): string {
  if (value instanceof Computation) return callOf(value, levels - 1);
  if (Object(value) !== value)
    return describe(typeof value === "string" ? clipped(value, MAX_STRING) : value);
  if (levels < 2) return "…";
  const field = (key: PropertyKey): string => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    return property?.get ? "…" : brief(property?.value, levels - 1, showsFields);
  };
  if (Array.isArray(value))
    return value.length > MAX_ITEMS
      ? "…"
      : `[${Array.from({ length: value.length }, (_, i) => field(i)).join(", ")}]`;
  if (!showsFields || ArrayBuffer.isView(value)) return "…";
  const fields = (value instanceof Error ? ["message"] : Object.keys(value))
    .slice(0, MAX_ITEMS + 1)
    .map((key, i) => (i < MAX_ITEMS ? `${key}: ${field(key)}` : "…"))
    .join(", ");
  return fields ? `{ ${fields} }` : "…";
}
