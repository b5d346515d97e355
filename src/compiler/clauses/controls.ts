/* Emits an `h.control` or `h.control0` of a direct clause, in the way that the passes have chosen for its body. */
import * as t from "@babel/types";
import { parametersOf } from "../analysis/functions.js";
import type { Control } from "../analysis/tails.js";
import { wantedAsStep } from "../analysis/uses.js";
import type { Helper, Names } from "../names.js";
import { arrowLike, bare, placed } from "../syntax.js";

type Copy = (node: t.Expression) => t.Expression;

/** The helper to call, and what it takes after the operation. */
export function controlCall(
  control: Control,
  copy: Copy,
  names: Names,
): { helper: Helper; operands: t.Expression[] } {
  const { keepsPrompt, packing, isHandedOut, takesSlice, runsBeforeCapture } = control.body;
  const keeps = t.booleanLiteral(keepsPrompt);
  if (isHandedOut && packing) {
    const pack = arrowLike(packing.function, parametersOf(packing.function), packing.data);
    return { helper: "handOut", operands: [inPlaceOfBody(pack, control), keeps] };
  }
  if (takesSlice) {
    const step = stepOf(control, copy, names);
    return runsBeforeCapture
      ? { helper: "controlStepOnce", operands: [step] }
      : { helper: "controlStep", operands: [step, keeps] };
  }
  const helper = runsBeforeCapture ? "controlOnce" : keepsPrompt ? "control" : "control0";
  return { helper, operands: [copy(control.argument)] };
}

function stepOf(control: Control, copy: Copy, names: Names): t.Expression {
  const { name, passingOn } = control.body;
  if (!passingOn) return name ? names.stepOf(name) : wantedAsStep(copy(bare(control.argument)));
  const { callee, arguments: args } = passingOn.call;
  t.assertExpression(callee);
  const context = [names.local("top"), names.stackRoom];
  const call = placed(t.callExpression(names.stepOf(callee), [...context, ...args]), passingOn.call);
  const step = arrowLike(passingOn.function, [...context, ...parametersOf(passingOn.function)], call);
  return inPlaceOfBody(step, control);
}

/** The name of a body is still read, so that it still fails if its constant has not been set. */
function inPlaceOfBody(replacement: t.Expression, { body: { name } }: Control): t.Expression {
  return name ? t.sequenceExpression([name, replacement]) : replacement;
}
