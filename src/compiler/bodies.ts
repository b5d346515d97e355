import type { Binding, NodePath, Scope } from "@babel/traverse";
import * as t from "@babel/types";
import { traverse } from "./babel.js";
import { bare } from "./syntax.js";

export type BodyNode = t.FunctionExpression | t.FunctionDeclaration;

/** A generator function to compile, with the calls of `gen` and `fn` that it is given to. */
export interface Body {
  readonly node: BodyNode;
  readonly name: string;
  readonly isStrict: boolean;
  readonly uses: {
    readonly call: t.CallExpression;
    readonly maker: Maker;
    readonly argument: t.Expression;
  }[];
}

type Maker = "gen" | "fn";
type IsOurs = (specifier: string) => boolean;

export function findBodies(file: t.File, isOurs: IsOurs): Body[] {
  const bodies: Body[] = [];
  const byName = new Map<Binding, Body["uses"]>();
  traverse(file, {
    CallExpression(path) {
      const maker = exportName(path.node.callee, path.scope, isOurs, new Set());
      if ((maker !== "gen" && maker !== "fn") || path.node.arguments.length !== 1) return;
      const argument = unwrapped(path.get("arguments")[0]);
      const call = path.node;
      if (isGenerator(argument)) {
        const uses = [{ call, maker, argument: t.toExpression(argument.node) }] as const;
        bodies.push(body(argument, argument.node.id?.name ?? assignedName(path) ?? maker, [...uses]));
      } else if (argument.isIdentifier()) {
        const binding = path.scope.getBinding(argument.node.name);
        if (binding === undefined) return;
        if (!byName.has(binding)) byName.set(binding, []);
        byName.get(binding)?.push({ call, maker, argument: argument.node });
      }
    },
  });
  // A named generator is ours to change only if nothing else can see it.
  for (const [{ path, constant, references, identifier }, uses] of byName) {
    const definition = path.isVariableDeclarator() && t.isIdentifier(path.node.id) ? path.get("init") : path;
    const generator = definition.hasNode() ? unwrapped(definition) : null;
    if (!generator || !isGenerator(generator) || !constant || references !== uses.length) continue;
    if (!generator.scope.hasOwnBinding(identifier.name)) bodies.push(body(generator, identifier.name, uses));
  }
  return bodies;
}

function body(path: NodePath<BodyNode>, name: string, uses: Body["uses"]): Body {
  return { node: path.node, name, uses, isStrict: path.get("body").isInStrictMode() };
}

function isGenerator(path: NodePath): path is NodePath<BodyNode> {
  const { node } = path;
  return (
    (t.isFunctionExpression(node) || t.isFunctionDeclaration(node)) && node.generator === true && !node.async
  );
}

/** Looks through type assertions, and through the `__name(…)` that esbuild's keepNames puts round a function. */
function unwrapped(path: NodePath): NodePath {
  if (bare(path.node) !== path.node) return unwrapped([path.get("expression")].flat()[0]);
  if (path.isCallExpression() && t.isIdentifier(path.node.callee, { name: "__name" })) {
    return unwrapped(path.get("arguments")[0]);
  }
  return path;
}

function assignedName({ parent }: NodePath): string | undefined {
  if (t.isVariableDeclarator(parent) && t.isIdentifier(parent.id)) return parent.id.name;
  if (t.isProperty(parent) && t.isIdentifier(parent.key)) return parent.key.name;
  return undefined;
}

const NAMESPACE = "*";

/** Which of the package's exports `expression` is bound to; `NAMESPACE` for all of them. */
function exportName(
  expression: t.Node,
  scope: Scope,
  isOurs: IsOurs,
  seen: Set<Binding>,
): string | undefined {
  const node = bare(expression);
  const of = (inner: t.Node, innerScope = scope): string | undefined =>
    exportName(inner, innerScope, isOurs, seen);
  const member = (object: t.Node, key: t.Node, computed: boolean, objectScope = scope): string | undefined =>
    of(object, objectScope) === NAMESPACE ? keyName(key, computed) : undefined;

  if (t.isMemberExpression(node)) return member(node.object, node.property, node.computed);
  // `(0, ns.gen)`, as transpilers write it.
  if (
    t.isSequenceExpression(node) &&
    node.expressions.length === 2 &&
    t.isNumericLiteral(node.expressions[0])
  ) {
    return of(node.expressions[1]);
  }
  const loaded = loadedSpecifier(node);
  if (loaded !== undefined) return isOurs(loaded) ? NAMESPACE : undefined;
  const binding = t.isIdentifier(node) ? scope.getBinding(node.name) : undefined;
  if (binding === undefined || binding.constantViolations.length > 0 || seen.has(binding)) return undefined;
  seen.add(binding);

  const { node: declaration, parent } = binding.path;
  if (t.isImportDeclaration(parent) && isOurs(parent.source.value)) {
    if (t.isImportSpecifier(declaration)) return keyName(declaration.imported, false);
    return t.isImportNamespaceSpecifier(declaration) ? NAMESPACE : undefined;
  }
  if (
    t.isTSImportEqualsDeclaration(declaration) &&
    t.isTSExternalModuleReference(declaration.moduleReference)
  ) {
    return isOurs(declaration.moduleReference.expression.value) ? NAMESPACE : undefined;
  }
  if (!t.isVariableDeclarator(declaration) || !declaration.init) return undefined;
  if (t.isIdentifier(declaration.id)) return of(declaration.init, binding.path.scope);
  if (!t.isObjectPattern(declaration.id)) return undefined;
  const property = declaration.id.properties.find(
    (p) => t.isObjectProperty(p) && p.value === binding.identifier,
  );
  if (!t.isObjectProperty(property)) return undefined;
  return member(declaration.init, property.key, property.computed, binding.path.scope);
}

/** The specifier of `require("…")` or `await import("…")`, bare or in a transpiler's namespace helper. */
function loadedSpecifier(node: t.Node): string | undefined {
  const call = t.isAwaitExpression(node) ? node.argument : node;
  if (!t.isCallExpression(call) || call.arguments.length === 0) return undefined;
  const [first] = call.arguments;
  const callee = t.isIdentifier(call.callee) ? call.callee.name : "";
  if (/^(__toESM|__importStar|_interopRequireWildcard)$/.test(callee)) return loadedSpecifier(first);
  const loads = call === node ? callee === "require" : t.isImport(call.callee);
  return loads && t.isStringLiteral(first) ? first.value : undefined;
}

function keyName(key: t.Node, computed: boolean): string | undefined {
  if (t.isStringLiteral(key)) return key.value;
  return !computed && t.isIdentifier(key) ? key.name : undefined;
}
