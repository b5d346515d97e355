/* Writes a clause again as a direct clause: see Note [Kinds of clause] in machine/clauses.ts. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Makers } from "../analysis/makers.js";
import { unwrapped } from "../analysis/uses.js";
import type { Names } from "../names.js";
import { spanning, structuredCopy } from "../syntax.js";
import { flattened } from "./flattening.js";
import { Tails, UNPROVEN } from "./tails.js";

const ARGUMENTS = ["a", "b", "c"];

/** `undefined` if it cannot be shown to mean the same. */
export function directClause(
  written: NodePath,
  takesControls: boolean,
  makers: Makers,
  names: Names,
): t.ArrowFunctionExpression | undefined {
  const clause = functionAt(written, makers);
  if (clause === undefined || !isSelfContained(clause)) return undefined;
  const { node } = clause;
  const [h, ...params] = takesControls ? node.params : [undefined, ...node.params];
  if ((h && !t.isIdentifier(h)) || params.length > ARGUMENTS.length) return undefined;
  const binding = h && clause.scope.getOwnBinding(h.name);
  if (binding && !binding.constant) return undefined;

  const usesOfH = new Set<t.Node>(binding?.referencePaths.map((reference) => reference.node));
  const tails = new Tails(names, usesOfH, pureCallsIn(clause, makers), readsOfParametersIn(clause));
  let body;
  try {
    body = node.generator ? tails.ofGenerator(node.body) : tails.ofFunction(node.body);
  } catch (error) {
    if (error === UNPROVEN) return undefined;
    throw error;
  }
  let needsH = false;
  t.traverseFast(
    spanning(
      t.arrowFunctionExpression(
        params.filter((param) => t.isFunctionParameter(param)),
        body,
      ),
      node,
    ),
    (each) => {
      needsH ||= usesOfH.has(each);
    },
  );
  if (needsH) return undefined;
  body = flattened(body, tails.callbackCalls, names);

  const args = ARGUMENTS.map((name, index) => params[index] ?? names.local(name));
  const all = [
    names.local("top"),
    names.local("room"),
    ...args,
    names.local("prompt"),
    names.local("operation"),
  ];
  const needed = withoutUnusedLast(
    all.filter((param) => t.isFunctionParameter(param)),
    params,
    body,
  );
  return structuredCopy(spanning(t.arrowFunctionExpression(needed, body), node));
}

/** The user's `own` parameters always stay: a default or a pattern does something. */
function withoutUnusedLast(
  all: t.FunctionParameter[],
  own: readonly (t.Node | undefined)[],
  body: t.Node,
): t.FunctionParameter[] {
  const mentioned = new Set<string>();
  t.traverseFast(body, (node) => void (t.isIdentifier(node) && mentioned.add(node.name)));
  const last = all.findLastIndex(
    (param) => own.includes(param) || (t.isIdentifier(param) && mentioned.has(param.name)),
  );
  return all.slice(0, last + 1);
}

/** A plain function, or the generator in `fn(function* …)`. */
function functionAt(written: NodePath, makers: Makers): NodePath<t.Function> | undefined {
  if (written.isFunction()) return written.node.generator || written.node.async ? undefined : written;
  if (!written.isCallExpression() || written.node.arguments.length !== 1) return undefined;
  const body = unwrapped(written.get("arguments")[0]);
  const isFn =
    body.isFunctionExpression({ generator: true, async: false }) &&
    makers.of(written.node.callee, written.scope)?.name === "fn";
  return isFn && body.isFunction() && !mayNeedBoxes(body) ? body : undefined;
}

/** The variables that a closure sees change belong to the continuation, which only a compiled generator can arrange. */
function mayNeedBoxes(generator: NodePath<t.Function>): boolean {
  let [hasClosure, hasChange] = [false, false];
  t.traverseFast(generator.node.body, (node) => {
    hasClosure ||= t.isFunction(node) || t.isClass(node);
    hasChange ||=
      t.isAssignmentExpression(node) ||
      t.isUpdateExpression(node) ||
      t.isForXStatement(node) ||
      t.isVariableDeclaration(node, { kind: "var" });
  });
  return hasClosure && hasChange;
}

/** Whether an arrow with the same parameters and body would mean the same. */
function isSelfContained({ node, scope }: NodePath<t.Function>): boolean {
  if (node.params.some((param) => t.isRestElement(param) || t.isIdentifier(param, { name: "this" })))
    return false;
  if (t.isBlockStatement(node.body) && node.body.directives.length > 0) return false;
  if (t.isFunctionExpression(node) && node.id && scope.getOwnBinding(node.id.name)?.referenced) return false;
  const parameters = node.params.flatMap((param) =>
    Object.values(t.getBindingIdentifiers(param, true)).flat(),
  );
  if (new Set(parameters.map(({ name }) => name)).size < parameters.length) return false;
  let isContained = true;
  t.traverseFast(node, (each) => {
    const isOwn =
      t.isThisExpression(each) ||
      t.isJSXIdentifier(each, { name: "this" }) ||
      t.isSuper(each) ||
      t.isMetaProperty(each) ||
      t.isIdentifier(each, { name: "arguments" });
    const isDynamic = t.isIdentifier(each, { name: "eval" }) || t.isWithStatement(each);
    // Each template in the source has an array of strings of its own.
    if (isDynamic || t.isTaggedTemplateExpression(each) || (isOwn && !t.isArrowFunctionExpression(node)))
      isContained = false;
  });
  return isContained;
}

/** Those of the clause and of the functions in it. Reading one cannot fail, outside a list of parameters. */
function readsOfParametersIn(clause: NodePath<t.Function>): Set<t.Node> {
  const reads = new Set<t.Node>();
  clause.get("body").traverse({
    ReferencedIdentifier({ node, scope }) {
      const binding = scope.getBinding(node.name);
      if (binding?.kind === "param" && binding.path.isDescendant(clause)) reads.add(node);
    },
  });
  return reads;
}

function pureCallsIn(clause: NodePath<t.Function>, makers: Makers): (call: t.CallExpression) => boolean {
  const calls = new Map<t.Node, NodePath>();
  clause.traverse({ CallExpression: (path) => void calls.set(path.node.callee, path) });
  // Asked only of calls in tail position, because it may take other modules to be read.
  return ({ callee }) => {
    const scope = calls.get(callee)?.scope;
    return scope !== undefined && makers.exportAt(callee, scope)?.name === "pure";
  };
}
