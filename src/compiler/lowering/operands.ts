/*
 * How a site runs its operand: see Note [Direct calls] in machine/direct.ts.
 *
 * Note [Small enough to inline]
 *
 * V8 inlines no function with more than 460 bytes of bytecode, and a site that is ready for any callee takes over 200. So
 * a site leaves out what it can: a known function is called with no test, and the rare ways of an operation are in a helper.
 */
import * as t from "@babel/types";
import type { Variable } from "../analysis/variables.js";
import { lowerCallee, type Callee } from "./calls.js";
import type { Emitter } from "./emitter.js";
import { lower, lowerList } from "./expressions.js";
import {
  allOf,
  assignment,
  bare,
  compare,
  detached,
  dot,
  nothing,
  placed,
  placedAtStart,
} from "../syntax.js";

const MAX_ARGUMENTS = 3;

/** A function with more is too large to be inlined in itself: see `recur`. */
const MOST_YIELDS_TO_UNROLL = 2;

/** Emits what comes before the step of `operand` is called, and gives that call. A tail call is made only once. */
export function lowerOperand(
  e: Emitter,
  operand: t.Expression,
  original: t.Node,
  isTail = false,
): t.Expression {
  const isRepeated = !isTail && e.exits.some(({ kind }) => kind === "loop");
  const call = lowerCall(e, operand, original, isRepeated);
  return e.leavesTrail ? t.sequenceExpression([assignment(e.where, e.placeOfSite(original)[0]), call]) : call;
}

function lowerCall(e: Emitter, operand: t.Expression, original: t.Node, isRepeated: boolean): t.Expression {
  if (e.exits.some(({ kind }) => kind === "finalizer"))
    return e.step(e.names.call("finalizing", lower(e, operand)), original);
  const node = bare(operand);
  if (!e.settings.isDirect || !fitsStep(node)) return e.step(lower(e, operand), original);
  if (e.resumer?.callees.has(node.callee)) return lowerResumption(e, node, original);
  const step = knownStep(e, node.callee);
  if (step !== null) return lowerKnownCall(e, node, step, original);
  return isNamed(node.callee)
    ? lowerDirectCall(e, node, original, isRepeated)
    : e.step(lower(e, operand), original);
}

/** A tracer leaves no room, so that it sees every step. */
function hasRoom({ names }: Emitter): t.Expression {
  return compare(names.local("room"), ">", 0);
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
  const operands = Array.from({ length: MAX_ARGUMENTS }, (_, index) => args[index] ?? nothing());
  return placed(
    t.callExpression(placed({ ...step }, original), [
      names.local("top"),
      names.local("room"),
      ...operands,
      ...more,
    ]),
    original,
  );
}

/** The step that `callee` surely stands for, if there is one. */
function knownStep(e: Emitter, callee: t.Node): t.Expression | null {
  const { names } = e;
  if (e.ownName.has(callee)) return t.identifier(e.self);
  if (t.isIdentifier(callee) && e.settings.callees.isFunction(callee)) return names.stepOf(callee);
  // What `redirectUses` has made of the name of a generator function.
  const [step] = t.isCallExpression(callee) && names.isCallOf("fn", callee) ? callee.arguments : [];
  return t.isIdentifier(step) || (t.isCallExpression(step) && names.isCallOf("callable", step)) ? step : null;
}

/** With no room, the step suspends by itself. */
function lowerKnownCall(
  e: Emitter,
  node: t.CallExpression,
  known: t.Expression,
  original: t.Node,
): t.Expression {
  const { names } = e;
  const isSelf = e.ownName.has(node.callee);
  const step = isSelf ? known : yieldsLater(e, node) ? e.hold(known) : keep(e, "f", known);
  const args = keepArguments(e, node);
  const where = e.leavesTrail ? [e.where] : [];
  if (isSelf && e.settings.callees.isFunction(node.callee) && e.survey.yields <= MOST_YIELDS_TO_UNROLL)
    return callStep(e, names.helper("recur"), args, original, step, ...where);
  const call = callStep(e, step, args, original);
  if (!e.leavesTrail) return call;
  return t.sequenceExpression([t.logicalExpression("||", hasRoom(e), names.call("announce", e.where)), call]);
}

function yieldsLater(e: Emitter, call: t.CallExpression): boolean {
  return call.arguments.some((argument) => e.isLowered(argument));
}

/** See resumers.ts. */
function lowerResumption(e: Emitter, node: t.CallExpression, original: t.Node): t.Expression {
  const { names } = e;
  const k = lower(e, node.callee);
  const [value = nothing()] = keepArguments(e, node);
  const resume = placed(names.helper("resume"), original);
  const callee = placedAtStart(names.call("callable", k, names.written(node.callee)), node);
  return t.conditionalExpression(
    t.logicalExpression("&&", hasRoom(e), names.call("isSlice", k)),
    placed(t.callExpression(resume, [names.local("top"), names.local("room"), k, value]), original),
    e.step(placed(t.callExpression(callee, node.arguments.length > 0 ? [value] : []), node), original),
  );
}

function fitsStep(node: t.Node): node is t.CallExpression {
  if (!t.isCallExpression(node) || node.arguments.length > MAX_ARGUMENTS) return false;
  return node.arguments.every((argument) => t.isExpression(argument));
}

function isNamed(callee: t.Node): boolean {
  const node = bare(callee);
  return t.isIdentifier(node) || (t.isMemberExpression(node) && !t.isSuper(node.object));
}

function lowerDirectCall(
  e: Emitter,
  node: t.CallExpression,
  original: t.Node,
  isRepeated: boolean,
): t.Expression {
  const callee = withOwnerAtHand(e, bare(node.callee), isRepeated);
  const held = yieldsLater(e, node) ? lowerCallee(e, callee) : readCallee(e, callee);
  const args = keepArguments(e, node);
  const { isOpen, step, prompt, operation } = isRepeated ? emitKeptRoute(e, held.f) : emitRoute(e, held.f);
  const byRoute = callStep(e, step, args, original, prompt, operation);
  const withoutRoute = ordinaryCall(e, node, held, args, original);
  if (isRepeated && hasOuterOwner(e, node.callee))
    e.keptCall = { f: held.f, routed: routedCallee(e), byRoute, withoutRoute };
  return t.conditionalExpression(isOpen, byRoute, withoutRoute);
}

/** As in `E.op`, where `E` is declared outside the body. Such a callee seldom changes from turn to turn. */
function hasOuterOwner({ variables }: Emitter, callee: t.Node): boolean {
  const node = bare(callee);
  if (!t.isMemberExpression(node, { computed: false })) return false;
  return t.isIdentifier(node.object) && !variables.byName.has(node.object.name);
}

function ordinaryCall(
  e: Emitter,
  node: t.CallExpression,
  { f, self, original: written }: Callee,
  args: t.Expression[],
  original: t.Node,
): t.Expression {
  const { names } = e;
  const name = names.written(written);
  if (self === null) {
    const call = t.callExpression(placedAtStart(names.call("callable", f, name), node), args);
    return e.step(placed(call, node), original);
  }
  if (e.settings.callees.isOperation(bare(node.callee))) {
    const context = [names.local("top"), names.local("room")];
    const operands = [f, name, self, t.arrayExpression(args), ...(e.leavesTrail ? [e.where] : [])];
    return placed(
      t.callExpression(placed(names.helper("runMethod"), original), [...context, ...operands]),
      original,
    );
  }
  const apply = placedAtStart(names.helper("apply"), t.isMemberExpression(written) ? written.property : node);
  const call = t.callExpression(apply, [names.call("callable", f, name), self, t.arrayExpression(args)]);
  return e.step(placed(call, node), original);
}

/** In `E.op`, where `E` is a constant, a site in a loop reads `E` once for the call. V8 would do it on each turn. */
function withOwnerAtHand(e: Emitter, callee: t.Node, isRepeated: boolean): t.Node {
  if (!t.isMemberExpression(callee, { computed: false }) || !t.isIdentifier(callee.object)) return callee;
  const name = e.settings.callees.settledName(callee.object);
  if (name === null) return callee;
  const owner = isRepeated
    ? e.scratchVariable(`_${callee.object.name}`, t.identifier(name))
    : t.identifier(name);
  return { ...callee, object: placed(owner, callee.object) };
}

/** Evaluates `value` now, for a use before the next site. */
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

/** Gives the step for `f`, or `null`, and sets `prompt` and `operation` if it is a clause. */
function stepFor(e: Emitter, f: t.Expression, prompt: t.Identifier, operation: t.Identifier): t.Expression {
  const { names } = e;
  const direct = e.scratchVariable("d");
  // Read at the site, where V8 sees few kinds of function. With `?.`, it would not fold what follows from a constant `f`.
  const read = t.memberExpression(f, names.helper("DIRECT"), true);
  const conditions = [
    // First, because V8 cuts off code that has not run lately at its first comparison of numbers. If a path to `null`
    // stayed in a loop's code, V8 would not inline the step that the loop keeps.
    hasRoom(e),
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
    t.conditionalExpression(isFunction, dot(direct, "step"), clause),
    t.nullLiteral(),
  );
}

function emitRoute(e: Emitter, f: t.Expression): Route {
  const [step, prompt, operation] = ["s", "p", "o"].map((name) => e.scratchVariable(name));
  e.store(step, stepFor(e, f, prompt, operation));
  return { isOpen: compare(step, "!==", t.nullLiteral()), step, prompt, operation };
}

/** The handlers of a call do not change until it suspends, so a site in a loop keeps its route while the callee stays. */
function emitKeptRoute(e: Emitter, f: t.Expression): Route {
  const none = e.names.helper("NO_ROUTE");
  const callee = routedCallee(e);
  const [step, prompt, operation] = ["s", "p", "o"].map((name) => e.scratchVariable(name + e.sites.length));
  const isClosed = compare(assignment(step, stepFor(e, f, prompt, operation)), "===", t.nullLiteral());
  const found = assignment(callee, t.conditionalExpression(isClosed, none, f));
  const isFound = t.sequenceExpression([found, compare(step, "!==", t.nullLiteral())]);
  const isOpen = t.logicalExpression("||", compare(callee, "===", f), isFound);
  return { isOpen, step, prompt, operation };
}

function routedCallee(e: Emitter): t.Identifier {
  return e.scratchVariable(`f${e.sites.length}`, e.names.helper("NO_ROUTE"));
}
