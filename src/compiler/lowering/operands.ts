/*
 * Emits the call by which a site runs its operand, in the way that its record says. See Note [Direct calls] in
 * machine/shortcuts/direct-calls.ts.
 *
 * Note [Small enough to inline]
 *
 * V8 inlines no function with more than 460 bytes of bytecode, and a site that is ready for any callee takes over 200. So
 * a site leaves out what it can: a known function is called with no test, and the rare ways of an operation are in a helper.
 */
import * as t from "@babel/types";
import { isCallOfSuper } from "../analysis/copies.js";
import type { Site } from "../analysis/sites.js";
import type { Variable } from "../analysis/variables.js";
import { lowerCallee, type Callee } from "./calls.js";
import type { Emitter } from "./emitter.js";
import { lower, lowerList } from "./expressions.js";
import type { KeptCall } from "./tight-loops.js";
import {
  allOf,
  assignment,
  bare,
  compare,
  detached,
  dot,
  nothing,
  OPERAND_COUNT,
  placed,
  placedAtStart,
} from "../syntax.js";

export interface Operand {
  /** The call of a step. */
  readonly call: t.Expression;
  /** Its parts, if the site keeps its route. */
  readonly kept?: KeptCall;
}

/** Emits what comes before the step of `operand` is called, and gives that call. `original` is the `yield*`. */
export function lowerOperand(e: Emitter, operand: t.Expression, original: t.Node): Operand {
  const site = e.plan.sites.get(original);
  const { call, kept } =
    site && (site.way !== "computation" || site.callsCopy) && t.isCallExpression(operand)
      ? lowerCall(e, operand, site)
      : { call: lowerComputation(e, operand, original) };
  if (!e.leavesTrail) return { call, kept };
  return { call: t.sequenceExpression([assignment(e.where, e.placeOfSite(original)[0]), call]), kept };
}

function lowerComputation(e: Emitter, operand: t.Expression, original: t.Node): t.Expression {
  const isInFinalizer = e.exits.some(({ kind }) => kind === "finalizer");
  const computation = lower(e, operand);
  if (e.plan.body.isOnlyCopy) return e.step(computation, original, isInFinalizer);
  return e.step(isInFinalizer ? e.names.call("finalizing", computation) : computation, original);
}

function lowerCall(e: Emitter, node: t.CallExpression, site: Site): Operand {
  if (site.way === "route") return lowerDirectCall(e, node, site);
  if (site.way === "computation") return { call: lowerCallOfCopy(e, node, site) };
  return {
    call: site.way === "resumption" ? lowerResumption(e, node, site.node) : lowerKnownCall(e, node, site),
  };
}

/** A tracer leaves no room on the stack, so that it sees every step. */
function hasStackRoom({ names }: Emitter): t.Expression {
  return compare(names.stackRoom, ">", 0);
}

function keepArguments(e: Emitter, call: t.CallExpression): t.Expression[] {
  const args = lowerList(e, call.arguments).filter((argument) => t.isExpression(argument));
  return args.map((argument, index) => keep(e, `x${index}`, argument));
}

function callStep(
  { names }: Emitter,
  step: t.Expression,
  args: t.Expression[],
  original: t.Node,
  ...more: t.Expression[]
): t.Expression {
  const operands = Array.from({ length: OPERAND_COUNT }, (_, index) => args[index] ?? nothing());
  return placed(
    t.callExpression(placed({ ...step }, original), [
      names.local("top"),
      names.stackRoom,
      ...operands,
      ...more,
    ]),
    original,
  );
}

/** With no room on the stack, the step suspends by itself. */
function lowerKnownCall(e: Emitter, node: t.CallExpression, site: Site): t.Expression {
  const [{ names }, original] = [e, site.node];
  const step = knownStep(e, node, site);
  const args = keepArguments(e, node);
  const where = e.leavesTrail ? [e.where] : [];
  if (site.isUnrolled) return callStep(e, names.helper("recur"), args, original, step, ...where);
  const call = callStep(e, step, args, original);
  if (!e.leavesTrail) return call;
  return t.sequenceExpression([
    t.logicalExpression("||", hasStackRoom(e), names.call("announce", e.where)),
    call,
  ]);
}

/** The name of a generator function already stands for its step: see redirection.ts. */
function knownStep(e: Emitter, node: t.CallExpression, { way }: Site): t.Expression {
  if (way === "own step") return t.identifier(e.self);
  const callee = lower(e, node.callee);
  const step = way === "step of fn" ? e.names.stepOf(callee) : callee;
  return yieldsLater(e, node) ? e.hold(step) : keep(e, "f", step);
}

function yieldsLater(e: Emitter, call: t.CallExpression): boolean {
  return call.arguments.some((argument) => e.isLowered(argument));
}

/** See passes/passing-slices.ts. */
function lowerResumption(e: Emitter, node: t.CallExpression, original: t.Node): t.Expression {
  const { names } = e;
  const k = lower(e, node.callee);
  const [value = nothing()] = keepArguments(e, node);
  const resume = placed(names.helper("resume"), original);
  const callee = placedAtStart(names.call("callable", k, names.written(node.callee)), node);
  return t.conditionalExpression(
    t.logicalExpression("&&", hasStackRoom(e), names.call("isSlice", k)),
    placed(t.callExpression(resume, [names.local("top"), names.stackRoom, k, value]), original),
    e.step(placed(t.callExpression(callee, node.arguments.length > 0 ? [value] : []), node), original),
  );
}

/** See passes/calls-of-copies.ts. */
function lowerCallOfCopy(e: Emitter, written: t.CallExpression, site: Site): t.Expression {
  const { held, node } = takeCallee(e, written, site);
  return ordinaryCall(e, node, held, lowerList(e, node.arguments), site);
}

/** Evaluates the callee. `node` is the call with only the user's arguments. */
function takeCallee(
  e: Emitter,
  node: t.CallExpression,
  site: Site,
): { held: Callee; node: t.CallExpression } {
  const take = yieldsLater(e, node) ? lowerCallee : readCallee;
  if (!isCallOfSuper(node)) return { held: take(e, withOwnerAtHand(e, node.callee, site)), node };
  const [{ callee }, [self, ...args]] = [node, node.arguments];
  t.assertMemberExpression(callee);
  const held = { f: take(e, callee.object).f, self: lower(e, self), original: callee };
  return { held, node: { ...node, arguments: args } };
}

function lowerDirectCall(e: Emitter, written: t.CallExpression, site: Site): Operand {
  const { held, node } = takeCallee(e, written, site);
  const args = keepArguments(e, node);
  const receiver = site.passesReceiver ? held.self : null;
  const asking: Asking = { field: receiver ? "method" : "step", isLateToo: site.asksForLateRoute };
  const { isOpen, step, prompt, operation } = (site.keepsRoute ? emitKeptRoute : emitRoute)(
    e,
    held.f,
    asking,
  );
  const context = receiver
    ? t.conditionalExpression(compare(operation, "===", t.nullLiteral()), receiver, prompt)
    : prompt;
  const byRoute = callStep(e, step, args, site.node, context, operation);
  const withoutRoute = ordinaryCall(e, node, held, args, site);
  return {
    call: t.conditionalExpression(isOpen, byRoute, withoutRoute),
    kept: site.keepsRoute ? { f: held.f, routed: routedCallee(e), byRoute, withoutRoute } : undefined,
  };
}

function ordinaryCall(
  e: Emitter,
  node: t.CallExpression,
  { f, self, original: written }: Callee,
  args: (t.Expression | t.SpreadElement)[],
  { node: original, fallsBackInHelper, callsCopy }: Site,
): t.Expression {
  const { names } = e;
  const name = names.written(written);
  const checked = (): t.CallExpression => names.call(callsCopy ? "callableCopy" : "callable", f, name);
  if (self === null) {
    const call = t.callExpression(placedAtStart(checked(), node), args);
    return e.step(placed(call, node), original);
  }
  if (fallsBackInHelper && !e.plan.body.isOnlyCopy) {
    const context = [names.local("top"), names.stackRoom];
    const operands = [f, name, self, t.arrayExpression(args), ...(e.leavesTrail ? [e.where] : [])];
    return placed(
      t.callExpression(placed(names.helper("runMethod"), original), [...context, ...operands]),
      original,
    );
  }
  const apply = placedAtStart(names.helper("apply"), t.isMemberExpression(written) ? written.property : node);
  const call = t.callExpression(apply, [checked(), self, t.arrayExpression(args)]);
  return e.step(placed(call, node), original);
}

/** See passes/settled-owners.ts. */
function withOwnerAtHand(e: Emitter, callee: t.Node, { settledOwner, isRepeated }: Site): t.Node {
  if (!settledOwner || !t.isMemberExpression(callee) || !t.isIdentifier(callee.object)) return callee;
  const name = e.settings.constantCopies.nameFor(callee.object.name, settledOwner);
  const owner = isRepeated
    ? e.scratchVariable(`_${callee.object.name}`, t.identifier(name))
    : t.identifier(name);
  return { ...callee, object: placed(owner, callee.object) };
}

/** Evaluates `value` now, for a use before the next resume point. */
function keep(e: Emitter, name: string, value: t.Expression): t.Expression {
  if (e.isSettled(value)) return value;
  const variable = e.scratchVariable(name);
  const copied = e.variables.copiedFor.get(value);
  if (copied === undefined) e.store(variable, value);
  else e.plain(withCopies(e, copied, assignment(variable, detached(value))));
  return variable;
}

/** See Note [Where a variable lives]. The copies have the same names, for messages and debuggers. */
function withCopies({ names }: Emitter, variables: Variable[], expression: t.Expression): t.Statement {
  const own = (index: number): t.Identifier => t.identifier(variables[index].name);
  const passing = (index: number): t.Identifier => names.local(`c${index}`);
  const declare = (target: typeof own, source: typeof own): t.Statement =>
    t.variableDeclaration(
      "const",
      variables.map((_, index) => t.variableDeclarator(target(index), source(index))),
    );
  const inner = t.blockStatement([declare(own, passing), t.expressionStatement(expression)]);
  return t.blockStatement([declare(passing, own), inner]);
}

function readCallee(e: Emitter, callee: t.Node): Callee {
  const original = bare(callee);
  const lowered = bare(lower(e, original));
  if (!t.isMemberExpression(lowered)) return { f: keep(e, "f", lowered), self: null, original };
  const self = keep(e, "self", lowered.object);
  return { f: keep(e, "f", { ...lowered, object: self }), self, original };
}

/** How to call a function directly, if `isOpen`. That compares with `null`, which V8 does far faster than a test for truth. */
type Route = Record<"isOpen" | "step" | "prompt" | "operation", t.Expression>;

interface Asking {
  /** Where a `Direct` has the step that suits the site. */
  readonly field: "step" | "method";
  /** See passes/late-routes.ts. */
  readonly isLateToo: boolean;
}

/** Gives the step for `f`, or `null`, and sets `prompt` and `operation` if it is a clause. */
function stepFor(
  e: Emitter,
  f: t.Expression,
  { field, isLateToo }: Asking,
  prompt: t.Identifier,
  operation: t.Identifier,
): t.Expression {
  const { names } = e;
  const direct = e.scratchVariable("d");
  // Read at the site, where V8 sees few kinds of function. With `?.`, it would not fold what follows from a constant `f`.
  const property = t.memberExpression(f, names.helper("DIRECT"), true);
  const read = isLateToo ? t.logicalExpression("??", property, names.call("lateRouteOf", f)) : property;
  const conditions = [
    // First, because V8 cuts off code that has not run lately at its first comparison of numbers. If a path to `null`
    // stayed in a loop's code, V8 would not inline the step that the loop keeps.
    hasStackRoom(e),
    compare(f, "!=", t.nullLiteral()),
    compare(assignment(direct, read), "!=", t.nullLiteral()),
    compare(dot(direct, "of"), "===", f),
  ];
  const found = assignment(prompt, names.call("promptFor", names.local("top"), operation));
  // Written out, because V8 inlines no helper at a site that only some calls reach.
  const clause = t.conditionalExpression(
    compare(found, "===", t.nullLiteral()),
    t.nullLiteral(),
    t.memberExpression(dot(dot(prompt, "subject"), "directClauses"), dot(operation, "index"), true),
  );
  const isFunction = compare(assignment(operation, dot(direct, "operation")), "===", t.nullLiteral());
  return t.conditionalExpression(
    allOf(conditions),
    t.conditionalExpression(isFunction, dot(direct, field), clause),
    t.nullLiteral(),
  );
}

function emitRoute(e: Emitter, f: t.Expression, asking: Asking): Route {
  const [step, prompt, operation] = ["s", "p", "o"].map((name) => e.scratchVariable(name));
  e.store(step, stepFor(e, f, asking, prompt, operation));
  return { isOpen: compare(step, "!==", t.nullLiteral()), step, prompt, operation };
}

/** See passes/kept-routes.ts. */
function emitKeptRoute(e: Emitter, f: t.Expression, asking: Asking): Route {
  const none = e.names.helper("NO_ROUTE");
  const callee = routedCallee(e);
  const [step, prompt, operation] = ["s", "p", "o"].map((name) => e.scratchVariable(name + e.resumePoints));
  const isClosed = compare(
    assignment(step, stepFor(e, f, asking, prompt, operation)),
    "===",
    t.nullLiteral(),
  );
  const found = assignment(callee, t.conditionalExpression(isClosed, none, f));
  const isFound = t.sequenceExpression([found, compare(step, "!==", t.nullLiteral())]);
  const isOpen = t.logicalExpression("||", compare(callee, "===", f), isFound);
  return { isOpen, step, prompt, operation };
}

function routedCallee(e: Emitter): t.Identifier {
  return e.scratchVariable(`f${e.resumePoints}`, e.names.helper("NO_ROUTE"));
}
