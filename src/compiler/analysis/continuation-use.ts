/* What a function does with the continuation `k` that is its first parameter. This is the one analysis of "resumes once". */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import {
  ancestorsInFunction,
  holds,
  isDynamicScope,
  methodCallAt,
  parametersOf,
  withAssertions,
} from "./functions.js";
import { mentionsOfVariable } from "./occurrences.js";
import { endOf, startOf } from "../syntax.js";

export interface ContinuationUse {
  /** Whether `k(x)` is run at most once, by the function itself, and nothing else can get at `k` or at `k(x)`. */
  readonly resumesOnce: boolean;
  /** Whether each mention of `k` is a `yield* k(x)` of the function itself, and there is at least one. */
  readonly isOnlyYielded: boolean;
}

export const UNKNOWN_USE: ContinuationUse = { resumesOnce: false, isOnlyYielded: false };

/** `f` is a plain function, which returns a computation, or the generator of an `fn`. */
export function continuationUseIn(f: NodePath<t.Function>): ContinuationUse {
  const [k] = parametersOf(f.node);
  if (!t.isIdentifier(k) || hasHiddenWayToParameters(f.node)) return UNKNOWN_USE;
  const calls = mentionsOfVariable(k, f).map((mention) => callOf(mention, f));
  const runs = calls.map((call) => call && placeThatRuns(call, f));
  const isYieldedAtOnce = (call: NodePath<t.CallExpression> | undefined, index: number): boolean =>
    !!call &&
    !!runs[index]?.isYieldExpression() &&
    withAssertions(call).parent === runs[index].node &&
    call.node.arguments.length <= 1 &&
    call.node.arguments.every((argument) => t.isExpression(argument));
  const [run] = runs;
  return {
    resumesOnce: runs.length === 1 && !!run && !mayRepeat(run),
    isOnlyYielded: calls.length > 0 && calls.every(isYieldedAtOnce),
  };
}

function hasHiddenWayToParameters(f: t.Function): boolean {
  const hasArguments = !t.isArrowFunctionExpression(f);
  return holds(
    f,
    (node) => isDynamicScope(node) || (hasArguments && t.isIdentifier(node, { name: "arguments" })),
  );
}

/** The call of which `callee` is the callee, if it is in the code of `f` itself. */
function callOf(callee: NodePath, f: NodePath<t.Function>): NodePath<t.CallExpression> | undefined {
  const { key, parentPath: call } = withAssertions(callee);
  return key === "callee" && call?.isCallExpression() && isOwn(call, f) ? call : undefined;
}

function isOwn(path: NodePath, f: NodePath<t.Function>): boolean {
  return ancestorsInFunction(path).owner === f.node;
}

/**
 * Follows a computation to the `yield*` that runs it, or to where a plain function returns it. On the way it may get a `map`
 * or a `flatMap`, be one arm of a condition, or be put in a constant that is read once. It gives `undefined` for anything else.
 */
function placeThatRuns(computation: NodePath, f: NodePath<t.Function>): NodePath | undefined {
  const path = withAssertions(computation);
  const { key, parentPath: parent } = path;
  if (!parent || !isOwn(path, f)) return undefined;
  if (parent.isYieldExpression({ delegate: true })) return isInFinalizer(parent) ? undefined : parent;
  if (parent.isReturnStatement() || (parent.node === f.node && key === "body"))
    return f.node.generator ? undefined : path;
  if (parent.isConditionalExpression() && key !== "test") return placeThatRuns(parent, f);
  if (parent.isSequenceExpression() && key === parent.node.expressions.length - 1)
    return placeThatRuns(parent, f);
  if (parent.isMemberExpression() && key === "object") {
    const call = callOf(parent, f);
    const method = call && methodCallAt(call)?.name;
    return call && (method === "map" || method === "flatMap") ? placeThatRuns(call, f) : undefined;
  }
  if (!parent.isVariableDeclarator() || !t.isVariableDeclaration(parent.parent, { kind: "const" }))
    return undefined;
  const { id } = parent.node;
  const reads = t.isIdentifier(id) ? mentionsOfVariable(id, f) : [];
  // A read before the declaration could lead round in a circle.
  const isReadOnce = reads.length === 1 && startOf(reads[0].node) >= endOf(parent.node);
  return isReadOnce ? placeThatRuns(reads[0], f) : undefined;
}

/** There the operand of a `yield*` runs under a mark of its own, and is always made as a computation. */
function isInFinalizer(path: NodePath): boolean {
  return ancestorsInFunction(path).ancestors.some(({ key }) => key === "finalizer");
}

/** A function returns only once, even from a loop. */
function mayRepeat(run: NodePath): boolean {
  return run.isYieldExpression() && ancestorsInFunction(run).ancestors.some((each) => each.isLoop());
}
