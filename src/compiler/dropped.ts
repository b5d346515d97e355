/* Finds the calls whose results are thrown away, for the warning in runtime/dropping.ts. */
import * as t from "@babel/types";
import { jestCallsIn } from "./analysis/hoisting.js";
import { isMark } from "./analysis/marks.js";
import { selfContainedFunctions } from "./analysis/self-contained.js";
import { placeIn } from "./places.js";
import { bare } from "./syntax.js";
import type { Wrapper, WrapperOf } from "./wrapping.js";

/** Their calls make no `Eff`, and other tools look for some of them by their exact shape. */
const FOREIGN = new Set(["console", "Object", "Reflect", "jest", "vi", "require", "module", "exports"]);

type Call = t.CallExpression | t.OptionalCallExpression;

/** `added` are the calls that the compiler has put in itself. */
export function droppedResults(file: t.File, label: string, added: ReadonlySet<t.Node>): WrapperOf {
  const selfContained = selfContainedFunctions(file);
  const isJestCall = jestCallsIn(file.program);
  // Such a function could not find the helpers where it is sent. A clause, or the body of a control, is not sent.
  const mayBeSent = (ancestors: readonly t.Node[]): boolean =>
    !ancestors.some((node) => added.has(node)) &&
    ancestors.some((node) => selfContained.has(node) && !takesControls(node));
  return (node, ancestors): Wrapper | undefined => {
    const parent = ancestors[ancestors.length - 1];
    if (added.has(node) || isMark(parent) || mayBeSent(ancestors)) return undefined;
    if (isJestCall(node) || isJestCall(parent)) return undefined;
    const where = placeIn(label, node);
    if (isCall(node) && isDropped(node, ancestors))
      return ["dropped", where, calleeName(node), adviceIn(ancestors)];
    // A builder may keep what it makes, and also give it to a caller that has no use for it.
    if (
      isCall(node) &&
      t.isAssignmentExpression(parent) &&
      t.isMemberExpression(parent.left) &&
      parent.right === node
    )
      return ["handedOver"];
    if (!isCall(parent) || parent.callee === node || !isDropped(parent, ancestors.slice(0, -1)))
      return undefined;
    const written = isMark(node) && t.isCallExpression(node) ? node.arguments[0] : node;
    if (t.isFunctionExpression(written, { generator: true }) && isLoopByCallback(parent))
      return ["droppedGenerator", where];
    const mayBeEff =
      isCall(node) ||
      t.isIdentifier(node) ||
      t.isMemberExpression(node) ||
      t.isConditional(node) ||
      t.isYieldExpression(node) ||
      t.isTSAsExpression(node);
    return mayBeEff && !isForeign(node) ? ["handedOver"] : undefined;
  };
}

function takesControls(node: t.Node): boolean {
  const [first] = t.isFunction(node) ? node.params : [];
  return t.isIdentifier(first) && (first.name === "h" || first.name === "k");
}

function isCall(node: t.Node | undefined): node is Call {
  return (t.isCallExpression(node) || t.isOptionalCallExpression(node)) && !isForeign(node) && !isMark(node);
}

function isForeign(expression: t.Node): boolean {
  const node = bare(expression);
  if ("callee" in node) return isForeign(node.callee);
  if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node))
    return !t.isSuper(node.object) && isForeign(node.object);
  return (
    t.isSuper(node) ||
    t.isImport(node) ||
    t.isMetaProperty(node) ||
    (t.isIdentifier(node) && FOREIGN.has(node.name))
  );
}

function isDropped(node: t.Node, ancestors: readonly t.Node[]): boolean {
  for (let index = ancestors.length - 1; ; node = ancestors[index--]) {
    const parent = ancestors[index];
    if (t.isExpressionStatement(parent)) return true;
    if (t.isArrowFunctionExpression(parent) && parent.body === node) {
      const call = ancestors[index - 1];
      return isLoopByCallback(call) && isDropped(call, ancestors.slice(0, index - 1));
    }
    const isArm =
      (t.isConditionalExpression(parent) && parent.test !== node) ||
      (t.isLogicalExpression(parent) && parent.right === node);
    if (!isArm) return false;
  }
}

function calleeName({ callee }: Call): string {
  return "property" in callee && t.isIdentifier(callee.property) ? callee.property.name : "";
}

function isLoopByCallback(node: t.Node | undefined): node is Call {
  return isCall(node) && (calleeName(node) === "forEach" || calleeName(node) === "map");
}

function adviceIn(ancestors: readonly t.Node[]): string {
  const index = ancestors.findLastIndex((node) => t.isFunction(node));
  if (index < 0) return "top";
  if (Reflect.get(ancestors[index], "generator")) return "body";
  return isLoopByCallback(ancestors[index - 1]) ? "callback" : "function";
}
