/* Finds the new objects that a body passes on or returns, for runtime/provenance.ts. */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { traverse } from "../babel.js";
import type { Body } from "./bodies.js";
import { barePath, bindingOf, child, children } from "./factories.js";
import { operandOf } from "./functions.js";
import { isOnlyReturned, madeIn, madeInResult, type Made } from "./made.js";

export interface Passed extends Made {
  /** What a warning calls it. A result has no name. */
  readonly name: string;
  readonly place: t.Node;
}

/** By body, and then by expression. It reads other functions, so none may have been rewritten yet. */
export function findPassed(
  file: t.File,
  bodies: readonly Body[],
  variables: ReadonlyMap<Binding, Made>,
): Map<t.Node, Map<t.Node, Passed>> {
  const found = new Map<t.Node, Map<t.Node, Passed>>(bodies.map(({ node }) => [node, new Map()]));
  const bodyOf = (path: NodePath): NodePath | null => {
    const owner = path.getFunctionParent();
    return owner && found.has(owner.node) ? owner : null;
  };
  const note = (body: NodePath, { node }: NodePath, made: Made, name: string, place = node): void => {
    const objects = made.objects.filter((path) => !isOnlyReturned(path));
    if (objects.length + made.closures.length > 0)
      found.get(body.node)?.set(node, { ...made, objects, name, place });
  };
  traverse(file, {
    ReturnStatement(statement) {
      const body = bodyOf(statement);
      if (!body || !statement.node.argument) return;
      const result = barePath(child(statement, "argument"));
      note(body, result, madeInResult(result, body), "");
    },
    YieldExpression(site) {
      const [call, body] = [operandOf(site), bodyOf(site)];
      if (!call?.isCallExpression() || !body) return;
      const callee = barePath(child(call, "callee"));
      const receiver = callee.isMemberExpression() ? [child(callee, "object")] : [];
      for (const given of [...receiver, ...children(call, "arguments")].map(barePath)) {
        const binding = bindingOf(given);
        const made = binding && variables.get(binding);
        if (!binding) note(body, given, madeIn(given), "the object that is made here");
        // Only a tail call leaves no frame to hold the variable.
        else if (made && site.getStatementParent()?.isReturnStatement())
          note(body, given, { ...made, closures: [] }, binding.identifier.name, binding.identifier);
      }
    },
  });
  return found;
}
