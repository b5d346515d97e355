/*
 * `eff-vm/runtime/v1`: all that compiled code calls. It is not for people, but code that a released compiler has
 * emitted must keep running, so nothing here may change its meaning. That includes the shape of a computation
 * (`step`, `a`, `b`, `c`), the parameters of a step, the numbers of the signals, and the fields of boxes and cursors.
 */
export * from "./helpers.js";

// A user's compiled code imports this entry, so a `OneShotError` need not advise loading the compiler.
Reflect.set(globalThis, Symbol.for("eff-vm.compiler"), true);
