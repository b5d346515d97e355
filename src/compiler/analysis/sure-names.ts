import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";

export type IsSure = (name: NodePath) => boolean;

/**
 * Tells whether a name surely means what Babel's scopes say. They know nothing of `with`, `eval`, enums, the parts of a
 * namespace, or the functions that sloppy code lifts out of their blocks.
 */
export function sureNamesIn(file: t.File): IsSure {
  const declarations = new Map<string, t.Node[]>();
  let hasEval = false;
  t.traverseFast(file, (node) => {
    hasEval ||= t.isIdentifier(node, { name: "eval" });
    if ((t.isFunctionDeclaration(node) || t.isTSEnumDeclaration(node)) && node.id)
      declarations.set(node.id.name, [...(declarations.get(node.id.name) ?? []), node]);
  });
  return (path) => {
    const { node, scope } = path;
    if (!t.isIdentifier(node) || hasEval) return false;
    const own = scope.getBinding(node.name)?.path.node;
    const hasRival = declarations.get(node.name)?.some((declaration) => declaration !== own);
    return !hasRival && !path.findParent((each) => each.isWithStatement() || each.isTSModuleBlock());
  };
}
