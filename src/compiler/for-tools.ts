/* The compiler as this package's own tools load it, with what is no part of eff-vm/compiler. */
export * from "./index.js";
export { mendStripped } from "./as-tsc/index.js";
export { keepConstants } from "./instrumented-constants.js";
export { addProbes } from "./probes.js";
export { restoreNames, restoreVariables } from "./restore-names.js";
