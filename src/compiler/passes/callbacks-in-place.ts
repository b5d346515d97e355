/*
 * Decides which callbacks of `map` and `flatMap` become blocks of their direct clause.
 *
 * It applies to the callback with whose call the clause ends, and then to the one with which that ends, if their names would
 * mean the same in a block. The clause then allocates no closure.
 */
import * as t from "@babel/types";
import { holds, parametersOf } from "../analysis/functions.js";
import type { Pass } from "./pass.js";

export const callbacksInPlace: Pass = {
  name: "callbacks in place",
  overClause({ last }) {
    for (
      let tail = last;
      tail?.kind === "chain" && fitsInBlock(tail.callback.node);
      tail = tail.callback.last
    )
      tail.isInPlace = true;
  },
};

function fitsInBlock(callback: t.Function): boolean {
  const parameters = parametersOf(callback);
  const isPlain = (param: t.Node): boolean => t.isIdentifier(param) && param.name !== "let";
  const needsFunction = (node: t.Node): boolean =>
    t.isVariableDeclaration(node, { kind: "var" }) || t.isFunctionDeclaration(node) || t.isDirective(node);
  return (
    parameters.length <= 1 &&
    parameters.every(isPlain) &&
    !callback.typeParameters &&
    !holds(callback.body, needsFunction)
  );
}
