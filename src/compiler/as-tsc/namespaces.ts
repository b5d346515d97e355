/* In one block of a namespace, esbuild reads another block's `export let n` as `N.n`, but assigns to a plain `n`. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { roleOf } from "../analysis/occurrences.js";
import { analyse } from "../babel.js";
import { replacing, type Edit } from "../splice.js";
import { startOf } from "../syntax.js";
import type { Stripped } from "./stripped.js";

export function namespaceAssignments({ file, written }: Stripped): Edit[] {
  const exported = exportedVariables(written());
  const edits: Edit[] = [];
  analyse(file).traverse({
    Identifier(use) {
      if (roleOf(use) !== "write") return;
      const { name } = use.node;
      const declaredIn = use.scope.getBinding(name)?.scope;
      for (let { scope } = use; scope && scope !== declaredIn; scope = scope.parent) {
        const block = blockOf(scope.path);
        if (!block || !exported.has(`${block.namespace}.${name}`)) continue;
        const isShorthand = t.isObjectProperty((use.key === "left" ? use.parentPath : use).parent, {
          shorthand: true,
        });
        const at = startOf(use.node);
        return void edits.push(replacing(at, at, `${isShorthand ? `${name}: ` : ""}${block.parameter}.`));
      }
    },
  });
  return edits;
}

/** Each is `namespace.variable`. */
function exportedVariables(written: t.File): Set<string> {
  const exported = new Set<string>();
  t.traverseFast(written, (node) => {
    if (!t.isTSModuleDeclaration(node) || !t.isIdentifier(node.id) || !t.isTSModuleBlock(node.body)) return;
    for (const each of node.body.body) {
      if (!t.isExportNamedDeclaration(each) || !t.isVariableDeclaration(each.declaration)) continue;
      for (const name of Object.keys(t.getBindingIdentifiers(each.declaration)))
        exported.add(`${node.id.name}.${name}`);
    }
  });
  return exported;
}

/** esbuild writes a block of `N` as `((N2) => {…})(N || (N = {}))`, and an inner one with `N = Outer.N || (…)`. */
function blockOf({ node, key, parent }: NodePath): { namespace: string; parameter: string } | undefined {
  if (!t.isArrowFunctionExpression(node) || key !== "callee" || !t.isCallExpression(parent)) return undefined;
  const [[parameter], [given]] = [node.params, parent.arguments];
  const variable = t.isLogicalExpression(given) || t.isAssignmentExpression(given) ? given.left : undefined;
  if (!t.isIdentifier(parameter) || !t.isIdentifier(variable)) return undefined;
  const inner =
    t.isAssignmentExpression(given) && t.isLogicalExpression(given.right) ? given.right.left : undefined;
  const name = t.isMemberExpression(inner) && t.isIdentifier(inner.property) ? inner.property : variable;
  return { namespace: name.name, parameter: parameter.name };
}
