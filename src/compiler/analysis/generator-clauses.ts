/* Recognises a clause that only makes a `gen`, and would mean the same as an `fn`. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Surroundings } from "./definitions.js";
import { barePath, holds, isAboutTheCall, isPlainFunction, soleResultOf } from "./functions.js";
import { fitsInOperands } from "../syntax.js";

export interface ClauseGenerator {
  /** The `gen` that it is given to. */
  readonly maker: t.CallExpression["callee"];
  readonly node: t.FunctionExpression;
  /** Those of the clause, without an `h` that is not used. */
  readonly parameters: t.FunctionParameter[];
  readonly takesH: boolean;
}

/** The generator of `(x) => gen(function* () { … })`, if it can take the `parameters` of the clause as its own. */
export function soleGeneratorOf(
  clause: NodePath<t.Function>,
  parameters: readonly t.FunctionParameter[],
  { makers, isRefused }: Surroundings,
): Pick<ClauseGenerator, "maker" | "node"> | null {
  const call = isPlainFunction(clause) ? soleResultOf(clause) : undefined;
  if (!call?.isCallExpression() || call.node.arguments.length !== 1) return null;
  const generator = barePath(call.get("arguments")[0]);
  if (!generator.isFunctionExpression({ generator: true, async: false })) return null;
  const { node, scope } = generator;
  // A parameter of the clause is shared by all resumptions, and one of the generator is not. So it must never change.
  const canMove = (param: t.Node): boolean =>
    t.isIdentifier(param) &&
    !!clause.scope.getOwnBinding(param.name)?.constant &&
    !scope.hasOwnBinding(param.name);
  const isSame =
    !node.id &&
    node.params.length === 0 &&
    fitsInOperands(parameters) &&
    parameters.every(canMove) &&
    !holds(node, isAboutTheCall);
  const maker = call.node.callee;
  return isSame && !isRefused(node) && makers.of(maker, call.scope)?.name === "gen" ? { maker, node } : null;
}
