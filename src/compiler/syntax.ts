import * as t from "@babel/types";

/** `node` without the wrappers that only TypeScript sees. */
export function bare<N extends t.Node>(node: N): N | t.Expression {
  const seen: t.Node = node;
  switch (seen.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
      return bare(seen.expression);
    default:
      return node;
  }
}

export function isConstant(node: t.Node): boolean {
  return t.isLiteral(node) && !t.isRegExpLiteral(node) && !t.isTemplateLiteral(node);
}

export function isUsing(node: t.Node | null | undefined): node is t.VariableDeclaration {
  return t.isVariableDeclaration(node, { kind: "using" });
}

/** A step has this many operands. */
export const OPERAND_COUNT = 3;

/** Whether each of these arguments or parameters can have an operand of a step to itself. */
export function fitsInOperands(list: readonly t.Node[]): boolean {
  return (
    list.length <= OPERAND_COUNT && !list.some((each) => t.isSpreadElement(each) || t.isRestElement(each))
  );
}

export function isTypeOnly(node: t.Node): boolean {
  return (
    t.isTSType(node) ||
    /^TS(TypeAnnotation|TypeParameter|Interface|TypeAlias|Declare|IndexSignature)/.test(node.type) ||
    ("declare" in node && node.declare === true)
  );
}

/** A function or class that takes its name from what it is assigned to. */
export function isAnonymousDefinition(node: t.Node): boolean {
  const definition = bare(node);
  if (t.isArrowFunctionExpression(definition)) return true;
  return (t.isFunctionExpression(definition) || t.isClassExpression(definition)) && !definition.id;
}

/** `({ key: definition })[key]`: gives an anonymous definition its name, wherever it then goes. */
export function named(key: t.Expression, definition: t.Expression): t.MemberExpression {
  // Under a computed key V8 names a class late: after its static fields, and over its own static `name` method.
  const isPlain = t.isNumericLiteral(key) || (t.isStringLiteral(key) && key.value !== "__proto__");
  return t.memberExpression(t.objectExpression([t.objectProperty(key, definition, !isPlain)]), key, true);
}

/** `(0, value)`: the value alone, with no `this` for a call and no name for a function. */
export function detached(value: t.Expression): t.Expression {
  return t.sequenceExpression([t.numericLiteral(0), value]);
}

/** `value`, such that it takes no name from what it is assigned to. */
export function unnamed(value: t.Expression): t.Expression {
  return isAnonymousDefinition(value) ? detached(value) : value;
}

export function dot(object: t.Expression, property: string): t.MemberExpression {
  return t.memberExpression(object, t.identifier(property));
}

export function assignment(
  target: t.AssignmentExpression["left"],
  value: t.Expression,
): t.AssignmentExpression {
  // Built by hand: a declaration's pattern may by now hold members of boxes, which Babel's builder refuses.
  return { type: "AssignmentExpression", operator: "=", left: target, right: value };
}

export function compare(
  left: t.Expression,
  operator: "===" | "!==" | "!=" | "<=" | ">",
  right: t.Expression | number,
): t.Expression {
  return t.binaryExpression(operator, left, typeof right === "number" ? t.numericLiteral(right) : right);
}

export function allOf(conditions: t.Expression[]): t.Expression {
  return conditions.reduce((left, right) => t.logicalExpression("&&", left, right));
}

export function isSymbol(value: t.Expression): t.Expression {
  return compare(t.unaryExpression("typeof", value), "===", t.stringLiteral("symbol"));
}

export function nothing(): t.Expression {
  return t.unaryExpression("void", t.numericLiteral(0));
}

export function isNullish(value: t.Expression): t.Expression {
  return t.logicalExpression("||", compare(value, "===", t.nullLiteral()), compare(value, "===", nothing()));
}

/** Gives new code the place of the user's code that it stands for, for source maps. */
export function placed<N extends t.Node>(node: N, original: t.Node): N {
  node.loc = original.loc;
  return node;
}

/** For a callee: an engine may place a call at the parenthesis that follows it. */
export function placedAtStart<N extends t.Node>(node: N, { loc }: t.Node): N {
  node.loc = loc && { ...loc, end: loc.start };
  return node;
}

/** Has Babel print `node` with no line breaks. */
export function onOneLine<N extends t.Node>(node: N): N {
  return Object.assign(node, { _compact: true });
}

export function startOf(node: t.Node): number {
  return node.start ?? 0;
}

export function endOf(node: t.Node): number {
  return node.end ?? Infinity;
}

export function contains(outer: t.Node, inner: t.Node): boolean {
  return startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);
}

/** Gives new code the extent of `original` too, for the analyses that compare positions. */
export function spanning<N extends t.Node>(node: N, { start, end, loc }: t.Node): N {
  return Object.assign(node, { start, end, loc });
}

/** An arrow that takes the place of the function `original`. */
export function arrowLike(
  original: t.Function,
  parameters: t.FunctionParameter[],
  body: t.Function["body"],
): t.ArrowFunctionExpression {
  return spanning(t.arrowFunctionExpression(parameters, body), original);
}

/** Turns `node` into `replacement` where it stands, because others hold it. It keeps its extent and comments. */
export function replaceNode(node: t.Node, replacement: t.Node): t.Node {
  const { start, end, leadingComments, trailingComments } = node;
  const fields = { ...replacement, loc: replacement.loc ?? node.loc };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  return Object.assign(node, fields, { start, end, leadingComments, trailingComments });
}

/** `(() => { declarations; return name; })()`, for what TypeScript has only as a declaration. */
export function declaredBy(declarations: t.Statement[], name: string, original: t.Node): t.Expression {
  const result = spanning(t.returnStatement(spanning(t.identifier(name), original)), original);
  const block = spanning(t.blockStatement([...declarations, result]), original);
  return spanning(t.callExpression(spanning(t.arrowFunctionExpression([], block), original), []), original);
}

/**
 * Whether the code in this statement of a file can run only once the file has got that far. A cycle of imports can call
 * a declared function early, and a tool may move a statement such as `vi.mock(…)` up.
 */
export function runsInOrder(statement: t.Node): boolean {
  const isExport = t.isExportNamedDeclaration(statement) || t.isExportDefaultDeclaration(statement);
  const declared = isExport ? statement.declaration : statement;
  return t.isVariableDeclaration(declared) || t.isClassDeclaration(declared) || t.isExpression(declared);
}

/** The operands of a node, in the order in which they are written. */
export function childrenOf(node: t.Node): t.Node[] {
  return (t.VISITOR_KEYS[node.type] ?? [])
    .flatMap((key) => Reflect.get(node, key))
    .filter((child) => t.isNode(child));
}

/**
 * Unlike Babel's own copies, it keeps the positions. The comments are copied too, since Babel prints each only once and a
 * bundler may read them. One that lies between two nodes belongs to both, and stays one.
 */
export function structuredCopy<N extends t.Node>(node: N, comments = new Map<t.Comment, t.Comment>()): N {
  const copy = { ...node };
  const copyChild = (each: unknown): unknown => (t.isNode(each) ? structuredCopy(each, comments) : each);
  for (const key of t.VISITOR_KEYS[node.type]) {
    const child = Reflect.get(node, key);
    Reflect.set(copy, key, Array.isArray(child) ? child.map(copyChild) : copyChild(child));
  }
  for (const key of t.COMMENT_KEYS) {
    copy[key] &&= node[key]?.map((comment) => {
      const own = comments.get(comment) ?? { ...comment };
      comments.set(comment, own);
      return own;
    });
  }
  return copy;
}
