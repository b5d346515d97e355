/* Follows a name to the function that it stands for. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { holds, isAboutTheCall } from "./functions.js";
import type { Makers } from "./makers.js";
import type { IsSure } from "./sure-names.js";
import { unwrapped } from "./uses.js";

/** What the analysis of a clause has to know about its file. */
export interface Surroundings {
  readonly makers: Makers;
  readonly isSure: IsSure;
  /** Whether this generator could not be compiled, and so stays native. */
  readonly isRefused: (generator: t.Node) => boolean;
}

/** The value of a `const`, or a declared function that is never assigned. */
export function definitionOf(name: NodePath, isSure: IsSure): NodePath | undefined {
  const binding = name.isIdentifier() ? name.scope.getBinding(name.node.name) : undefined;
  if (!binding?.constant || !isSure(name)) return undefined;
  const { kind, path } = binding;
  if (kind === "hoisted") return path;
  if (kind !== "const" || !path.isVariableDeclarator() || !t.isIdentifier(path.node.id)) return undefined;
  const value = path.get("init");
  return value.hasNode() ? unwrapped(value) : undefined;
}

/** The generator in `fn(function* …)`. */
export function generatorOfFn(call: NodePath, makers: Makers): NodePath<t.Function> | undefined {
  if (!call.isCallExpression() || call.node.arguments.length !== 1) return undefined;
  const generator = unwrapped(call.get("arguments")[0]);
  if (!generator.isFunctionExpression({ generator: true, async: false })) return undefined;
  return makers.of(call.node.callee, call.scope)?.name === "fn" ? generator : undefined;
}

/** Whether a copy of `definition` would mean the same at `place`. */
export function meansTheSameAt(definition: NodePath, place: NodePath): boolean {
  const around = definition.parentPath;
  if (!around || definition.isInStrictMode() !== place.isInStrictMode()) return false;
  // A compiled body saves its variables by where they are last used.
  if (definition.findParent(({ node }) => t.isFunction(node) && node.generator === true)) return false;
  const unscoped = namesOfEnums(place);
  const meansAnother = (name: string): boolean =>
    unscoped.has(name) || around.scope.getBinding(name) !== place.scope.getBinding(name);
  return !holds(
    definition.node,
    (node) =>
      isAboutTheCall(node) ||
      t.isPrivateName(node) ||
      t.isJSX(node) ||
      (t.isIdentifier(node) && meansAnother(node.name)),
  );
}

/** Babel's scopes do not know these. */
function namesOfEnums(path: NodePath): Set<string> {
  const names = new Set<string>();
  for (const { node } of path.getAncestry()) {
    const statements =
      t.isBlock(node) || t.isStaticBlock(node)
        ? node.body
        : t.isSwitchStatement(node)
          ? node.cases.flatMap(({ consequent }) => consequent)
          : [];
    if (!t.isProgram(node))
      for (const statement of statements) if (t.isTSEnumDeclaration(statement)) names.add(statement.id.name);
  }
  return names;
}
