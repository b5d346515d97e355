/* A direct clause that ends by calling the callback of a `map` or a `flatMap` would allocate it. This writes it in place. */
import * as t from "@babel/types";
import type { Names } from "../names.js";
import { spanning, unnamed } from "../syntax.js";

type FunctionBody = t.Function["body"];

/** `calls` are those of an arrow, on one value, that may be taken apart. */
export function flattened(body: FunctionBody, calls: ReadonlySet<t.Node>, names: Names): FunctionBody {
  const statements = statementsOf(body);
  const last = statements.at(-1);
  const call = t.isReturnStatement(last) && last.argument;
  if (!call || !calls.has(call) || !t.isCallExpression(call)) return body;
  const {
    callee,
    arguments: [value],
  } = call;
  if (!t.isArrowFunctionExpression(callee) || !t.isExpression(value) || !fitsInBlock(callee)) return body;

  const declare = (name: string, initial: t.Expression): t.Statement =>
    spanning(t.variableDeclaration("let", [t.variableDeclarator(t.identifier(name), initial)]), call);
  // The value is read outside the parameter's block, where a name in it cannot mean the parameter.
  const passed = names.local("v");
  const parameters = callee.params.flatMap((param) =>
    t.isIdentifier(param) ? declare(param.name, passed) : [],
  );
  const inner = statementsOf(flattened(callee.body, calls, names));
  const block = (inside: t.Statement[]): t.BlockStatement => spanning(t.blockStatement(inside), call);
  const inPlace = block([declare(passed.name, unnamed(value)), block([...parameters, ...inner])]);
  return spanning(t.blockStatement([...statements.slice(0, -1), inPlace]), body);
}

function statementsOf(body: FunctionBody): t.Statement[] {
  return t.isBlockStatement(body) ? body.body : [spanning(t.returnStatement(body), body)];
}

/** Whether its names would mean the same in a block as in a function. */
function fitsInBlock({ params, body, typeParameters }: t.ArrowFunctionExpression): boolean {
  const isPlain = (param: t.Node): boolean => t.isIdentifier(param) && param.name !== "let";
  let fits = params.length <= 1 && params.every(isPlain) && !typeParameters;
  t.traverseFast(body, (node) => {
    if (
      t.isVariableDeclaration(node, { kind: "var" }) ||
      t.isFunctionDeclaration(node) ||
      t.isDirective(node)
    )
      fits = false;
  });
  return fits;
}
