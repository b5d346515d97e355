/* Which expressions mean this package's functions, above all the makers `gen` and `fn`, through any imports and re-exports. */
import type { Binding, NodePath, Scope } from "@babel/traverse";
import * as t from "@babel/types";
import { analyse } from "../babel.js";
import { CompileError } from "../errors.js";
import { parseFile } from "../parse.js";
import type { ReadModule } from "../read-module.js";
import { bare } from "../syntax.js";

/** One of the package's exports. */
export interface Maker {
  readonly name: string;
  /** Whether it was found only by reading another module. */
  readonly isReexported: boolean;
}

/** A module or an object, as far as it holds makers. It is looked into only when a member is asked for. */
type Namespace = (member: string) => Meaning;
type Meaning = Maker | Namespace | undefined;

const memberOf = (meaning: Meaning, member: string | undefined): Meaning =>
  typeof meaning === "function" && member !== undefined ? meaning(member) : undefined;

const KNOWN_EXPORTS = new Set(["gen", "fn", "pure", "handle", "handleWith", "interpret"]);

const isMaker = (name: string): boolean => name === "gen" || name === "fn";

export class Makers {
  private readonly programs = new Map<string, NodePath<t.Program> | undefined>();
  /** What is being looked up, so that a cycle ends. */
  private readonly underWay = new Set<Binding | string>();

  constructor(
    private readonly filename: string,
    /** Whether the user has said that a module's `gen` and `fn` are ours. */
    private readonly hasMakers: (specifier: string) => boolean,
    private readonly readModule: ReadModule | undefined,
  ) {}

  of(callee: t.Node, scope: Scope): Maker | undefined {
    const found = this.exportAt(callee, scope);
    return found && isMaker(found.name) ? found : undefined;
  }

  exportAt(callee: t.Node, scope: Scope): Maker | undefined {
    const meaning = this.meaningOf(callee, scope, this.filename);
    return typeof meaning === "function" ? undefined : meaning;
  }

  private meaningOf(expression: t.Node, scope: Scope, file: string): Meaning {
    const node = bare(expression);
    const of = (inner: t.Node): Meaning => this.meaningOf(inner, scope, file);
    if (t.isMemberExpression(node)) return memberOf(of(node.object), keyName(node.property, node.computed));
    // `(0, ns.gen)`, as transpilers write it.
    if (
      t.isSequenceExpression(node) &&
      node.expressions.length === 2 &&
      t.isNumericLiteral(node.expressions[0])
    )
      return of(node.expressions[1]);
    if (t.isObjectExpression(node)) return (member) => this.propertyOf(node, member, of);
    const loaded = loadedSpecifier(node);
    if (loaded !== undefined) return this.moduleAt(loaded, file);
    const binding = t.isIdentifier(node) ? scope.getBinding(node.name) : undefined;
    if (binding === undefined || binding.constantViolations.length > 0) return undefined;
    return this.once(binding, () => this.valueOf(binding, file));
  }

  private valueOf({ path, identifier }: Binding, file: string): Meaning {
    const { node, parent, scope } = path;
    if (t.isImportDeclaration(parent)) {
      const module = this.moduleAt(parent.source.value, file);
      if (t.isImportNamespaceSpecifier(node)) return module;
      return module(t.isImportSpecifier(node) ? nameOf(node.imported) : "default");
    }
    if (t.isTSImportEqualsDeclaration(node) && t.isTSExternalModuleReference(node.moduleReference))
      return this.moduleAt(node.moduleReference.expression.value, file);
    if (!t.isVariableDeclarator(node) || !node.init) return undefined;
    const value = this.meaningOf(node.init, scope, file);
    if (t.isIdentifier(node.id)) return value;
    const properties = t.isObjectPattern(node.id) ? node.id.properties : [];
    const property = properties.find((each) => t.isObjectProperty(each) && each.value === identifier);
    return t.isObjectProperty(property)
      ? memberOf(value, keyName(property.key, property.computed))
      : undefined;
  }

  private propertyOf(object: t.ObjectExpression, member: string, of: (node: t.Node) => Meaning): Meaning {
    const last = object.properties.findLast(
      (each) => t.isSpreadElement(each) || (keyName(each.key, each.computed) ?? member) === member,
    );
    let meaning: Meaning;
    if (t.isSpreadElement(last)) meaning = memberOf(of(last.argument), member);
    else if (t.isObjectProperty(last) && !last.computed) meaning = of(last.value);
    return reexported(meaning);
  }

  private moduleAt(specifier: string, importer: string): Namespace {
    return (name) => {
      if ((specifier === "eff-vm" && KNOWN_EXPORTS.has(name)) || (isMaker(name) && this.hasMakers(specifier)))
        return { name, isReexported: false };
      const module = this.readModule?.(specifier, importer);
      if (module === undefined) return undefined;
      const { filename, source } = module;
      if (!this.programs.has(filename)) this.programs.set(filename, programOf(source, filename));
      const program = this.programs.get(filename);
      return (
        program &&
        reexported(this.once(`${name} of ${filename}`, () => this.exportOf(program, name, filename)))
      );
    };
  }

  private exportOf({ node: program, scope }: NodePath<t.Program>, name: string, file: string): Meaning {
    const of = (node: t.Node): Meaning => this.meaningOf(node, scope, file);
    const everything: Meaning[] = [];
    for (const statement of program.body.toReversed()) {
      if (t.isExportAllDeclaration(statement)) everything.push(this.moduleAt(statement.source.value, file));
      if (t.isExportDefaultDeclaration(statement) && name === "default") return of(statement.declaration);
      if (t.isExportNamedDeclaration(statement)) {
        const { declaration, source, specifiers } = statement;
        if (declaration && name in t.getOuterBindingIdentifiers(declaration)) return of(t.identifier(name));
        const specifier = specifiers.find(({ exported }) => nameOf(exported) === name);
        const module = source && this.moduleAt(source.value, file);
        if (t.isExportSpecifier(specifier))
          return module ? module(nameOf(specifier.local)) : of(specifier.local);
        if (specifier && module) return module;
      }
      const assigned = commonJsExport(statement);
      if (assigned?.name === name) return of(assigned.value);
      if (assigned && assigned.name === undefined) {
        if (name === "default") return of(assigned.value);
        everything.push(of(assigned.value));
      }
    }
    for (const module of everything) {
      const meaning = memberOf(module, name);
      if (meaning !== undefined) return meaning;
    }
    return undefined;
  }

  private once(key: Binding | string, look: () => Meaning): Meaning {
    if (this.underWay.has(key)) return undefined;
    this.underWay.add(key);
    const meaning = look();
    this.underWay.delete(key);
    return meaning;
  }
}

function reexported(meaning: Meaning): Meaning {
  if (typeof meaning === "function") return (member) => reexported(meaning(member));
  return meaning && { ...meaning, isReexported: true };
}

/** A module that does not parse is reported by whatever loads it. */
function programOf(source: string, filename: string): NodePath<t.Program> | undefined {
  try {
    return analyse(parseFile(source, filename).file);
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

const isExports = (node: t.Node): boolean =>
  t.isIdentifier(node, { name: "exports" }) || t.matchesPattern(node, "module.exports");

/** What a statement exports in CommonJS, as people and `tsc` write it. With no `name`, it is all of `value`. */
function commonJsExport(statement: t.Statement): { name?: string; value: t.Node } | undefined {
  if (t.isTSExportAssignment(statement)) return { value: statement.expression };
  const node = t.isExpressionStatement(statement) ? statement.expression : undefined;
  if (t.isAssignmentExpression(node, { operator: "=" })) {
    const { left, right: value } = node;
    if (isExports(left)) return { value };
    const name =
      t.isMemberExpression(left) && isExports(left.object) && keyName(left.property, left.computed);
    return name ? { name, value } : undefined;
  }
  if (!t.isCallExpression(node)) return undefined;
  const [first, second, third] = node.arguments;
  if (helperOf(node.callee) === "__exportStar") return { value: first };
  if (!t.matchesPattern(node.callee, "Object.defineProperty") || !isExports(first)) return undefined;
  const getter = t.isObjectExpression(third) ? third.properties.at(-1) : undefined;
  const [result] =
    t.isObjectProperty(getter) && t.isFunctionExpression(getter.value) ? getter.value.body.body : [];
  const value = t.isReturnStatement(result) && result.argument;
  return value && t.isStringLiteral(second) ? { name: second.value, value } : undefined;
}

/** The specifier of `require("…")` or `await import("…")`, bare or in a transpiler's namespace helper. */
function loadedSpecifier(node: t.Node): string | undefined {
  const call = t.isAwaitExpression(node) ? node.argument : node;
  if (!t.isCallExpression(call) || call.arguments.length === 0) return undefined;
  const [first] = call.arguments;
  if (NAMESPACE_HELPER.test(helperOf(call.callee) ?? "")) return loadedSpecifier(first);
  const loads = call === node ? t.isIdentifier(call.callee, { name: "require" }) : t.isImport(call.callee);
  return loads && t.isStringLiteral(first) ? first.value : undefined;
}

const NAMESPACE_HELPER = /^(__toESM|__importStar|_interopRequireWildcard)$/;

/** The name of a transpiler's helper, whether it is in the file or comes from a library such as `tslib`. */
function helperOf(callee: t.Node): string | undefined {
  if (t.isSequenceExpression(callee)) return helperOf(callee.expressions[callee.expressions.length - 1]);
  if (t.isMemberExpression(callee)) return keyName(callee.property, callee.computed);
  return t.isIdentifier(callee) ? callee.name : undefined;
}

function nameOf(name: t.Identifier | t.StringLiteral): string {
  return t.isIdentifier(name) ? name.name : name.value;
}

function keyName(key: t.Node, computed: boolean): string | undefined {
  if (t.isStringLiteral(key)) return key.value;
  return !computed && t.isIdentifier(key) ? key.name : undefined;
}
