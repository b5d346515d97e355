import * as t from "@babel/types";
import { closingBraceOf, type ViewScope } from "./debugging.js";
import { Emitter, type Settings } from "./emitter.js";
import type { Names } from "../names.js";
import { emitAssignment } from "./patterns.js";
import { emitScope } from "./scopes.js";
import { emitStatements } from "./statements.js";
import { withLastHandler } from "./throws.js";
import type { Plan } from "../analysis/plans.js";
import { assignment, compare, dot, nothing, onOneLine, placed } from "../syntax.js";
import { savedVariables } from "../analysis/variables.js";
import { layoutOf } from "../inspection.js";
import { namingFields } from "./variable-names.js";
import { notePassed, watchingFields } from "./watched.js";

/** A step has three operands. On a resumption they are the saved variables, the value and the signal. */
const OPERANDS = ["saved", "value", "signal"];

/** A function with this many variables takes about as much JavaScript stack as one call is allowed. */
const VARIABLES_PER_CALL = 16;

/** Turns the generator function into a step of the machine. Gives the parts of it that can see a view. */
export function compileBody(plan: Plan, names: Names, settings: Settings): ViewScope[] {
  const {
    body: { node },
    survey,
    variables,
    params,
    isVariadic,
  } = plan;
  const self = t.isFunctionDeclaration(node) && node.id ? node.id : plan.self;
  const e = new Emitter(names, self.name, plan, settings);
  const received = [...(survey.usesThis ? ["this"] : []), ...(survey.usesArguments ? ["arguments"] : [])];
  const all = [...variables.byName.values()];

  notePassed(e);
  const running = e.block(() => {
    if (e.coverage) e.evaluate(e.coverage.enter(node));
    if (plan.takesReceiver) emitReceiver(e);
    else for (const name of received) emitReceived(e, name);
    emitScope(e, node, () => {
      const isInArray = isVariadic && !plan.takesReceiver;
      params.forEach((param, index) => e.withTemporaries(() => emitParameter(e, param, index, isInArray)));
      emitScope(e, node.body, () => emitBlock(e, node.body));
    });
  });

  const own =
    e.resumePoints === 0 ? running.node.body : [t.labeledStatement(names.local("running"), running.node)];
  const body = withLastHandler(e, own);
  const temporaries = Array.from({ length: e.temporaries }, (_, index) => names.local(`t${index}`).name);
  const receivedNames = received.map((name) => names.local(name).name);
  const declared = [
    ...all.flatMap(({ name, mirror }) => (!mirror ? [name] : settings.isDebug ? [mirror] : [name, mirror])),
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
  node.params = [names.local("top"), names.stackRoom, ...OPERANDS.map((name) => names.local(name))];
  if (plan.takesReceiver) node.params.push(names.local("this"));
  Object.assign(node, { id: self, generator: false, returnType: null, typeParameters: null });
  return e.viewScopes;
}

function emitBlock(e: Emitter, block: t.BlockStatement): void {
  emitStatements(e, block.body);
  if (t.isReturnStatement(block.body.at(-1))) return;
  e.breakAt(closingBraceOf(block));
  e.plain(t.returnStatement());
}

/** An ordinary function in the same place makes `this` and `arguments` just as the generator would have had them. */
function emitReceived(e: Emitter, name: string): void {
  const { names } = e;
  if (name === "this" && e.plan.body.isStrict)
    return e.evaluate(assignment(names.local(name), names.local("saved")));
  const value = name === "this" ? t.thisExpression() : t.identifier(name);
  const receiver = t.functionExpression(null, [], t.blockStatement([t.returnStatement(value)]));
  e.evaluate(
    assignment(
      names.local(name),
      t.callExpression(dot(receiver, "apply"), [names.local("saved"), names.local("value")]),
    ),
  );
}

/** A site that passes `this` after the operands has put the arguments in them. Any other call is variadic. */
function emitReceiver(e: Emitter): void {
  const [self, saved, value, signal] = ["this", ...OPERANDS].map((name) => e.names.local(name));
  const item = (index: number): t.Expression => t.memberExpression(value, t.numericLiteral(index), true);
  const moves = [
    assignment(self, saved),
    assignment(saved, item(0)),
    assignment(signal, item(2)),
    assignment(value, item(1)),
  ];
  e.plain(t.ifStatement(compare(self, "===", nothing()), t.expressionStatement(t.sequenceExpression(moves))));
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
  const [top, stackRoom, at] = [names.local("top"), names.stackRoom, names.local("at")];
  const set = (target: t.Identifier, value: t.Expression): t.Statement =>
    t.expressionStatement(assignment(target, value));
  const { isDebug } = e.settings;
  const step = isDebug
    ? names.call("bound", t.identifier(self.name), t.thisExpression())
    : t.identifier(self.name);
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
    set(stackRoom, t.binaryExpression("-", t.numericLiteral(0), stackRoom)),
    ...fields.map(([field, name]) => set(t.identifier(name), dot(names.local("saved"), field))),
    ...(isDebug ? [] : inLoopHeads(e)).map(([name, mirror]) => set(t.identifier(name), t.identifier(mirror))),
  ];
  const enter = t.ifStatement(
    compare(stackRoom, "<=", 0),
    e.resumePoints === 0
      ? bounce
      : t.blockStatement([t.ifStatement(compare(stackRoom, "===", 0), bounce), ...restore]),
  );
  // From here on, `stackRoom` is what this call leaves to those that it makes.
  const inBlocks = isDebug ? e.variables.byName.size : 0;
  const weight = 1 + Math.floor((declared.length + inBlocks) / VARIABLES_PER_CALL);
  const less = t.binaryExpression("-", stackRoom, t.numericLiteral(weight));
  const charge =
    weight === 1
      ? t.expressionStatement(t.updateExpression("--", stackRoom))
      : set(stackRoom, t.conditionalExpression(compare(stackRoom, ">", weight), less, t.numericLiteral(0)));
  const prologue = [onOneLine(declaration), enter, charge];
  if (e.resumePoints === 0) return [...prologue, ...body];

  const watched = watchingFields(e, saved);
  const record = t.objectExpression([
    ...fields.map(([field, name]) => t.objectProperty(t.identifier(field), t.identifier(name))),
    ...(e.leavesTrail ? [t.objectProperty(t.identifier("where"), e.where)] : []),
    ...namingFields(e, saved),
    ...watched,
  ]);
  if (e.settings.isInspected) {
    const layout = layoutOf(e.results, (name) => `v${saved.indexOf(name)}`);
    record.properties.push(t.objectProperty(t.identifier("layout"), t.stringLiteral(JSON.stringify(layout))));
  }
  return [
    ...prologue,
    ...body,
    t.returnStatement(names.call(watched.length > 0 ? "saveWatched" : "save", top, step, onOneLine(record))),
  ];
}

/** A resumption may land in the head of a loop, before the loop has taken its variables from their mirrors. */
function inLoopHeads({ variables }: Emitter): [name: string, mirror: string][] {
  return [...variables.byScope]
    .flatMap(([scope, declared]) => (t.isLoop(scope) ? declared : []))
    .flatMap(({ name, mirror, isSaved }) => (mirror && isSaved ? [[name, mirror]] : []));
}
