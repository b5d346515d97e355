/* Tells TypeScript from JavaScript by the editor's own tree, which costs no download. */
import { ensureSyntaxTree, syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import type { Program } from "./messages.js";

type SyntaxNode = ReturnType<typeof syntaxTree>["topNode"];

const PARSE_LIMIT_MS = 200;

const TYPE_SYNTAX = new Set([
  "AmbientDeclaration",
  "AmbientFunctionDeclaration",
  "EnumDeclaration",
  "InterfaceDeclaration",
  "NamespaceDeclaration",
  "Optional",
  "PrefixCast",
  "Privacy",
  "TypeAliasDeclaration",
  "TypeAnnotation",
  "TypeArgList",
  "TypeParamList",
  "TypePredicate",
  "abstract",
  "declare",
  "implements",
  "override",
  "readonly",
  "satisfies",
  "type",
]);

/** JavaScript has these too, but not under such a parent: `x as T`, and `x!`. */
const TYPE_SYNTAX_UNDER = new Map([
  ["as", "BinaryExpression"],
  ["LogicOp", "PostfixExpression"],
]);

function isTypeSyntax({ name, parent }: SyntaxNode): boolean {
  return TYPE_SYNTAX.has(name) || (parent !== null && TYPE_SYNTAX_UNDER.get(name) === parent.name);
}

function contains(root: SyntaxNode, isWanted: (node: SyntaxNode) => boolean): boolean {
  for (let child = root.firstChild; child !== null; child = child.nextSibling)
    if (isWanted(child) || contains(child, isWanted)) return true;
  return false;
}

/** To get past a slip in JavaScript, the parser may take the `:` of a property for that of a type. */
function isGuess(node: SyntaxNode): boolean {
  const whole = node.parent === null || node.parent.type.isTop ? node : node.parent;
  return contains(whole, ({ type }) => type.isError);
}

export function programOf(state: EditorState): Program {
  const { topNode } = ensureSyntaxTree(state, state.doc.length, PARSE_LIMIT_MS) ?? syntaxTree(state);
  return {
    source: state.doc.toString(),
    isTypeScript: contains(topNode, (node) => isTypeSyntax(node) && !isGuess(node)),
  };
}
