/*
 * Brings the helpers of the run time into a compiled file.
 *
 * V8 loads and checks an import at each use, but folds a constant away. So a module copies its helpers into constants.
 * Code that may run before those are set reads the import itself.
 */
import * as t from "@babel/types";
import type { Helper, Names } from "./names.js";
import type { Edit } from "./splice.js";
import { dot, endOf, onOneLine, replaceNode, runsInOrder, startOf } from "./syntax.js";

const SELDOM_CALLED: ReadonlySet<Helper> = new Set([
  "announce",
  "bounce",
  "directFn",
  "directMethod",
  "mark",
  "markMethods",
  "passError",
  "through",
]);

/** Gives the statements that go at the top of the file. It may change the nodes of `edits`. */
export function importHelpers(
  { program }: t.File,
  edits: readonly Edit[],
  names: Names,
  specifier: string,
  isModule: boolean,
): t.Statement[] {
  const from = t.stringLiteral(specifier);
  const statements = isModule ? imported(program, edits, names, from) : [required(names, from)];
  // On one line, so that the lines above the first body keep their numbers.
  return statements.map(onOneLine);
}

function required(names: Names, from: t.StringLiteral): t.Statement {
  const properties = names.helpers.map((name) => t.objectProperty(t.identifier(name), names.local(name)));
  const call = t.callExpression(t.identifier("require"), [from]);
  return t.variableDeclaration("const", [t.variableDeclarator(t.objectPattern(properties), call)]);
}

function imported(
  program: t.Program,
  edits: readonly Edit[],
  names: Names,
  from: t.StringLiteral,
): t.Statement[] {
  const read = (helper: Helper): t.Expression => dot(names.local("vm"), helper);
  const helpers = new Map(names.helpers.map((helper) => [names.local(helper).name, helper]));
  const declarations = program.body.filter(runsInOrder);
  const copied = new Set<Helper>();
  for (const { node, start } of edits) {
    const isInOrder =
      !t.isFunctionDeclaration(node) &&
      declarations.some((declaration) => startOf(declaration) <= start && start < endOf(declaration));
    t.traverseFast(node, (each) => {
      const helper = t.isIdentifier(each) ? helpers.get(each.name) : undefined;
      if (helper && isInOrder && !SELDOM_CALLED.has(helper)) copied.add(helper);
      else if (helper) replaceNode(each, read(helper));
    });
  }
  const copies = [...copied].sort().map((helper) => t.variableDeclarator(names.local(helper), read(helper)));
  return [
    t.importDeclaration([t.importNamespaceSpecifier(names.local("vm"))], from),
    ...(copies.length > 0 ? [t.variableDeclaration("const", copies)] : []),
  ];
}
