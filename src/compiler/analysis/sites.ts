/* The records of a body's sites and loops. A site is one `yield*` in the source. */
import * as t from "@babel/types";
import type { Body } from "./bodies.js";
import { isCallOfSuper } from "./copies.js";
import type { ConstantRead } from "./file-constants.js";
import type { Occurrences } from "./occurrences.js";
import { ownChildren } from "./survey.js";
import { fitsInOperands, isTypeOnly, isUsing } from "../syntax.js";

/** How a site runs its operand. */
export type Way =
  /** It makes the computation, and calls its step. This way is always right. */
  | "computation"
  /** It calls the step of the body itself, of an `fn` in a constant, or of a generator function that has been compiled. */
  | "own step"
  | "step of fn"
  | "step of generator"
  /** It asks the callee whether it can be called directly. */
  | "route"
  /** Its callee may be a captured slice, which it then resumes. */
  | "resumption";

export interface Site {
  readonly node: t.YieldExpression;
  /** Its operand, if that is a call that could be made without a computation. */
  readonly call: Call | null;
  /** If its operand is a call of a variable or a property, with any arguments, the name of that. A computed one has "". */
  readonly calleeName: string | null;
  /** Whether it may run again before its function is left. */
  readonly isRepeated: boolean;
  /** Whether each turn of its loop gets to it under no condition, `try` or clean-up, unless the turn is cut short. */
  readonly isOnStraightPath: boolean;

  // The passes decide the rest.
  way: Way;
  isUnrolled: boolean;
  keepsRoute: boolean;
  passesReceiver: boolean;
  callsCopy: boolean;
  asksForLateRoute: boolean;
  fallsBackInHelper: boolean;
  /** The `E` of `E.op`, if it may be read at any time in the call. */
  settledOwner: ConstantRead | null;
}

export interface Call {
  readonly callee: t.Node;
  /** Whether the callee is a variable or a property, and so may well be the same function the next time. */
  readonly isNamed: boolean;
  readonly isOfFirstParameter: boolean;
  /** Whether the callee is a property of `this` or `super`, or of a property of `this`. */
  readonly isFromThis: boolean;
  /** For `E.op(…)`, where `E` is `this` or is declared outside the body. */
  readonly method: { readonly owner: t.Node; readonly name: string } | null;
}

export interface Loop {
  readonly node: t.Loop;
  /** The sites and the nodes of one turn. They leave out what is inside the loops and functions in it. */
  readonly sites: Site[];
  readonly parts: t.Node[];
  /** A pass decides this. */
  isTight: boolean;
}

export interface Sites {
  readonly sites: ReadonlyMap<t.Node, Site>;
  readonly loops: ReadonlyMap<t.Node, Loop>;
}

/** Where a node stands in its body. */
interface Position {
  readonly loop: Loop | null;
  /** Whether its value is what the body returns. */
  readonly isReturned: boolean;
  /** Whether only code that always runs lies between it and its loop. */
  readonly isStraight: boolean;
  /** Under a `try`, or anything else that has to hear of a throw. */
  readonly isGuarded: boolean;
  readonly isInFinalizer: boolean;
}

/** `redirected` are the nodes of the file that stand for a compiled generator, and will be replaced. */
export function findSites(body: Body, occurrences: Occurrences, redirected: ReadonlySet<t.Node>): Sites {
  const [sites, loops] = [new Map<t.Node, Site>(), new Map<t.Node, Loop>()];
  const declarations = new Map<t.Node, t.Node>(
    [...occurrences].flatMap(([{ identifier }, all]) =>
      all.map(({ path }) => [path.node, identifier] as const),
    ),
  );

  function callAt(operand: t.Node | null | undefined): Call | null {
    if (!t.isCallExpression(operand) || redirected.has(operand)) return null;
    const isOfSuper = isCallOfSuper(operand);
    if (!fitsInOperands(operand.arguments.slice(isOfSuper ? 1 : 0))) return null;
    const { callee } = operand;
    return {
      callee,
      isNamed: t.isIdentifier(callee) || (t.isMemberExpression(callee) && !t.isSuper(callee.object)),
      isOfFirstParameter: declarations.has(callee) && declarations.get(callee) === body.node.params[0],
      isFromThis: isOfSuper || startsAtThis(callee),
      method: methodAt(callee),
    };
  }

  function calleeNameAt(operand: t.Node | null | undefined): string | null {
    if (!t.isCallExpression(operand) || redirected.has(operand)) return null;
    const { callee } = operand;
    if (t.isIdentifier(callee)) return callee.name;
    if (!t.isMemberExpression(callee) || t.isSuper(callee.object)) return null;
    return !callee.computed && t.isIdentifier(callee.property) ? callee.property.name : "";
  }

  function methodAt(callee: t.Node): Call["method"] {
    if (!t.isMemberExpression(callee, { computed: false }) || !t.isIdentifier(callee.property)) return null;
    const { object: owner, property } = callee;
    const isOuter = t.isIdentifier(owner) && !declarations.has(owner) && !redirected.has(owner);
    return isOuter || t.isThisExpression(owner) ? { owner, name: property.name } : null;
  }

  function addSite(node: t.YieldExpression, position: Position): void {
    const site: Site = {
      node,
      // In a `finally` the operand is wrapped, so it has to be made.
      call: position.isInFinalizer ? null : callAt(node.argument),
      calleeName: position.isInFinalizer ? null : calleeNameAt(node.argument),
      isRepeated: position.loop !== null && !position.isReturned,
      isOnStraightPath: position.isStraight && !position.isGuarded,
      way: "computation",
      isUnrolled: false,
      keepsRoute: false,
      passesReceiver: false,
      callsCopy: false,
      asksForLateRoute: false,
      fallsBackInHelper: false,
      settledOwner: null,
    };
    sites.set(node, site);
    position.loop?.sites.push(site);
  }

  function visit(node: t.Node, position: Position): void {
    if (isTypeOnly(node)) return;
    position.loop?.parts.push(node);
    if (t.isArrowFunctionExpression(node)) return;
    const own: Loop | null = t.isLoop(node) ? { node, sites: [], parts: [], isTight: false } : null;
    if (own) loops.set(node, own);
    const children = ownChildren(node);
    const hasUsing = children.some(isUsing);
    for (const child of children) {
      const loop = own && isInTurn(child, own.node) ? own : null;
      visit(child, {
        loop: loop ?? position.loop,
        isReturned: t.isReturnStatement(node) || (position.isReturned && givesValueOf(child, node)),
        isStraight: (loop !== null || position.isStraight) && alwaysRuns(child, node),
        isGuarded: position.isGuarded || hasUsing || guards(child, node),
        isInFinalizer: position.isInFinalizer || (t.isTryStatement(node) && child === node.finalizer),
      });
    }
    if (t.isYieldExpression(node) && node.delegate) addSite(node, position);
  }

  visit(body.node.body, {
    loop: null,
    isReturned: false,
    isStraight: false,
    isGuarded: false,
    isInFinalizer: false,
  });
  return { sites, loops };
}

function startsAtThis(node: t.Node): boolean {
  return t.isMemberExpression(node) && (t.isThisExpression(node.object) || startsAtThis(node.object));
}

function isInTurn(child: t.Node, loop: t.Loop): boolean {
  return t.isForXStatement(loop) ? child !== loop.right : !(t.isForStatement(loop) && child === loop.init);
}

function givesValueOf(child: t.Node, parent: t.Node): boolean {
  if (t.isConditionalExpression(parent)) return child !== parent.test;
  if (t.isLogicalExpression(parent)) return child === parent.right;
  return t.isSequenceExpression(parent) && child === parent.expressions.at(-1);
}

function guards(child: t.Node, parent: t.Node): boolean {
  if (t.isForXStatement(parent)) return child !== parent.right;
  return t.isTryStatement(parent) && (child === parent.block || !!parent.finalizer);
}

/** Whether `child` is emitted in the same block as `parent`, with no branch or label round it. When in doubt, it is not. */
function alwaysRuns(child: t.Node, parent: t.Node): boolean {
  switch (parent.type) {
    case "BlockStatement":
    case "ExpressionStatement":
    case "VariableDeclaration":
    case "VariableDeclarator":
    case "ReturnStatement":
    case "ThrowStatement":
    case "WhileStatement":
    case "YieldExpression":
    case "UnaryExpression":
    case "UpdateExpression":
    case "BinaryExpression":
    case "SequenceExpression":
    case "MemberExpression":
    case "CallExpression":
    case "NewExpression":
    case "ArrayExpression":
    case "ObjectExpression":
    case "ObjectProperty":
    case "SpreadElement":
    case "TemplateLiteral":
      return true;
    case "IfStatement":
    case "ConditionalExpression":
      return child === parent.test;
    case "SwitchStatement":
      return child === parent.discriminant;
    case "LogicalExpression":
      return child === parent.left;
    case "AssignmentExpression":
      return child === parent.left || !t.LOGICAL_OPERATORS.includes(parent.operator.slice(0, -1));
    // What ends a turn is emitted at the start of the next, on the condition that there has been one.
    case "ForStatement":
      return child !== parent.update;
    case "DoWhileStatement":
      return child === parent.body;
    default:
      return false;
  }
}
