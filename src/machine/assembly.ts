/* Puts the machine together, as the package loads: it gives the kernel its hooks, and its two classes their methods. */
import { continuation } from "./continuation.js";
import { errorFor } from "./diagnostics/faults.js";
import { replacing, throughFrames, throughMark } from "./diagnostics/trail.js";
import { lastCapture } from "./diagnostics/unhandled.js";
import { Computation } from "./kernel/computation.js";
import { Controls } from "./kernel/handlers.js";
import { hooks, type Hooks } from "./kernel/hooks.js";
import { ControlsMethods, EffMethods } from "./methods.js";

Object.assign(hooks, {
  errorFor,
  continuationOf: continuation,
  onWideCapture: (slice) => void (lastCapture.slice = slice),
  onThrowPastFrames: throughFrames,
  onThrowPastMark: throughMark,
  onReplacedError: replacing,
} satisfies Partial<Hooks>);

addMethods(Computation.prototype, EffMethods.prototype);
addMethods(Controls.prototype, ControlsMethods.prototype);

function addMethods(target: object, methods: object): void {
  const descriptors = Object.getOwnPropertyDescriptors(methods);
  Reflect.deleteProperty(descriptors, "constructor");
  Object.defineProperties(target, descriptors);
}
