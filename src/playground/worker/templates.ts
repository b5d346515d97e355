/* The code that waits for a value, with a hole where that value goes: `1 + □`. A frame's values are put in later. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { contains, endOf, startOf } from "../../compiler/syntax.js";
import type { Code } from "./code.js";

/** Text, or an expression whose value may be known: by the name of a variable, or by `keyOf` if it has been evaluated. */
export type Part =
  string | { readonly name?: string; readonly key?: string; readonly otherwise: readonly Part[] };

export function keyOf(from: number, to: number): string {
  return `${from}-${to}`;
}

export interface Template {
  readonly before: readonly Part[];
  readonly after: readonly Part[];
  readonly isOperand: boolean;
  /** Statements are shown in braces, after the name of their function. */
  readonly kind: "statements" | "closed" | "open";
}

/** How much of what follows the hole's statement is shown. */
const MAX_REST = 48;

export function templateOfYield(hole: NodePath<t.YieldExpression>, source: Code): Template | undefined {
  const statement = hole.findParent((path) => path.isStatement());
  const body = hole.getFunctionParent()?.node.body;
  if (statement === null || !t.isBlockStatement(body)) return undefined;
  const { node } = statement;
  const isInTry = statement
    .findParent((path) => path.isTryStatement() || path.isFunction())
    ?.isTryStatement();
  if (t.isReturnStatement(node) && node.argument && !isInTry)
    return ofExpression(statement, chosenPart(node.argument, hole.node), hole, source);

  const inner = t.isIfStatement(node)
    ? node.consequent
    : t.isLoop(node)
      ? node.body
      : t.isSwitchStatement(node)
        ? node.cases[0]
        : undefined;
  const isCut = inner !== undefined && startOf(inner) > startOf(hole.node);
  const from = t.isDoWhileStatement(node)
    ? source.text.lastIndexOf("while", startOf(node.test))
    : startOf(node);
  const { parent } = statement;
  const showsRest =
    t.isBlockStatement(parent) && source.slice(endOf(node), endOf(parent)).length <= MAX_REST && !isCut;
  const to = isCut ? startOf(inner) : showsRest ? endOf(parent.body.at(-1) ?? node) : endOf(node);
  const { before, after } = cutOut(hole.getFunctionParent() ?? statement, [from, to], hole, source);
  return {
    before: [isInTry ? "try { " : "", ...before],
    after: [
      ...after,
      showsRest && parent === body ? "" : " …",
      isCut && t.isSwitchStatement(node) ? " }" : "",
      isInTry ? " } …" : "",
    ],
    isOperand: isOperand(hole),
    kind: "statements",
  };
}

/** `(n) => 1 + n` is `1 + □`. Any other callback gets the value as its parameter. */
export function templateOfCallback(path: NodePath, source: Code): Template {
  const { node } = path;
  if (!t.isFunction(node))
    return { before: [`${textOf(node, source)}(`], after: [")"], isOperand: false, kind: "closed" };
  const [param] = node.params;
  const uses = t.isIdentifier(param) ? (path.scope.getOwnBinding(param.name)?.referencePaths ?? []) : [];
  if (
    t.isExpression(node.body) &&
    uses.length === 1 &&
    uses[0].getFunctionParent() === path &&
    !isShorthand(uses[0])
  )
    return ofExpression(path, node.body, uses[0], source);
  const isShort = textOf(node.body, source).length <= MAX_REST && t.isExpression(node.body);
  const rest = isShort ? partsOf(path, [startOf(node.body), endOf(node.body)], null, source) : ["…"];
  return {
    before: [param ? `const ${textOf(param, source)} = ` : ""],
    after: ["; ", ...rest],
    isOperand: false,
    kind: "statements",
  };
}

/** If the hole is in an arm of `?:`, `&&` or the like, the choice has been made. */
function chosenPart(node: t.Node, hole: t.Node): t.Node {
  const arms = t.isConditionalExpression(node)
    ? [node.consequent, node.alternate]
    : t.isLogicalExpression(node)
      ? [node.right]
      : [];
  const arm = arms.find((each) => contains(each, hole));
  return arm ? chosenPart(arm, hole) : node;
}

function ofExpression(root: NodePath, expression: t.Node, hole: NodePath, source: Code): Template {
  const isClosed =
    t.isCallExpression(expression) ||
    t.isMemberExpression(expression) ||
    t.isArrayExpression(expression) ||
    t.isObjectExpression(expression) ||
    t.isTemplateLiteral(expression);
  return {
    ...cutOut(root, [startOf(expression), endOf(expression)], hole, source),
    isOperand: expression !== hole.node && isOperand(hole),
    kind: isClosed ? "closed" : "open",
  };
}

function cutOut(
  root: NodePath,
  [from, to]: [number, number],
  hole: NodePath,
  source: Code,
): Pick<Template, "before" | "after"> {
  const [start, end] = withBrackets(hole.node, source);
  return {
    before: partsOf(root, [from, start], hole, source),
    after: partsOf(root, [end, to], hole, source),
  };
}

/** The source from `from` up to `to`, which lies under `root`. */
function partsOf(root: NodePath, [from, to]: [number, number], hole: NodePath | null, source: Code): Part[] {
  const parts: Part[] = [];
  let copied = from;
  root.traverse({
    enter(path) {
      const { node } = path;
      if (endOf(node) <= from || startOf(node) >= to || path.isFunction()) return path.skip();
      const [start, end] = withBrackets(node, source);
      if (start < copied || end > to || !path.isExpression()) return;
      const key =
        hole?.isYieldExpression() && isEvaluated(path, hole) ? keyOf(startOf(node), endOf(node)) : undefined;
      const name =
        path.isReferencedIdentifier() && isOwnConstant(path, hole ?? root) ? textOf(node, source) : undefined;
      if (key === undefined && name === undefined) return;
      parts.push(source.slice(copied, start), {
        name,
        key,
        otherwise: partsOf(path, [start, end], hole, source),
      });
      copied = end;
      path.skip();
    },
  });
  return [...parts, source.slice(copied, Math.max(to, copied))];
}

/** A `yield*` that has run, or an operand that waits for the hole. A callee reads better by its name. */
function isEvaluated(path: NodePath, hole: NodePath): boolean {
  const isOperand = contains(path.parent, hole.node) && (t.isBinaryExpression(path.parent) || path.inList);
  return (path.isYieldExpression() || isOperand) && hasRunBefore(path, hole);
}

/** An arm of `?:` or `&&` that the hole is not in may have been skipped. */
function hasRunBefore(site: NodePath, hole: NodePath): boolean {
  if (endOf(site.node) > startOf(hole.node)) return false;
  for (let path: NodePath | null = site; path && !contains(path.node, hole.node); path = path.parentPath) {
    const { parent, key } = path;
    const mayBeSkipped = t.isConditional(parent)
      ? key !== "test"
      : t.isLogicalExpression(parent)
        ? key === "right"
        : t.isLoop(parent)
          ? key === "test" || key === "update"
          : /^Optional/.test(parent.type);
    if (mayBeSkipped) return false;
  }
  return true;
}

/** A variable that has its value already, never changes, and means at `site` what it means here. */
function isOwnConstant(path: NodePath, site: NodePath): boolean {
  const name = t.isIdentifier(path.node) ? path.node.name : "";
  const binding = path.scope.getBinding(name);
  const isSet =
    binding !== undefined && (binding.kind === "param" || endOf(binding.path.node) <= startOf(site.node));
  return isSet && binding.constant && binding === site.scope.getBinding(name) && !isShorthand(path);
}

function isShorthand({ parent }: NodePath): boolean {
  return t.isObjectProperty(parent, { shorthand: true });
}

function isOperand({ parent, key }: NodePath): boolean {
  return (
    t.isBinary(parent) ||
    t.isUnaryExpression(parent) ||
    key === "object" ||
    key === "callee" ||
    (t.isConditionalExpression(parent) && key === "test")
  );
}

function withBrackets(node: t.Node, source: Code): [number, number] {
  const [start, end] = [startOf(node), endOf(node)];
  const opening = node.extra?.parenthesized ? /\(\s*$/.exec(source.text.slice(0, start)) : null;
  const closing = opening && /^\s*\)/.exec(source.text.slice(end));
  return opening && closing ? [opening.index, end + closing[0].length] : [start, end];
}

function textOf(node: t.Node, source: Code): string {
  return source.slice(startOf(node), endOf(node));
}
