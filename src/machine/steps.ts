/*
 * The steps that the rest of the library uses where a shortcut stands in for the kernel's own. A build that takes
 * kernel-steps.ts in place of this module has no shortcuts: see scripts/check-kernel.js.
 */
export { chainStep as flatMapStep } from "./shortcuts/chained-binds.js";
export { callableDirectly, shareRoute } from "./shortcuts/direct-calls.js";
export { isAboutToDrop } from "./shortcuts/free-aborts.js";
export { handleInPlace as handleStep, mayRunAbove as mayRun } from "./shortcuts/loops-in-place.js";
export { pausingAt } from "./shortcuts/pausing-in-place.js";
export { resumeInPlace as resumeStep } from "./shortcuts/returning-in-place.js";
export { argumentsSent, isSend, sender } from "./shortcuts/sends-by-arity.js";
export { answerInPlace } from "./shortcuts/yielding-in-place.js";
