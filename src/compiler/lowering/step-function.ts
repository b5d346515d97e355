import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Body } from "../analysis/bodies.js";
import { Emitter, type Settings } from "./emitter.js";
import { baseOf, type Names } from "../names.js";
import { emitAssignment } from "./patterns.js";
import { passSteps, resumerOf, type ControlCalls, type Resumer } from "./resumers.js";
import { emitBoxes } from "./scopes.js";
import { emitStatements } from "./statements.js";
import { surveyBody, type Survey } from "../analysis/survey.js";
import type { Occurrences } from "../analysis/occurrences.js";
import { withWrappers, type Use } from "../analysis/uses.js";
import { assignment, compare, dot, nothing, onOneLine, placed, replaceNode } from "../syntax.js";
import { placeVariables, savedVariables, type Variables } from "../analysis/variables.js";
import { layoutOf } from "../inspection.js";
import { placeIn } from "../places.js";
import type { Watched } from "../../runtime/sharing.js";

/** A step has three operands. On a resumption they are the saved variables, the value and the signal. */
const OPERANDS = ["saved", "value", "signal"];

/** A function with this many variables takes about as much JavaScript stack as one call is allowed. */
const VARIABLES_PER_CALL = 16;

/** What is decided about a body before any is changed. */
export interface Plan {
  readonly body: Body;
  readonly survey: Survey;
  readonly variables: Variables;
  /** The name by which the step knows itself. */
  readonly self: t.Identifier;
  readonly params: t.Node[];
  /** Whether it takes `this` and an array, because its arguments do not fit in the operands. */
  readonly isVariadic: boolean;
  readonly resumer: Resumer | null;
}

export function planBody(
  body: Body,
  occurrences: Occurrences,
  names: Names,
  controlCalls: ControlCalls,
  savesAll: boolean,
): Plan {
  const { params } = body.node;
  const survey = surveyBody(body, names);
  const resumer = resumerOf(body, occurrences, controlCalls);
  const variables = placeVariables(body, survey, occurrences, names, savesAll);
  const isVariadic =
    survey.usesThis ||
    !!survey.usesArguments ||
    params.length > OPERANDS.length ||
    params.some((param) => t.isRestElement(param));
  return {
    body,
    survey,
    variables,
    self: t.identifier(names.fresh(baseOf(body.name))),
    params,
    isVariadic,
    resumer: isVariadic ? null : resumer,
  };
}

/** Has each use of the generator function make an effectful function of its step. */
export function redirectUses(
  { body, variables, self, isVariadic, resumer }: Plan,
  names: Names,
  isDirect: boolean,
): void {
  const redirected = new Set<t.Node>();
  for (const { reference, generator, given } of body.uses) {
    const isOwnName =
      generator.isFunctionExpression() &&
      reference.isDescendant(generator) &&
      reference.isIdentifier({ name: generator.node.id?.name });
    const step = isOwnName
      ? t.identifier(self.name)
      : reference === generator
        ? reference.node
        : { ...reference.node };
    if (!t.isExpression(step)) continue;
    const checked = isVar(reference) ? names.call("callable", step, names.written(step)) : step;
    const entry = hasBoxes(variables) ? names.call("withBoxes", checked) : checked;
    const isArgument = withWrappers(reference).parent === given?.call;
    if (given?.maker.name === "gen" && isArgument) {
      replaceNode(
        given.call,
        names.call("delay", entry, ...(isVariadic ? [nothing(), t.arrayExpression()] : [])),
      );
      continue;
    }
    // A constant that is given to several makers has one value.
    if (!redirected.has(reference.node)) {
      redirected.add(reference.node);
      const effectful = names.call(
        isVariadic ? "variadic" : isDirect && given && !isPassedOn(reference) ? "directFn" : "fn",
        entry,
      );
      if (reference === generator) Reflect.set(reference.container ?? {}, reference.key ?? "", effectful);
      else replaceNode(reference.node, effectful);
    }
    const [made] = given?.call.arguments ?? [];
    if (given && t.isExpression(made))
      replaceNode(given.call, given.maker.name === "gen" ? t.callExpression(made, []) : made);
  }
  if (resumer) passSteps(resumer, names);
}

/** It may be read before it has its generator. */
function isVar({ node, scope }: NodePath): boolean {
  return t.isIdentifier(node) && scope.getBinding(node.name)?.kind === "var";
}

/** The names whose call is just a call of the body's step. */
export function namesOfStep({ body, variables, isVariadic }: Plan): ReadonlySet<t.Node> {
  return isVariadic || hasBoxes(variables) ? new Set() : body.ownName;
}

function hasBoxes({ byName }: Variables): boolean {
  return [...byName.values()].some(({ isBoxed }) => isBoxed);
}

/** As in `h.control(fn(…))`. Such a function is made often, and seldom called from a site. */
function isPassedOn(reference: NodePath): boolean {
  const made = withWrappers(reference).parentPath;
  return !!made && withWrappers(made).listKey === "arguments";
}

/** Leaves with a generator that was refused the reason, which a `OneShotError` gives. */
export function noteRefusal({ given }: Use, reason: string, names: Names): void {
  if (given) given.call.arguments = [names.call("refused", ...given.call.arguments, t.stringLiteral(reason))];
}

/** Turns the generator function into a step of the machine. */
export function compileBody(plan: Plan, names: Names, settings: Settings): void {
  const {
    body: { node },
    survey,
    variables,
    params,
    isVariadic,
  } = plan;
  const self = t.isFunctionDeclaration(node) && node.id ? node.id : plan.self;
  const e = new Emitter(names, self.name, namesOfStep(plan), plan.resumer, variables, survey, settings);
  const received = [...(survey.usesThis ? ["this"] : []), ...(survey.usesArguments ? ["arguments"] : [])];
  const all = [...variables.byName.values()];

  const running = e.block(() => {
    if (e.coverage) e.evaluate(e.coverage.enter(node));
    for (const name of received) emitReceived(e, name);
    emitBoxes(e, node);
    params.forEach((param, index) => e.withTemporaries(() => emitParameter(e, param, index, isVariadic)));
    emitStatements(e, node.body.body);
    if (!t.isReturnStatement(node.body.body.at(-1))) e.plain(t.returnStatement());
  });

  const own =
    e.sites.length === 0 ? running.node.body : [t.labeledStatement(names.local("running"), running.node)];
  const body = e.leavesTrail ? [withTrail(e, own)] : own;
  const temporaries = Array.from({ length: e.temporaries }, (_, index) => names.local(`t${index}`).name);
  const receivedNames = received.map((name) => names.local(name).name);
  const declared = [
    ...all.flatMap(({ name, mirror }) => (mirror ? [name, mirror] : [name])),
    ...temporaries,
    ...receivedNames,
    ...e.scratch.keys(),
  ];
  const saved = [
    ...new Set([
      ...savedVariables(variables).map(({ name, mirror }) => mirror ?? name),
      ...temporaries.slice(0, e.savedTemporaries),
      ...receivedNames,
      ...e.results.map(([name]) => name),
    ]),
  ];

  const statements = stepStatements(e, self, declared, saved, body);
  node.body = placed(t.blockStatement(statements, node.body.directives), node.body);
  node.params = ["top", "room", ...OPERANDS].map((name) => names.local(name));
  Object.assign(node, { id: self, generator: false, returnType: null, typeParameters: null });
}

function withTrail(e: Emitter, statements: t.Statement[]): t.Statement {
  const error = e.names.local("error");
  const handler = t.catchClause(error, t.blockStatement([t.throwStatement(e.through(error))]));
  return t.tryStatement(t.blockStatement(statements), handler);
}

/** An ordinary function in the same place makes `this` and `arguments` just as the generator would have had them. */
function emitReceived(e: Emitter, name: string): void {
  const { names } = e;
  const value = name === "this" ? t.thisExpression() : t.identifier(name);
  const receiver = t.functionExpression(null, [], t.blockStatement([t.returnStatement(value)]));
  e.evaluate(
    assignment(
      names.local(name),
      t.callExpression(dot(receiver, "apply"), [names.local("saved"), names.local("value")]),
    ),
  );
}

/** A variadic step gets `this` and an array of the arguments; any other gets the arguments as its operands. */
function emitParameter(e: Emitter, param: t.Node, index: number, isVariadic: boolean): void {
  const args = e.names.local("value");
  const position = t.numericLiteral(index);
  if (t.isRestElement(param))
    emitAssignment(e, param.argument, () => t.callExpression(dot(args, "slice"), [position]));
  else
    emitAssignment(e, param, () =>
      isVariadic ? t.memberExpression(args, position, true) : e.names.local(OPERANDS[index]),
    );
}

function stepStatements(
  e: Emitter,
  self: t.Identifier,
  declared: string[],
  saved: string[],
  body: t.Statement[],
): t.Statement[] {
  const { names } = e;
  const [top, room, at] = ["top", "room", "at"].map((name) => names.local(name));
  const set = (target: t.Identifier, value: t.Expression): t.Statement =>
    t.expressionStatement(assignment(target, value));
  const step = t.identifier(self.name);
  const fields = [["at", at.name], ...saved.map((name, index) => [`v${index}`, name])];

  // Unlike `let`, it takes no bytecode: see Note [Small enough to inline] in operands.ts.
  const declaration = t.variableDeclaration("var", [
    t.variableDeclarator(at, t.numericLiteral(0)),
    ...[names.local("m").name, ...declared].map((name) =>
      t.variableDeclarator(t.identifier(name), e.scratch.get(name)),
    ),
  ]);
  const bounce = t.returnStatement(
    names.call("bounce", top, step, ...OPERANDS.map((name) => names.local(name))),
  );
  const restore = [
    // V8 checks a plain minus for -0.
    set(room, t.binaryExpression("-", t.numericLiteral(0), room)),
    ...fields.map(([field, name]) => set(t.identifier(name), dot(names.local("saved"), field))),
    ...inLoopHeads(e).map(([name, mirror]) => set(t.identifier(name), t.identifier(mirror))),
  ];
  const enter = t.ifStatement(
    compare(room, "<=", 0),
    e.sites.length === 0
      ? bounce
      : t.blockStatement([t.ifStatement(compare(room, "===", 0), bounce), ...restore]),
  );
  // From here on, `room` is what this call leaves to those that it makes.
  const weight = 1 + Math.floor(declared.length / VARIABLES_PER_CALL);
  const less = t.binaryExpression("-", room, t.numericLiteral(weight));
  const charge =
    weight === 1
      ? t.expressionStatement(t.updateExpression("--", room))
      : set(room, t.conditionalExpression(compare(room, ">", weight), less, t.numericLiteral(0)));
  const prologue = [onOneLine(declaration), enter, charge];
  if (e.sites.length === 0) return [...prologue, ...body];

  const watched = watchedVariables(e);
  const record = t.objectExpression([
    ...fields.map(([field, name]) => t.objectProperty(t.identifier(field), t.identifier(name))),
    ...(e.leavesTrail ? [t.objectProperty(t.identifier("where"), e.where)] : []),
    ...(watched.length > 0
      ? [t.objectProperty(t.identifier("watched"), t.stringLiteral(JSON.stringify(watched)))]
      : []),
  ]);
  if (e.settings.isInspected) {
    const layout = layoutOf(e.variables, e.results, (name) => `v${saved.indexOf(name)}`);
    record.properties.push(t.objectProperty(t.identifier("layout"), t.stringLiteral(JSON.stringify(layout))));
  }
  return [
    ...prologue,
    ...body,
    t.returnStatement(names.call(watched.length > 0 ? "saveWatched" : "save", top, step, onOneLine(record))),
  ];
}

function watchedVariables({ variables, settings: { hasWarnings, label } }: Emitter): Watched[] {
  if (!hasWarnings || label === null) return [];
  return savedVariables(variables).flatMap(({ sourceName, declaration, made }, index): Watched[] =>
    made.length === 0 ? [] : [[`v${index}`, sourceName, placeIn(label, declaration), made]],
  );
}

/** A resumption may land in the head of a loop, before the loop has taken its variables from their mirrors. */
function inLoopHeads({ variables }: Emitter): [name: string, mirror: string][] {
  return [...variables.byScope]
    .flatMap(([scope, declared]) => (t.isLoop(scope) ? declared : []))
    .flatMap(({ name, mirror, isSaved }) => (mirror && isSaved ? [[name, mirror]] : []));
}
