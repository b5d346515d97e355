/*
 * Finds the objects of clauses that only a handler can see, and wraps each as `clauses(written, direct)`. The written
 * clauses stay: a tracer runs them, and so does any operation that has no direct clause. Like the twins of generators,
 * this is done to the syntax tree before anything else.
 */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Makers } from "../analysis/makers.js";
import { sureNamesIn, type IsSure } from "../analysis/sure-names.js";
import { isExported, unwrapped, valueReferences, withWrappers } from "../analysis/uses.js";
import { analyse, forgetScopes } from "../babel.js";
import type { Names } from "../names.js";
import { placeIn } from "../places.js";
import { onOneLine, replaceNode, spanning } from "../syntax.js";
import { directClause } from "./direct-clause.js";

const INSTALLERS = new Set(["handle", "handleWith", "interpret"]);

/** Inside these no name is followed, or a clause that installs itself would be copied without end. */
const copiesByName = new WeakSet<t.Node>();

/** Gives the calls that it has put in. With a `label` for the file, they also say where each clause is. */
export function addDirectClauses(
  file: t.File,
  makers: Makers,
  names: Names,
  label: string | null,
): Set<t.Node> {
  const wrappings = new Set<t.Node>();
  const seen = new Set<t.Node>();
  for (let isDone = false; !isDone;) {
    const found = new Map<t.ObjectExpression, t.ObjectProperty[]>();
    forgetScopes();
    const isSure = sureNamesIn(file);
    analyse(file).traverse({
      ObjectExpression(path) {
        // The handlers inside a direct clause are the ones that run, so only they get direct clauses of their own.
        if (wrappings.has(path.parent) && path.key === 0) return path.skip();
        if (seen.has(path.node)) return;
        seen.add(path.node);
        const direct = directClauses(path, makers, names, isSure);
        if (direct === undefined || (direct.length === 0 && label === null)) return;
        found.set(path.node, direct);
        path.skip();
      },
    });
    for (const [object, direct] of found) {
      const written = t.removeComments({ ...object });
      // On one line, so that the lines after it keep their numbers.
      const added = onOneLine(spanning(t.objectExpression(direct), object));
      const places = label === null ? [] : [t.stringLiteral(placesOf(object, label))];
      wrappings.add(replaceNode(object, names.call("clauses", written, added, ...places)));
    }
    isDone = found.size === 0;
  }
  return wrappings;
}

function placesOf({ properties }: t.ObjectExpression, label: string): string {
  // The loader may share its V8 with the program. A plain object would have the shape of the effect, and V8 would then
  // forget that the effect's fields hold functions.
  const places: Record<string, string> = Object.create(null);
  for (const property of properties) places[`${keyOf(property)}`] = placeIn(label, property);
  return JSON.stringify(places);
}

/** `undefined` unless the object is one of clauses that only handlers see. */
function directClauses(
  object: NodePath<t.ObjectExpression>,
  makers: Makers,
  names: Names,
  isSure: IsSure,
): t.ObjectProperty[] | undefined {
  const properties = object.get("properties");
  const keys = properties.map(({ node }) => keyOf(node));
  if (keys.includes(undefined) || new Set(keys).size < keys.length) return undefined;
  const installers = new Set(usesOf(object).map((use) => installerOf(use, makers)));
  if (
    installers.size === 0 ||
    installers.has(undefined) ||
    (installers.has("interpret") && installers.size > 1)
  )
    return undefined;
  return properties.flatMap((property, index) => {
    const written = property.isObjectProperty()
      ? definitionOf(property.get("value"), object, isSure)
      : property;
    const direct = written && directClause(written, !installers.has("interpret"), makers, names);
    if (direct && !written.isDescendant(object)) copiesByName.add(direct);
    return direct
      ? [spanning(t.objectProperty(t.stringLiteral(keys[index] ?? ""), direct), property.node)]
      : [];
  });
}

/** `undefined` unless it is a plain property or method, whose name can be read here. */
function keyOf(property: t.ObjectExpression["properties"][number]): string | undefined {
  if (t.isSpreadElement(property) || property.computed) return undefined;
  if (t.isObjectMethod(property) && property.kind !== "method") return undefined;
  const { key } = property;
  const name = t.isIdentifier(key) ? key.name : t.isStringLiteral(key) ? key.value : undefined;
  return name === "__proto__" ? undefined : name;
}

/** The object where it stands, or each use of the constant that holds it. */
function usesOf(object: NodePath): NodePath[] {
  const outer = withWrappers(object);
  const { parent, scope } = outer;
  if (!t.isVariableDeclarator(parent) || !t.isIdentifier(parent.id)) return [outer];
  const binding = scope.getBinding(parent.id.name);
  if (binding?.kind !== "const" || isExported(binding)) return [];
  return valueReferences(binding).map(withWrappers);
}

/** The function that takes `argument` as its clauses, if one does. */
function installerOf({ parentPath: call, listKey, key }: NodePath, makers: Makers): string | undefined {
  if (!call?.isCallExpression() || listKey !== "arguments") return undefined;
  const { arguments: args, callee } = call.node;
  if (key !== args.length - 1 || args.length < 3 || args.some((each) => t.isSpreadElement(each)))
    return undefined;
  const name = makers.exportAt(callee, call.scope)?.name ?? "";
  const fewest = name === "handleWith" ? 4 : 3;
  const most = name === "interpret" ? fewest : fewest + 1;
  return INSTALLERS.has(name) && fewest <= args.length && args.length <= most ? name : undefined;
}

/** Follows a name to its definition, if a copy of that would mean the same in `object`. */
function definitionOf(value: NodePath, object: NodePath, isSure: IsSure): NodePath | undefined {
  const path = unwrapped(value);
  if (!path.isIdentifier()) return path;
  const binding = path.scope.getBinding(path.node.name);
  if (!binding?.constant || (binding.kind !== "const" && binding.kind !== "hoisted")) return undefined;
  const declaration = binding.path;
  if (!isSure(path) || object.findParent(({ node }) => copiesByName.has(node))) return undefined;
  if (declaration.isInStrictMode() !== object.isInStrictMode()) return undefined;
  // A compiled body saves its variables by where they are last used.
  if (declaration.findParent(({ node }) => t.isFunction(node) && node.generator === true)) return undefined;
  const isNamed =
    declaration.isVariableDeclarator() && t.isIdentifier(declaration.node.id) && declaration.node.init;
  const definition = isNamed ? unwrapped(declaration.get("init") as NodePath) : declaration;
  const unscoped = namesOfEnums(object);
  let meansTheSame = true;
  t.traverseFast(definition.node, (node) => {
    if (
      t.isThisExpression(node) ||
      t.isSuper(node) ||
      t.isMetaProperty(node) ||
      t.isPrivateName(node) ||
      t.isJSX(node)
    )
      meansTheSame = false;
    if (!t.isIdentifier(node)) return;
    if (
      node.name === "arguments" ||
      unscoped.has(node.name) ||
      declaration.parentPath?.scope.getBinding(node.name) !== object.scope.getBinding(node.name)
    )
      meansTheSame = false;
  });
  return meansTheSame ? definition : undefined;
}

/** Babel's scopes do not know these. */
function namesOfEnums(path: NodePath): Set<string> {
  const names = new Set<string>();
  for (const { node } of path.getAncestry()) {
    const statements =
      t.isBlock(node) || t.isStaticBlock(node)
        ? node.body
        : t.isSwitchStatement(node)
          ? node.cases.flatMap(({ consequent }) => consequent)
          : [];
    if (!t.isProgram(node))
      for (const statement of statements) if (t.isTSEnumDeclaration(statement)) names.add(statement.id.name);
  }
  return names;
}
