/*
 * Brings the helpers of the run time into a compiled file.
 *
 * V8 loads and checks an import at each use, but folds a constant away. So a module copies its helpers into constants.
 * Code that may run before those are set reads the import itself. That is all the code of a file whose mocks are hoisted.
 */
import * as t from "@babel/types";
import { hoistingIn, type Hoisting } from "./analysis/hoisting.js";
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
  const hoisting = hoistingIn(program);
  const statements = hoisting
    ? [besideMocks(hoisting, edits, names, from, isModule)]
    : isModule
      ? imported(program, edits, names, from)
      : [required(names, from)];
  // On one line, so that the lines above the first body keep their numbers.
  return statements.map(onOneLine);
}

function required(names: Names, from: t.StringLiteral): t.Statement {
  const properties = names.helpers.map((name) => t.objectProperty(t.identifier(name), names.local(name)));
  const call = t.callExpression(t.identifier("require"), [from]);
  return t.variableDeclaration("const", [t.variableDeclarator(t.objectPattern(properties), call)]);
}

/** A factory runs when its module is first loaded, which is after this statement, since no import comes before it. */
function besideMocks(
  { vitest }: Hoisting,
  edits: readonly Edit[],
  names: Names,
  from: t.StringLiteral,
  isModule: boolean,
): t.Statement {
  // babel-jest lets a factory use only those variables whose names start with `mock`.
  const vm = (): t.Identifier => t.identifier(`mock${names.local("vm").name}`);
  forEachHelper(edits, names, (use, helper) => replaceNode(use, dot(vm(), helper)));
  const declared = (value: t.Expression): t.Statement =>
    t.variableDeclaration("const", [t.variableDeclarator(vm(), value)]);
  if (!isModule) return declared(t.callExpression(t.identifier("require"), [from]));
  if (vitest === null) return t.importDeclaration([t.importNamespaceSpecifier(vm())], from);
  // What is given to `vi.hoisted` runs before every import.
  const load = t.arrowFunctionExpression([], t.callExpression(t.import(), [from]));
  return declared(t.awaitExpression(t.callExpression(dot(t.identifier(vitest), "hoisted"), [load])));
}

function forEachHelper(
  edits: readonly Edit[],
  names: Names,
  visit: (use: t.Node, helper: Helper, edit: Edit) => void,
): void {
  const helpers = new Map(names.helpers.map((helper) => [names.local(helper).name, helper]));
  for (const edit of edits)
    t.traverseFast(edit.node, (node) => {
      const helper = t.isIdentifier(node) && helpers.get(node.name);
      if (helper) visit(node, helper, edit);
    });
}

function imported(
  program: t.Program,
  edits: readonly Edit[],
  names: Names,
  from: t.StringLiteral,
): t.Statement[] {
  const read = (helper: Helper): t.Expression => dot(names.local("vm"), helper);
  const declarations = program.body.filter(runsInOrder);
  const copied = new Set<Helper>();
  const isInOrder = ({ node, start }: Edit): boolean =>
    !t.isFunctionDeclaration(node) &&
    declarations.some((declaration) => startOf(declaration) <= start && start < endOf(declaration));
  const inOrder = new Set(edits.filter(isInOrder));
  forEachHelper(edits, names, (use, helper, edit) => {
    if (inOrder.has(edit) && !SELDOM_CALLED.has(helper)) copied.add(helper);
    else replaceNode(use, read(helper));
  });
  const copies = [...copied].sort().map((helper) => t.variableDeclarator(names.local(helper), read(helper)));
  return [
    t.importDeclaration([t.importNamespaceSpecifier(names.local("vm"))], from),
    ...(copies.length > 0 ? [t.variableDeclaration("const", copies)] : []),
  ];
}
