import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Occurrence } from "./occurrences.js";
import type { Survey } from "./survey.js";
import { bare, contains, endOf, startOf } from "../syntax.js";

/** See Note [Where a variable lives]. */
export function needsBox(
  binding: Binding,
  all: Occurrence[],
  writes: Occurrence[],
  isInLoop: boolean,
  survey: Survey,
): boolean {
  return (
    (binding.kind === "const" && writes.length > 0) ||
    all.some((occurrence) => mayBeUninitialised(occurrence, binding)) ||
    changesUnderClosure(binding, all, writes, isInLoop, survey)
  );
}

/** A declared function exists from the start of its block. */
function createdAt(closure: NodePath): number {
  if (!closure.isFunctionDeclaration()) return startOf(closure.node);
  return startOf(t.isSwitchCase(closure.parent) ? closure.parentPath.parent : closure.parent);
}

function mayBeUninitialised({ path, role, closure }: Occurrence, binding: Binding): boolean {
  const declaration = binding.path;
  if (role === "declaration" || binding.kind === "var" || declaration.isFunctionDeclaration()) return false;
  const scope = binding.scope.block;
  const reachedAt = closure ? createdAt(closure) : startOf(path.node);
  if (t.isSwitchStatement(scope)) {
    const ownCase = declaration.findParent(({ parent }) => parent === scope);
    if (ownCase && !contains(ownCase.node, path.node)) return true;
  }
  if (t.isForXStatement(scope)) return reachedAt < startOf(scope.body);
  if (t.isCatchClause(declaration.node)) return reachedAt < startOf(declaration.node.body);
  // `const loop = () => loop()` cannot be called before it has been assigned.
  const init =
    t.isVariableDeclarator(declaration.node) && t.isIdentifier(declaration.node.id) && declaration.node.init;
  if (init && closure && bare(init) === closure.node && closure.isFunction()) return false;
  return reachedAt < endOf(declaration.node);
}

function changesUnderClosure(
  binding: Binding,
  all: Occurrence[],
  writes: Occurrence[],
  isInLoop: boolean,
  survey: Survey,
): boolean {
  const closures = all.flatMap(({ closure }) => closure ?? []);
  if (closures.length === 0 || writes.length === 0) return false;
  if (writes.some(({ closure }) => closure)) return true;
  const scope = binding.scope.block;
  if (t.isForStatement(scope) && scope.update && !survey.lowered.has(scope.update)) {
    // The update changes the next iteration's variable, before any closure has seen that.
    const { update, body } = scope;
    return (
      !writes.every(({ path }) => contains(update, path.node)) ||
      !closures.every(({ node }) => contains(body, node))
    );
  }
  const firstClosureAt = closures.reduce((first, closure) => Math.min(first, createdAt(closure)), Infinity);
  return isInLoop || writes.some(({ settledAt }) => settledAt > firstClosureAt);
}
