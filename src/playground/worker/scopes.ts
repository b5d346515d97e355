/* Which variables the marks of marking.ts report: those of a body that ends, and those that outlive every branch. */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { bare, contains, endOf, startOf } from "../../compiler/syntax.js";

function isVariable({ kind, path, identifier }: Binding): boolean {
  if (kind === "param") return identifier.name !== "this";
  return (
    path.isCatchClause() ||
    (path.isVariableDeclarator() && !t.isVariableDeclaration(path.parent, { declare: true }))
  );
}

function initOf({ path: { node } }: Binding): t.Node | undefined {
  return t.isVariableDeclarator(node) && node.init ? bare(node.init) : undefined;
}

/** The `yield*`s of `body` itself. A generator with a plain `yield` is an iterator, and has none that count. */
export function sitesOf(body: NodePath<t.Function>): t.Node[] {
  const yields: t.YieldExpression[] = [];
  if (!body.node.generator || body.node.async) return yields;
  body.traverse({
    Function: (inner) => inner.skip(),
    YieldExpression: ({ node }) => void yields.push(node),
  });
  return yields.every(({ delegate }) => delegate) ? yields : [];
}

/** The variables of the function round `path` that have values at the offset `at`, in the order of the source. */
export function localsAt(path: NodePath, at: number): string[] {
  const owner = path.scope.getFunctionParent();
  const isSet = ({ identifier, scope, path: declared }: Binding): boolean => {
    const ownCase = scope.path.isSwitchStatement() && declared.findParent((each) => each.isSwitchCase());
    return endOf(identifier) <= at && (!ownCase || contains(ownCase.node, path.node));
  };
  return Object.values(path.scope.getAllBindings())
    .filter((binding) => binding.scope.getFunctionParent() === owner && isVariable(binding) && isSet(binding))
    .sort((a, b) => startOf(a.identifier) - startOf(b.identifier))
    .map(({ identifier }) => identifier.name);
}

/** The variables of a block outside every generator that a branch may change. */
export function outerVariablesOf(block: NodePath<t.Program | t.BlockStatement>): string[] {
  const isGenerator = ({ node }: NodePath): boolean => t.isFunction(node, { generator: true });
  if (block.findParent(isGenerator)) return [];
  // The compiler reads the plain functions that are clauses, so only those that hold a generator are marked.
  const isUser = block.getFunctionParent() ? isGenerator : (path: NodePath) => path.isFunction();
  return Object.values(block.scope.bindings)
    .filter((binding) => isVariable(binding) && mayChange(binding))
    .filter(({ referencePaths, constantViolations }) =>
      [...referencePaths, ...constantViolations].some((use) => use.findParent(isUser)),
    )
    .map(({ identifier }) => identifier.name);
}

/** A constant that holds a function, a literal, or something that the library has made cannot. */
function mayChange(binding: Binding): boolean {
  const init = initOf(binding);
  if (!binding.constant) return true;
  if (t.isFunction(init) || t.isLiteral(init)) return false;
  if (!t.isCallExpression(init) || !t.isIdentifier(init.callee)) return true;
  return init.callee.name === "shared" || binding.scope.getBinding(init.callee.name)?.kind !== "module";
}

/** Its own name, or that of the variable or property that it is made for. */
export function nameOf(body: NodePath<t.Function>): string {
  const { node } = body;
  const holder = body.findParent((path) => !path.isCallExpression())?.node;
  const id =
    ("id" in node && node.id) ||
    ("key" in node && node.key) ||
    (t.isVariableDeclarator(holder) ? holder.id : t.isObjectProperty(holder) ? holder.key : undefined);
  return t.isIdentifier(id) ? id.name : "function*";
}
