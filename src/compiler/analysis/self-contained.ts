import * as t from "@babel/types";
import { analyse } from "../babel.js";

/** The plain functions that use no variable from outside. One of these may be sent as text to run elsewhere. */
export function selfContainedFunctions(file: t.File): Set<t.Node> {
  const found = new Set<t.Node>();
  analyse(file).traverse({
    Function({ node }) {
      if (!node.generator) found.add(node);
    },
    "ThisExpression|Super"(path) {
      // An arrow takes `this` from outside, and a method may reach by it the generators of its class.
      let user = path.getFunctionParent();
      for (; user?.isArrowFunctionExpression(); user = user.getFunctionParent()) found.delete(user.node);
      const members = user && t.isClassBody(user.parent) ? user.parent.body : [];
      if (user && members.some((member) => t.isFunction(member) && member.generator)) found.delete(user.node);
    },
    Identifier(path) {
      const binding = path.isReferencedIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
      if (binding === undefined) return;
      for (let { scope } = path; scope && scope !== binding.scope; scope = scope.parent)
        if (scope.block !== binding.path.node) found.delete(scope.block);
    },
  });
  return found;
}
