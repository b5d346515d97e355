/* The warning about an `Eff` that is made and never run. Code compiled with warnings shows it what its statements drop. */
import { Computation } from "../machine/kernel/computation.js";
import { isSend } from "../machine/steps.js";
import { warn } from "../machine/diagnostics/warnings.js";

/** What a statement has passed to a function. If a later one gets it back, that one has not made it. */
const handed = /* @__PURE__ */ new WeakSet<Computation>();

/** By these names, a collection gives what it already had. */
const TAKING = ["pop", "shift", "at", "get", "find", "findLast"];

function isEff(value: unknown): value is Computation {
  try {
    return value instanceof Computation;
  } catch {
    // A proxy may refuse to be looked at.
    return false;
  }
}

export function handedOver<A>(argument: A): A {
  if (isEff(argument)) handed.add(argument);
  return argument;
}

/** `result` is what a call of something named `callee` gave. `advice` suits the kind of function that it stands in. */
export function dropped<A>(result: A, where: string, callee: string, advice: keyof typeof ADVICE): A {
  if (
    isEff(result) &&
    !handed.has(result) &&
    (!TAKING.includes(callee) || (isSend(result) && result.a.name === callee))
  )
    warnAt(where, `${result} is made here and never run.`, advice);
  return result;
}

/** `body` is a `function*` that is given to an array's method, which will not run it. */
export function droppedGenerator<A>(body: A, where: string): A {
  warnAt(where, "An array's method calls this function*, and never runs it.", "callback");
  return body;
}

const ADVICE = {
  body: "Put yield* before it.",
  callback:
    "Use a for…of loop, with yield* before each call. If f gives an Eff, yield* forEach(items, f) from eff-vm will also do.",
  function: "Return it, or join it to the rest with flatMap.",
  top: "Give it to run.",
};

function warnAt(where: string, problem: string, advice: keyof typeof ADVICE): void {
  if (warned.has(where)) return;
  warned.add(where);
  warn(`${problem} ${ADVICE[advice]}`, `\n    at ${where}`);
}

const warned = /* @__PURE__ */ new Set<string>();
