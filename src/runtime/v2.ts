/*
 * `eff-vm/runtime/v2`: all of v1, under the same promise, and what direct calls need. The promise here also covers the
 * fields of a `Direct`, the parameters of a direct clause, an operation's `index`, and a prompt's `kept` and
 * `subject.directClauses`.
 */
export * from "./direct-helpers.js";

// As in v1.
Reflect.set(globalThis, Symbol.for("eff-vm.compiler"), true);
