/* Tells the generators of a file that may run effects from its ordinary iterators. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { isTag } from "../../support/generator-tags.js";
import { bare } from "../syntax.js";
import { ownChildren } from "./survey.js";

export type GeneratorNode = Exclude<t.Function, t.ArrowFunctionExpression>;

export function isGeneratorNode(node: t.Node): node is GeneratorNode {
  return t.isFunction(node) && node.generator === true && !node.async;
}

/** The nodes that run with the generator's own `this`, each with its parent. */
export function ownNodes(generator: GeneratorNode): [node: t.Node, parent: t.Node][] {
  const found: [t.Node, t.Node][] = [...generator.params, generator.body].map((node) => [node, generator]);
  for (const [node] of found) for (const child of ownChildren(node)) found.push([child, node]);
  return found;
}

function yieldsOf(generator: GeneratorNode): t.YieldExpression[] {
  return ownNodes(generator).flatMap(([node]) => (t.isYieldExpression(node) ? node : []));
}

/** One that has is an ordinary iterator, even if it is run by mistake. */
export function hasBareYield(generator: GeneratorNode): boolean {
  return yieldsOf(generator).some(({ delegate }) => !delegate);
}

/** One that has is this compiler's own output, perhaps bundled or minified since. A second mark would hide the first. */
function hasHandshake(generator: GeneratorNode): boolean {
  return ownNodes(generator).some(
    ([node]) =>
      (t.isStringLiteral(node) && isTag(node.value)) || (t.isTemplateElement(node) && isTag(node.value.raw)),
  );
}

/** Those that are not plainly iterators, and not yet marked, innermost first. */
export function possibleBodies(program: NodePath<t.Program>): NodePath<GeneratorNode>[] {
  const found: NodePath<GeneratorNode>[] = [];
  const mayBeBody = (path: NodePath): path is NodePath<GeneratorNode> => {
    if (!isGeneratorNode(path.node) || hasBareYield(path.node) || hasHandshake(path.node)) return false;
    const yields = yieldsOf(path.node);
    return yields.length === 0 || !yields.every(({ argument }) => argument && givesItems(argument, path));
  };
  program.traverse({ Function: { exit: (path) => void (mayBeBody(path) && found.push(path)) } });
  return found;
}

/** Whether it is reason enough to change a file. `*[Symbol.iterator]() { yield* this.items; }` is not. */
export function mayRunEffects({ node }: NodePath<GeneratorNode>): boolean {
  const isIteration = "key" in node && t.matchesPattern(node.key, "Symbol.iterator");
  return !isIteration && yieldsOf(node).length > 0;
}

function givesItems(operand: t.Node, { scope }: NodePath): boolean {
  const node = bare(operand);
  if (t.isArrayExpression(node) || t.isLiteral(node)) return true;
  if (!t.isCallExpression(node) || !t.isIdentifier(node.callee)) return false;
  const binding = scope.getBinding(node.callee.name);
  return !!binding?.constant && isGeneratorNode(binding.path.node) && hasBareYield(binding.path.node);
}
