/* In code for a debugger, a step has the user's `this` and the user's name. A bound function adds no frame to the stack. */
import { sourceName } from "../machine/compiled-frames.js";
import { Computation, type Step } from "../machine/kernel/computation.js";
import { withBoxes } from "./boxes.js";

export function bound(step: Step, self: unknown): Step {
  const name = sourceName(step);
  return withName((step.name === name ? step : withName(step, name)).bind(self), name);
}

function withName(step: Step, name: string): Step {
  return Object.defineProperty(step, "name", { value: name });
}

/** Like `variadic`. */
export function bindingFn(step: Step, hasBoxes: boolean): (...args: unknown[]) => Computation {
  return function (this: unknown, ...args) {
    const own = bound(step, this);
    return new Computation(hasBoxes ? withBoxes(own) : own, this, args);
  };
}
