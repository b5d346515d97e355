/*
 * The compiler knows the place of each `yield*`. To know those of plain code too, such as an arrow clause, the playground
 * puts calls of the hooks in hooks.ts round expressions before it compiles. They add no line.
 */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { traverse } from "../../compiler/babel.js";
import { bare, contains, endOf, startOf } from "../../compiler/syntax.js";
import type { Frame, Range } from "../messages.js";
import { Code } from "./code.js";
import { localsAt, nameOf, outerVariablesOf, sitesOf } from "./scopes.js";
import { templateOfCallback, templateOfYield, type Template } from "./templates.js";

export const FILE = "program.ts";
export const HOOKS = "__playground";

export interface Site {
  readonly range: Range;
  readonly line: number;
  /** For a `yield*` or a callback: the code that waits for its value. */
  readonly template?: Template;
  /** It is what a generator returns, or what anything throws. */
  readonly endsStep?: boolean;
  /** For the end of a generator's body: the name of that, and how it ends. */
  readonly ending?: Pick<Frame, "name" | "exit">;
}

export interface Marked {
  readonly text: string;
  /** By the number that a hook is given. */
  readonly sites: readonly Site[];
  /** By their offset in the source. */
  readonly yields: ReadonlyMap<number, Site>;
  /** From an offset in `text` to one in the source. */
  toSource(offset: number): number;
}

export function mark(source: string, file: t.File): Marked {
  const code = new Code(source, file);
  const sites: Site[] = [];
  const yields = new Map<number, Site>();
  const insertions: [at: number, text: string][] = [];
  const siteOf = (node: t.Node, template?: Template): Site => ({
    range: [startOf(node), endOf(node)],
    line: node.loc?.start.line ?? 0,
    template,
  });
  const closings = new Map<t.Node, [at: number, text: string]>();

  function wrap(path: NodePath, hook: string, site: Site, more = ""): void {
    insertions.push([startOf(path.node), ` ${HOOKS}.${hook}(`]);
    closings.set(path.node, [endOf(path.node), `, ${sites.push(site) - 1}${more})`]);
  }

  /** The arguments with which a hook is told that `body` ends at the offset `at`, which is in `path`. */
  function endingAt(body: NodePath<t.Function>, path: NodePath, at: number, line = 0): string {
    const ending = { name: nameOf(body), exit: path.isThrowStatement() ? "throws" : "returns" } as const;
    return `${sites.push({ range: [at, at], line, ending }) - 1}, { ${localsAt(path, at).join(", ")} }`;
  }

  function markExit(path: NodePath<t.ReturnStatement | t.ThrowStatement>): void {
    const { node } = path;
    const body = path.getFunctionParent();
    const own = body ? sitesOf(body) : [];
    // With no `yield*` before it, the frame has nothing new to show.
    if (body === null || !own.some((site) => endOf(site) <= startOf(node))) return;
    const isInTry = path.findParent((each) => each.isTryStatement() || each.isFunction()) !== body;
    const waits = own.some((site) => contains(node, site));
    if (isInTry && (waits || path.isThrowStatement())) return;
    if (waits && !(path.isReturnStatement() && node.argument && t.isYieldExpression(bare(node.argument))))
      return;
    const ending = endingAt(body, path, startOf(node), node.loc?.start.line);
    if (node.argument && !waits && !isSeenByCompiler(path, node.argument)) {
      insertions.push([startOf(node.argument), ` ${HOOKS}.gives((`]);
      closings.set(node, [endOf(node.argument), `), ${ending})`]);
    } else {
      insertions.push([startOf(node), `{ ${HOOKS}.ends(${ending}); `]);
      closings.set(node, [endOf(node), " }"]);
    }
  }

  function markBlock(path: NodePath<t.Program | t.BlockStatement>): void {
    const { node, parentPath: body } = path;
    const names = outerVariablesOf(path);
    if (names.length > 0 && node.body.length > 0) {
      const readers = names.map((name) => `["${name}"]: () => ${name}`).join(", ");
      insertions.push([
        startOf(node.body[0]),
        `;${HOOKS}.outer(${sites.push(siteOf(node)) - 1}, { ${readers} }); `,
      ]);
    }
    if (!body?.isFunction() || sitesOf(body).length === 0 || t.isCompletionStatement(node.body.at(-1)))
      return;
    const at = endOf(node) - 1;
    closings.set(node, [at, `;${HOOKS}.ends(${endingAt(body, path, at, node.loc?.end.line)});`]);
  }

  traverse(file, {
    enter(path) {
      const { node } = path;
      if (path.isProgram() || path.isBlockStatement()) markBlock(path);
      if (path.isReturnStatement() || path.isThrowStatement()) markExit(path);
      if (path.isYieldExpression()) yields.set(startOf(node), siteOf(node, templateOfYield(path, code)));
      else if (isCallback(path))
        wrap(
          path,
          "callback",
          siteOf(node, templateOfCallback(path, code)),
          `, () => ({ ${closedOver(path).join(", ")} })`,
        );
      else if (isResult(path) && !isSeenByCompiler(path))
        wrap(path, "result", {
          ...siteOf(node),
          endsStep: t.isThrowStatement(path.parent) || path.getFunctionParent()?.node.generator,
        });
      else if (isPassedCall(path) && !isSeenByCompiler(path)) wrap(path, "made", siteOf(node));
    },
    exit({ node }) {
      const closing = closings.get(node);
      if (closing) insertions.push(closing);
    },
  });

  // The sort is stable, so that the inner of two at one place stays inside.
  insertions.sort(([a], [b]) => a - b);
  const kept = withoutExports(source, file);
  const text = insertions.map(
    ([at, added], index) => kept.slice(insertions[index - 1]?.[0] ?? 0, at) + added,
  );
  return {
    text: text.join("") + kept.slice(insertions.at(-1)?.[0] ?? 0),
    sites,
    yields,
    toSource(offset) {
      let added = 0;
      for (const [at, { length }] of insertions) {
        if (offset < at + added) break;
        if (offset < at + added + length) return at;
        added += length;
      }
      return offset - added;
    },
  };
}

/** Nothing imports the program, and Sucrase mistranslates `export const a = 1, b = 2`. No offset changes. */
function withoutExports(source: string, { program }: t.File): string {
  const exported = program.body.filter(
    (node) => t.isExportNamedDeclaration(node) && t.isVariableDeclaration(node.declaration),
  );
  return exported.reduce(
    (text, node) => text.slice(0, startOf(node)) + text.slice(startOf(node)).replace("export", "      "),
    source,
  );
}

function isMapping(node: t.Node | undefined): boolean {
  return (
    t.isMemberExpression(node) && t.isIdentifier(node.property) && /^(map|flatMap)$/.test(node.property.name)
  );
}

function isCallback(path: NodePath): boolean {
  const { node, parent, key } = path;
  const isPlain = t.isIdentifier(node) || (t.isFunction(node) && !node.generator);
  return (
    isPlain &&
    key === 0 &&
    path.listKey === "arguments" &&
    t.isCallExpression(parent) &&
    isMapping(parent.callee)
  );
}

/** What a function returns or throws. A tail call by `yield*` has to stay one. */
function isResult(path: NodePath): boolean {
  const { node, parent } = path;
  if (
    !(t.isThrowStatement(parent) || isReturned(path)) ||
    t.isConditionalExpression(node) ||
    t.isSequenceExpression(node) ||
    t.isFunction(node) ||
    !t.isExpression(node)
  )
    return false;
  let yields = false;
  t.traverseFast(node, (inner) => void (yields ||= t.isYieldExpression(inner)));
  return !yields;
}

function isReturned({ parent, parentPath, key }: NodePath): boolean {
  if (t.isConditionalExpression(parent))
    return key !== "test" && parentPath !== null && isReturned(parentPath);
  if (t.isReturnStatement(parent)) return true;
  // The warning about a dropped `Eff` looks at what the callback of a statement's `forEach` or `map` gives.
  const call = parentPath?.parentPath;
  const isLoop =
    call?.isCallExpression() &&
    call.parentPath.isExpressionStatement() &&
    t.isMemberExpression(call.node.callee);
  return t.isArrowFunctionExpression(parent) && key === "body" && !isLoop;
}

/** A call that may give an `Eff` for something else to run. In a generator, the warnings look at what a variable is given. */
function isPassedCall(path: NodePath): boolean {
  const { node, parent, key } = path;
  if (!t.isCallExpression(node) || t.isSuper(node.callee)) return false;
  if (t.isVariableDeclarator(parent)) return key === "init" && !path.getFunctionParent()?.node.generator;
  return path.listKey === "arguments" || (key === "object" && isMapping(parent));
}

/** The compiler finds generators, and names them, by what stands round them. */
function isSeenByCompiler(path: NodePath, node: t.Node = path.node): boolean {
  const isGenerator = (expression: t.Node): boolean => {
    const node = bare(expression);
    if (t.isMemberExpression(node)) return isGenerator(node.object);
    if (!t.isIdentifier(node)) return t.isFunction(node, { generator: true });
    const declared = path.scope.getBinding(node.name)?.path.node;
    return t.isFunction(t.isVariableDeclarator(declared) ? declared.init : declared, { generator: true });
  };
  return t.isCallExpression(node) && [node.callee, ...node.arguments].some(isGenerator);
}

/** The variables of the functions round `callback` that it uses. */
function closedOver(callback: NodePath): string[] {
  const names = new Set<string>();
  callback.traverse({
    Identifier(path) {
      const binding = path.isReferencedIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
      if (
        binding?.scope.getFunctionParent() &&
        binding === callback.parentPath?.scope.getBinding(binding.identifier.name)
      )
        names.add(binding.identifier.name);
    },
  });
  return [...names];
}
