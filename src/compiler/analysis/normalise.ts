/* Rewrites what Babel would misjudge or misprint, in the code that is to be printed, as something that means the same. */
import * as t from "@babel/types";
import {
  assignment,
  bare,
  declaredBy,
  detached,
  isAnonymousDefinition,
  replaceNode,
  spanning,
} from "../syntax.js";

/** Gives whether anything has changed. A second call changes nothing. */
export function normalise(root: t.Node): boolean {
  let hasChanged = false;
  t.traverse(root, (node, ancestors) => {
    const changes = [
      eraseAssertion(node),
      eraseThisParameter(node),
      keepUnnamed(node),
      encloseEnums(node),
      splitVarFromCatch(node, ancestors),
    ];
    hasChanged ||= changes.includes(true);
  });
  return hasChanged;
}

/** Babel drops the parentheses of `(n as number)++` and the like. */
function eraseAssertion(node: t.Node): boolean {
  const inner = bare(node);
  if (inner === node) return false;
  spanning(replaceNode(node, { ...inner, extra: { ...inner.extra, parenthesized: false } }), inner);
  return true;
}

function eraseThisParameter(node: t.Node): boolean {
  return t.isFunction(node) && t.isIdentifier(node.params[0], { name: "this" }) && !!node.params.shift();
}

/** `(f) = () => {}` gives the function no name, but it would once printed. */
function keepUnnamed(node: t.Node): boolean {
  if (!t.isAssignmentExpression(node) && !t.isAssignmentPattern(node)) return false;
  if (!t.isIdentifier(node.left) || !node.left.extra?.parenthesized || !isAnonymousDefinition(node.right))
    return false;
  node.right = spanning(detached(node.right), node.right);
  return true;
}

const enclosed = new WeakSet<t.Node>();

/** `enum E {…}` becomes `const E = (() => { enum E {…} return E; })()`: a variable like any other. */
function encloseEnums(node: t.Node): boolean {
  const statements =
    t.isBlock(node) || t.isStaticBlock(node) ? node.body : t.isSwitchCase(node) ? node.consequent : [];
  const enums = statements.filter(
    (statement): statement is t.TSEnumDeclaration =>
      t.isTSEnumDeclaration(statement) && !statement.declare && !enclosed.has(statement),
  );
  const enumNames = enums.map(({ id }) => id.name);
  for (const name of new Set(enumNames)) {
    const [first, ...merged] = enums.filter((_, index) => enumNames[index] === name);
    const parts = [first, ...merged].map((part) => ({ ...part, const: false }));
    for (const part of parts) enclosed.add(part);
    const value = declaredBy(parts, name, first);
    const declarator = spanning(t.variableDeclarator({ ...first.id }, value), first);
    replaceNode(first, t.variableDeclaration("const", [declarator]));
    for (const part of merged) replaceNode(part, t.emptyStatement());
  }
  return enums.length > 0;
}

/** In `catch (e) { var e = 1; }` the `var` declares a variable of the function, but assigns to the parameter. */
function splitVarFromCatch(node: t.Node, ancestors: t.TraversalAncestors): boolean {
  if (!t.isVariableDeclaration(node, { kind: "var" })) return false;
  const ownerAt = ancestors.findLastIndex((outer) => t.isFunction(outer.node) || t.isStaticBlock(outer.node));
  const declared = Object.values(t.getBindingIdentifiers(node));
  const isCaught = ({ node: outer }: { node: t.Node }): boolean =>
    t.isCatchClause(outer) && declared.some(({ name }) => t.isIdentifier(outer.param, { name }));
  if (!ancestors.slice(ownerAt + 1).some(isCaught)) return false;

  const owner = ancestors[ownerAt].node;
  const block = t.isFunction(owner) ? owner.body : owner;
  const declarators = declared.map((id) =>
    spanning(t.variableDeclarator(spanning(t.identifier(id.name), id)), id),
  );
  if (t.isBlockStatement(block) || t.isStaticBlock(block))
    block.body.push(spanning(t.variableDeclaration("var", declarators), node));

  const targets = node.declarations.map(({ id }) => Object.assign(id, { typeAnnotation: null }));
  const assignments = node.declarations.flatMap((declarator, index) =>
    declarator.init && t.isLVal(targets[index])
      ? [spanning(assignment(targets[index], declarator.init), declarator)]
      : [],
  );
  const all = spanning(assignments.length > 0 ? t.sequenceExpression(assignments) : t.nullLiteral(), node);
  const { key } = ancestors[ancestors.length - 1];
  replaceNode(node, key === "left" ? targets[0] : key === "init" ? all : t.expressionStatement(all));
  return true;
}
