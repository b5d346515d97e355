/*
 * esbuild renames each variable that shadows another, and so changes the `name` of a function or class. This gives
 * the names back. It calls no helper, so that a function's text still runs in a worker or a page.
 */
import type { Binding, NodePath, Scope } from "@babel/traverse";
import * as t from "@babel/types";
import { analyse } from "./babel.js";
import { parseFile } from "./parse.js";
import { replacing, splice, type Edit } from "./splice.js";

type Use = NodePath<t.Identifier>;

/** `written` has the names in the user's source, by the offsets in `code` of the identifiers that stand for them. */
export function restoreNames(
  code: string,
  written: ReadonlyMap<number, string>,
): ReturnType<typeof splice> | undefined {
  const { variables, rename } = renamerFor(code);
  const edits: Edit[] = [];
  const renamed = new Set<Binding>();
  for (const [use, binding] of variables) {
    const named = namedBy(use);
    const name = written.get(use.node.start!);
    if (named === undefined || name === undefined || (binding && renamed.has(binding))) continue;
    const isTemporary = isTemporaryFor(use);
    const renamings = binding && !isTemporary ? rename(binding, name) : undefined;
    if (binding && renamings) {
      renamed.add(binding);
      edits.push(...renamings);
    } else edits.push(...naming(named, isTemporary ? nameFromPlace(use, written) : name));
  }
  return edits.length > 0 ? splice(code, "stripped.js", edits) : undefined;
}

/** For a debugger, gives every variable its name back. `wordAt` reads the source where a place in `code` comes from. */
export function restoreVariables(
  code: string,
  wordAt: (line: number, column: number) => string,
): ReturnType<typeof splice> | undefined {
  const { variables, rename } = renamerFor(code);
  const edits = [...new Set(variables.values())].flatMap((binding) => {
    if (!binding || !/\d$/.test(binding.identifier.name)) return [];
    const { name: printed, loc } = binding.identifier;
    const name = wordAt(loc!.start.line, loc!.start.column);
    const isNumbered = printed.startsWith(name) && /^\d+$/.test(printed.slice(name.length));
    return (isNumbered && rename(binding, name)) || [];
  });
  return edits.length > 0 ? splice(code, "stripped.js", edits) : undefined;
}

interface Renamer {
  readonly variables: ReadonlyMap<Use, Binding | undefined>;
  /** `undefined` if the variable cannot have that name. */
  readonly rename: (binding: Binding, name: string) => Edit[] | undefined;
}

function renamerFor(code: string): Renamer {
  const variables = new Map<Use, Binding | undefined>();
  analyse(parseFile(code, "stripped.js").file).traverse({
    Identifier(use) {
      if (isVariable(use)) variables.set(use, bindingOf(use));
    },
  });
  const usesByName = new Map<string, Use[]>();
  const usesOf = (name: string): Use[] => usesByName.get(name) ?? usesByName.set(name, []).get(name)!;
  for (const use of variables.keys()) usesOf(use.node.name).push(use);

  /** Whether every use of either name would still mean what it does. */
  function canRename(binding: Binding, own: Use[], name: string): boolean {
    // Here the name is taken by CommonJS or by esbuild's helpers, or is a keyword.
    if (binding.scope.path.isProgram() || !t.isValidIdentifier(name)) return false;
    return usesOf(name).every((other) => {
      if (!contains(binding.scope, other.node)) return true;
      const scope = variables.get(other)?.scope;
      const isInner = scope !== undefined && scope !== binding.scope && contains(binding.scope, scope.block);
      return isInner && !own.some(({ node }) => contains(scope, node));
    });
  }

  function rename(binding: Binding, name: string): Edit[] | undefined {
    const own = usesOf(binding.identifier.name).filter((each) => variables.get(each) === binding);
    if (!canRename(binding, own, name)) return undefined;
    usesOf(name).push(...own);
    return own.map((each) => renaming(each, name));
  }

  return { variables, rename };
}

function isVariable({ node, parent, parentPath, key }: Use): boolean {
  if (key === "label" || key === "imported" || key === "exported") return false;
  return t.isReferenced(node, parent, parentPath.parent) || t.isBinding(node, parent, parentPath.parent);
}

/** Babel looks for a declaration's own name inside the function. */
function bindingOf(use: Use): Binding | undefined {
  const isDeclared = use.key === "id" && use.parentPath.isFunctionDeclaration();
  return (isDeclared ? use.parentPath.parentPath!.scope : use.scope).getBinding(use.node.name);
}

function contains({ block }: Scope, node: t.Node): boolean {
  return block.start! <= node.start! && node.end! <= block.end!;
}

/** The function or class that takes its name from this identifier. */
function namedBy({ key, parentPath: parent }: Use): NodePath | undefined {
  if (key === "id" && (parent.isFunction() || parent.isClass())) return parent;
  const isAssigned =
    parent.isAssignmentPattern() ||
    (parent.isAssignmentExpression() && ["=", "||=", "&&=", "??="].includes(parent.node.operator));
  const field = key === "left" && isAssigned ? "right" : key === "id" ? "init" : undefined;
  const value = field && (parent.get(field) as NodePath);
  if (!value || !(value.isFunction() || value.isClass())) return undefined;
  return "id" in value.node && value.node.id ? undefined : value;
}

/** esbuild turns a class expression with decorators into `(_a = class {}, …, _a)`. */
function isTemporaryFor({ node, parentPath }: Use): boolean {
  const { parent } = parentPath;
  return (
    /^_[a-zA-Z]+\d*$/.test(node.name) &&
    t.isAssignmentExpression(parentPath.node) &&
    t.isClass(parentPath.node.right) &&
    t.isSequenceExpression(parent) &&
    t.isIdentifier(parent.expressions.at(-1), { name: node.name })
  );
}

/** The name that a class expression would have had where its temporary's sequence stands. */
function nameFromPlace(use: Use, written: ReadonlyMap<number, string>): string {
  const { parent, key } = use.parentPath.parentPath!;
  if (t.isExportDefaultDeclaration(parent)) return "default";
  let target: t.Node | undefined;
  if (t.isVariableDeclarator(parent)) target = parent.id;
  else if (t.isAssignmentExpression(parent) || t.isAssignmentPattern(parent)) target = parent.left;
  else if (key === "value" && "computed" in parent && !parent.computed && "key" in parent)
    target = parent.key;
  if (t.isStringLiteral(target)) return target.value;
  return t.isIdentifier(target) ? (written.get(target.start!) ?? target.name) : "";
}

function renaming({ node, parentPath }: Use, name: string): Edit {
  const { node: property } = parentPath.isAssignmentPattern() ? parentPath.parentPath : parentPath;
  const isShorthand = t.isObjectProperty(property, { shorthand: true }) && property.start === node.start;
  return {
    node: { ...node, name },
    start: node.start!,
    end: node.end!,
    before: isShorthand ? `${node.name}: ` : "",
  };
}

/** For a variable that cannot have its name back. */
function naming(named: NodePath, name: string): Edit[] {
  const { node } = named;
  const quoted = JSON.stringify(name);
  const insert = (at: number, before: string): Edit => replacing(at, at, before);
  // `Object` may be one of the user's names.
  const define = (target: string): string =>
    `({}).constructor.defineProperty(${target}, "name", { value: ${quoted} })`;
  if (t.isFunctionDeclaration(node)) {
    // It is hoisted, and so may be used before the place where it stands.
    const siblings = named.find((path) => path.inList)!.container as t.Statement[];
    return [insert(siblings[0].start!, `${define(node.id!.name)}; `)];
  }
  if (t.isClass(node) && node.id) {
    const hasOwnName = node.body.body.some(
      (member) =>
        t.isClassMethod(member, { static: true, computed: false }) &&
        t.isIdentifier(member.key, { name: "name" }),
    );
    return hasOwnName ? [] : [insert(node.body.start! + 1, ` static { ${define("this")}; }`)];
  }
  if (t.isFunctionExpression(node) && node.id)
    return [
      insert(node.start!, "({}).constructor.defineProperty("),
      insert(node.end!, `, "name", { value: ${quoted} })`),
    ];
  return [insert(node.start!, `{ [${quoted}]: `), insert(node.end!, ` }[${quoted}]`)];
}
