/* What steps.ts is in a build with the kernel alone. */
import { isDueToMeasure, measureDepth } from "./diagnostics/depth.js";
import { Computation } from "./kernel/computation.js";
import { sendStep } from "./kernel/primitives.js";
import { registers, SUSPENDED } from "./kernel/suspension.js";
import type * as steps from "./steps.js";

export { flatMapStep } from "./kernel/computation.js";
export { handleStep, resumeStep } from "./kernel/primitives.js";

export const sender: typeof steps.sender =
  (operation) =>
  (...args) =>
    new Computation(sendStep, operation, args);

export const isSend: typeof steps.isSend = ({ step }) => step === sendStep;
export const argumentsSent: typeof steps.argumentsSent = ({ step, b }) => (step === sendStep ? b : null);

export const mayRun: typeof steps.mayRun = (top, step) => {
  if (isDueToMeasure()) measureDepth(top, step, registers.a);
  return true;
};

export const callableDirectly: typeof steps.callableDirectly = (f) => f;
export const shareRoute: typeof steps.shareRoute = () => {};
export const isAboutToDrop: typeof steps.isAboutToDrop = () => false;
export const answerInPlace: typeof steps.answerInPlace = () => SUSPENDED;
export const pausingAt: typeof steps.pausingAt = (handler) => handler;
