/*
 * Note [Probes]
 *
 * V8 counts the blocks of the code that it runs, and those of a step are not the user's. So before a file is compiled,
 * a call goes at the start of each stretch that V8 would have counted in it. The compiler takes these probes for the
 * user's code, and keeps their meaning. What a probe calls is up to the tool, which has to get the counts to its report.
 */
import * as t from "@babel/types";
import type { SourceMap } from "./compile.js";
import { parseFile } from "./parse.js";
import { splice, type Edit } from "./splice.js";
import type { Probed, Stretch } from "./stretches.js";
import { bare, childrenOf, endOf, isTypeOnly, startOf } from "./syntax.js";

/** Puts `counter(n)` at the start of the nth stretch. It adds no lines, and does not declare `counter`. */
export function addProbes(source: string, filename: string, counter: string): Probed {
  const text = source.replace(/^\uFEFF/, "");
  const { program } = parseFile(text, filename).file;
  const stretches: Stretch[] = [];
  const edits: Edit[] = [];
  const insert = (at: number, after: string): void =>
    void edits.push({ node: null, start: at, end: at, after });
  const add = (stretch: Stretch): number => stretches.push(stretch) - 1;
  const block = (node: t.Node, parent: number): number => add({ kind: "block", ...spanOf(node), parent });

  function visit(node: t.Node, within: number, holder?: t.Node): void {
    // The members of an enum may have to be constants.
    if (isTypeOnly(node) || t.isTSEnumDeclaration(node)) return;
    if (t.isFunction(node)) return visitFunction(node, within, holder);
    if (t.isBlockStatement(node) || t.isStaticBlock(node)) return visitStatements(node.body, node, within);
    if (t.isIfStatement(node)) return visitIf(node, within);
    if (t.isSwitchCase(node)) return visitCase(node, within);
    for (const child of childrenOf(node)) {
      if (isConditional(child, node)) probe(child, block(child, within));
      else visit(child, within, node);
    }
  }

  function probe(node: t.Node, index: number): void {
    if (t.isCatchClause(node)) {
      if (node.param) visit(node.param, index);
      return probe(node.body, index);
    }
    if (t.isBlockStatement(node) || t.isProgram(node)) {
      const end = t.isProgram(node) ? endOf(node) : endOf(node) - 1;
      // The last directive may have no semicolon.
      insert(node.body[0]?.start ?? end, `${node.directives.length > 0 ? ";" : ""}${counter}(${index});`);
      return visitStatements(node.body, node, index);
    }
    const isStatement = t.isStatement(node);
    insert(startOf(node), isStatement ? `{${counter}(${index});` : `(${counter}(${index}),`);
    visit(node, index);
    insert(endOf(node), isStatement ? "}" : ")");
  }

  function visitFunction(node: t.Function, within: number, holder?: t.Node): void {
    if (t.isMethod(node)) visit(node.key, within);
    const index = add({ kind: "function", ...spanOf(node), name: nameOf(node, holder) });
    for (const param of node.params) visit(param, index);
    probe(node.body, index);
  }

  function visitIf(node: t.IfStatement, within: number): void {
    visit(node.test, within);
    const consequent = block(node.consequent, within);
    probe(node.consequent, consequent);
    if (node.alternate) return probe(node.alternate, block(node.alternate, within));
    insert(endOf(node), ` else {${counter}(${add({ kind: "else", ...spanOf(node), consequent })});}`);
  }

  function visitCase(node: t.SwitchCase, within: number): void {
    if (node.test) visit(node.test, within);
    const index = block(node, within);
    insert(node.consequent[0]?.start ?? endOf(node), `${counter}(${index});`);
    visitStatements(node.consequent, node, index);
  }

  /** What follows a statement that control may not get past is a stretch, up to the end of `holder`. */
  function visitStatements(statements: readonly t.Statement[], holder: t.Node, within: number): void {
    let before: t.Statement | undefined;
    for (const statement of statements) {
      if (!t.isFunctionDeclaration(statement) && !t.isEmptyStatement(statement) && !isTypeOnly(statement)) {
        if (before && mayNotEnd(before)) {
          within = add({ kind: "block", start: spanOf(before).end, end: spanOf(holder).end, parent: within });
          insert(startOf(statement), `${counter}(${within});`);
        }
        before = statement;
      }
      visit(statement, within);
    }
  }

  probe(program, add({ kind: "file", ...spanOf(program) }));
  const { code, map } = splice(text, filename, edits);
  // The library's type has read-only arrays.
  return { code, map: map as SourceMap, stretches };
}

function spanOf({ loc }: t.Node): Pick<Stretch, "start" | "end"> {
  if (!loc) throw new Error("The parser has given a node no place.");
  return { start: loc.start, end: loc.end };
}

/** Whether `child` may run more or less often than `parent`. */
function isConditional(child: t.Node, parent: t.Node): boolean {
  if (t.isConditionalExpression(parent)) return child !== parent.test;
  if (t.isLogicalExpression(parent)) return child === parent.right;
  if (t.isLoop(parent)) return child === parent.body;
  if (t.isTryStatement(parent)) return child !== parent.block;
  if (!t.isProperty(parent) || t.isObjectProperty(parent) || parent.static) return false;
  // A probe would keep a function or a class from getting the name of its field.
  return child === parent.value && !t.isFunction(bare(child)) && !t.isClass(bare(child));
}

function mayNotEnd(statement: t.Statement): boolean {
  return !(t.isExpressionStatement(statement) || t.isDeclaration(statement)) || suspends(statement);
}

function suspends(node: t.Node): boolean {
  if (t.isYieldExpression(node) || t.isAwaitExpression(node)) return true;
  return !t.isFunction(node) && childrenOf(node).some(suspends);
}

/** Empty for a function that is only passed on, as V8 has it. */
function nameOf(node: t.Function, holder: t.Node | undefined): string {
  if ("id" in node && node.id) return node.id.name;
  if (t.isMethod(node)) return written(node.key);
  if (t.isProperty(holder)) return written(holder.key);
  if (t.isVariableDeclarator(holder)) return written(holder.id);
  if (t.isAssignmentExpression(holder) || t.isAssignmentPattern(holder)) return written(holder.left);
  return t.isExportDefaultDeclaration(holder) ? "default" : "";
}

function written(name: t.Node): string {
  if (t.isPrivateName(name)) return `#${name.id.name}`;
  if (t.isMemberExpression(name)) return written(name.property);
  if (t.isStringLiteral(name) || t.isNumericLiteral(name)) return String(name.value);
  return t.isIdentifier(name) ? name.name : "";
}
