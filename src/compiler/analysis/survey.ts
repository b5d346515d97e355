import * as t from "@babel/types";
import type { Body } from "./bodies.js";
import { isAboutTheCall, parametersOf } from "./functions.js";
import { cannotCompile } from "../errors.js";
import type { Names } from "../names.js";
import { childrenOf, endOf, fitsInOperands, isTypeOnly } from "../syntax.js";

/** What a first walk learns about a body, leaving out the functions nested in it. */
export interface Survey {
  /** The nodes that have to be taken apart. All others go to the output as they are. */
  readonly lowered: Set<t.Node>;
  /** Where each `yield*` ends that some of the body's code may follow, in order. */
  readonly yieldEnds: number[];
  usesThis: boolean;
  /** One use of `arguments`, and one that could change it or let it escape. */
  usesArguments: t.Node | null;
  exposesArguments: t.Node | null;
}

interface Context {
  /** In an arrow function, which shares only `this` and `arguments` with the body. */
  readonly inArrow: boolean;
  /** Under a `try` that has a `finally`, where each jump has to be rerouted. */
  readonly underFinally: boolean;
}

/** Also refuses what cannot be compiled, and turns `arguments` and, unless it `keepsThis`, `this` into variables. */
export function surveyBody(body: Body, names: Names, keepsThis: boolean): Survey {
  const survey: Survey = {
    lowered: new Set(),
    yieldEnds: [],
    usesThis: false,
    usesArguments: null,
    exposesArguments: null,
  };
  const ancestors: t.Node[] = [body.node];

  function visit(node: t.Node, context: Context): boolean {
    if (isTypeOnly(node)) return false;
    let isLowered = !context.inArrow && needsLowering(node, context);
    refuseUnsupported(node, ancestors, context, body);
    const inner: Context = {
      inArrow: context.inArrow || t.isArrowFunctionExpression(node),
      underFinally: context.underFinally || hasFinally(node),
    };
    ancestors.push(node);
    for (const child of ownChildren(node)) if (visit(child, inner)) isLowered = true;
    ancestors.pop();
    if (t.isYieldExpression(node) && node.delegate) noteYield(node);
    if (isLowered) survey.lowered.add(node);
    else rename(node);
    return isLowered;
  }

  function noteYield(node: t.Node): void {
    const isLast = t.isReturnStatement(ancestors.at(-1)) && !ancestors.some((each) => t.isTryStatement(each));
    if (!isLast) survey.yieldEnds.push(endOf(node));
  }

  function rename(node: t.Node): void {
    const [grandparent, parent] = [ancestors.at(-2), ancestors[ancestors.length - 1]];
    if (
      t.isThisExpression(node) ||
      (t.isJSXIdentifier(node, { name: "this" }) &&
        !t.isJSXAttribute(parent) &&
        Reflect.get(parent, "property") !== node)
    ) {
      survey.usesThis = true;
      if (keepsThis) return;
      Object.assign(
        node,
        t.isThisExpression(node) ? names.local("this") : { name: names.local("this").name },
      );
    } else if (t.isIdentifier(node, { name: "arguments" }) && t.isReferenced(node, parent, grandparent)) {
      survey.usesArguments = node;
      const isRead = t.isMemberExpression(parent) && !!grandparent && !mayWrite(parent, grandparent);
      if (!isRead && !t.isSpreadElement(parent)) survey.exposesArguments = node;
      node.name = names.local("arguments").name;
    }
  }

  for (const node of [...body.node.params, body.node.body])
    visit(node, { inArrow: false, underFinally: false });
  survey.lowered.add(body.node).add(body.node.body);
  return survey;
}

/** Whether a generator is sure to be compiled to a step that is not variadic. */
export function takesOnlyOperands(generator: t.Function): boolean {
  const usesItsCall = (node: t.Node): boolean => isAboutTheCall(node) || ownChildren(node).some(usesItsCall);
  return fitsInOperands(parametersOf(generator)) && ![...generator.params, generator.body].some(usesItsCall);
}

function mayWrite(member: t.Node, parent: t.Node): boolean {
  const isOperand = t.isUpdateExpression(parent) || t.isUnaryExpression(parent, { operator: "delete" });
  return (
    isOperand ||
    t.isPatternLike(parent) ||
    t.isObjectProperty(parent) ||
    ("left" in parent && parent.left === member && !t.isBinary(parent))
  );
}

function hasFinally(node: t.Node): boolean {
  return t.isTryStatement(node) && !!node.finalizer;
}

function needsLowering(node: t.Node, { underFinally }: Context): boolean {
  const isJump = t.isReturnStatement(node) || t.isBreakStatement(node) || t.isContinueStatement(node);
  // A `finally` is a step of a trace, and reports the error that it replaces.
  return (
    t.isYieldExpression(node) ||
    t.isVariableDeclaration(node, { kind: "var" }) ||
    hasFinally(node) ||
    (isJump && underFinally)
  );
}

/** The children that run with the body's own `this`. */
export function ownChildren(node: t.Node): t.Node[] {
  if (t.isMethod(node) || (t.isProperty(node) && !t.isObjectProperty(node))) {
    const decorated = [node, ...("params" in node ? node.params : [])];
    const decorators = decorated.flatMap((part) => ("decorators" in part && part.decorators) || []);
    return [...decorators, ...("computed" in node && node.computed ? [node.key] : [])];
  }
  if (t.isStaticBlock(node) || (t.isFunction(node) && !t.isArrowFunctionExpression(node))) return [];
  return childrenOf(node);
}

function refuseUnsupported(node: t.Node, ancestors: t.Node[], { inArrow }: Context, body: Body): void {
  const parent = ancestors[ancestors.length - 1];
  if (t.isIdentifier(node, { name: "arguments" }) && t.isBinding(node, parent, ancestors.at(-2))) {
    throw cannotCompile(node, "`arguments` is declared or assigned. Give the variable another name.");
  }
  if (inArrow) return;
  if (t.isFunctionDeclaration(node) && !body.isStrict && parent !== body.node.body) {
    throw cannotCompile(
      node,
      'Outside strict mode, a function declared in a block leaks out of it. Add "use strict" at the top of the file.',
    );
  }
}
