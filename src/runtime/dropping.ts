/* The warning about an `Eff` that is made and never run. Code compiled with warnings shows it what its statements drop. */
import { Computation } from "../machine/kernel/computation.js";
import { isSend } from "../machine/steps.js";
import { warn } from "../machine/diagnostics/warnings.js";
import { markOf } from "../native/marks.js";

/** What a statement has passed to a function. If a later one gets it back, that one has not made it. */
const handed = /* @__PURE__ */ new WeakSet<object>();

/** By these names, a collection gives what it already had. */
const TAKING = ["pop", "shift", "at", "get", "find", "findLast"];

/** An `Eff`, or the generator object of a function that may run effects. */
function isRunnable(value: unknown): value is object {
  try {
    return value instanceof Computation || markOf(value) !== undefined;
  } catch {
    // A proxy may refuse to be looked at.
    return false;
  }
}

export function handedOver<A>(argument: A): A {
  if (isRunnable(argument)) handed.add(argument);
  return argument;
}

/** `result` is what a call of something named `callee` gave. `advice` suits the kind of function that it stands in. */
export function dropped<A>(result: A, where: string, callee: string, advice: keyof typeof ADVICE): A {
  if (!isRunnable(result) || handed.has(result)) return result;
  const name = result instanceof Computation ? isSend(result) && result.a.name : markOf(result)?.of.name;
  if (TAKING.includes(callee) && name !== callee) return result;
  if (result instanceof Computation) warnAt(where, `${result} is made here and never run.`, advice);
  else {
    const problem = `The generator ${name ? `${name} ` : ""}is called here and never run.`;
    warnAt(where, problem, advice === "body" || advice === "callback" ? advice : "generator");
  }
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
  generator: "Call it with yield*, from a function* that is given to gen or run by one.",
  top: "Give it to run.",
};

function warnAt(where: string, problem: string, advice: keyof typeof ADVICE): void {
  if (warned.has(where)) return;
  warned.add(where);
  warn(`${problem} ${ADVICE[advice]}`, `\n    at ${where}`);
}

const warned = /* @__PURE__ */ new Set<string>();
