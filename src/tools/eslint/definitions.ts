/* Follows a name or a member to where it is written, through imports too, with no help from types. */
import type { Rule } from "eslint";
import { readModule } from "../project/read-module.js";
import { ancestorsOf, bare, childrenOf, isFunction, keyOf, parentOf, type Node } from "./tree.js";

type Program = Extract<Node, { type: "Program" }>;

/** Something that eff-vm exports, or, with no `name`, one of its entries. */
export interface Export {
  readonly type: "Export";
  readonly name?: string;
}

/** An object is known by its class. */
interface Instance {
  readonly type: "Instance";
  readonly of: Definition | undefined;
}

/** A `Program` stands for its namespace. */
export type Definition = Node | Export | Instance;

export class Definitions {
  private readonly programs = new Map<string, Program | undefined>();
  private readonly files = new Map<Node, string>();
  private readonly following = new Set<Node>();

  constructor(private readonly context: Rule.RuleContext) {
    this.files.set(context.sourceCode.ast, context.physicalFilename);
    this.programs.set(context.physicalFilename, context.sourceCode.ast);
  }

  /** What `expression` stands for. If it is no name, member or `new`, that is the expression itself. */
  of(expression: Node | null | undefined): Definition | undefined {
    return expression ? this.once(expression, () => this.follow(bare(expression))) : undefined;
  }

  /** Definitions may form a cycle. */
  private once(node: Node, follow: () => Definition | undefined): Definition | undefined {
    if (this.following.has(node)) return undefined;
    this.following.add(node);
    const found = follow();
    this.following.delete(node);
    return found;
  }

  private follow(node: Node): Definition | undefined {
    switch (node.type) {
      case "Identifier":
        return this.variable(node.name, ancestorsOf(node));
      case "MemberExpression":
        return this.member(this.of(node.object), keyOf(node));
      case "NewExpression":
        return { type: "Instance", of: this.of(node.callee) };
      case "ThisExpression":
        return receiverAt(node);
      case "Super": {
        const receiver = receiverAt(node);
        const base = this.of(Object(receiver?.type === "Instance" ? receiver.of : receiver).superClass);
        return receiver?.type === "Instance" ? { type: "Instance", of: base } : base;
      }
      case "CallExpression":
        return Object(node.callee).name === "require" ? this.module(node.arguments[0]) : node;
      default:
        return node;
    }
  }

  private variable(name: string, scopes: readonly Node[]): Definition | undefined {
    for (const scope of scopes) {
      const { params = [], param } = Object(scope);
      if ([...params, param].some((pattern) => pattern && binds(pattern, name))) return undefined;
      if (Object(scope).id?.name === name && (isFunction(scope) || isClass(scope))) return scope;
      for (const child of childrenOf(scope)) {
        const statement: Node = Object(child).declaration ?? child;
        if (/^(Function|Class)Declaration$/.test(statement.type) && Object(statement).id?.name === name)
          return statement;
        if (statement.type === "ImportDeclaration") {
          const specifier = statement.specifiers.find(({ local }) => local.name === name);
          if (specifier === undefined) continue;
          const module = this.module(statement.source);
          if (specifier.type === "ImportNamespaceSpecifier") return module;
          return this.member(module, "imported" in specifier ? nameOf(specifier.imported) : "default");
        }
        if (statement.type !== "VariableDeclaration") continue;
        const declarator = statement.declarations.find(({ id }) => binds(id, name));
        if (declarator === undefined) continue;
        const value = statement.kind === "const" ? this.of(declarator.init) : undefined;
        if (declarator.id.type === "Identifier") return value;
        const property = childrenOf(declarator.id).find((each) => Object(each).value?.name === name);
        return property && this.member(value, keyOf(property));
      }
    }
    return undefined;
  }

  private member(owner: Definition | undefined, key: string | undefined): Definition | undefined {
    if (owner === undefined || key === undefined) return undefined;
    if (owner.type === "Export") return { type: "Export", name: owner.name ?? key };
    if (owner.type === "Program") return this.exported(owner, key);
    if (owner.type === "ObjectExpression")
      return this.of(Object(owner.properties.findLast((each) => keyOf(each) === key)).value);
    const [home, isStatic] = owner.type === "Instance" ? [owner.of, false] : [owner, true];
    // What a call gives is known only by that call, and so are its members.
    if (!isClass(home)) return owner.type === "CallExpression" ? owner : undefined;
    const found = home.body.body.findLast((each) => keyOf(each) === key && Object(each).static === isStatic);
    if (found) return this.of(Object(found).value);
    return this.once(home.body, () => {
      const base = this.of(home.superClass);
      return this.member(isStatic ? base : { type: "Instance", of: base }, key);
    });
  }

  private exported(program: Program, name: string): Definition | undefined {
    for (const statement of program.body) {
      if (statement.type === "ExportDefaultDeclaration" && name === "default")
        return this.of(Object(statement).declaration);
      if (
        statement.type === "ExportAllDeclaration" &&
        statement.exported &&
        nameOf(statement.exported) === name
      )
        return this.module(statement.source);
      if (statement.type !== "ExportNamedDeclaration") continue;
      const { declaration, source, specifiers } = statement;
      const declared: Node[] = declaration ? (Object(declaration).declarations ?? [declaration]) : [];
      if (declared.some((each) => Object(each).id && binds(Object(each).id, name)))
        return this.variable(name, [program]);
      const specifier = specifiers.find(({ exported }) => nameOf(exported) === name);
      if (specifier === undefined) continue;
      return source
        ? this.once(specifier, () => this.member(this.module(source), nameOf(specifier.local)))
        : this.of(specifier.local);
    }
    const found = program.body.flatMap((each) =>
      each.type === "ExportAllDeclaration" && !each.exported
        ? (this.once(each, () => this.member(this.module(each.source), name)) ?? [])
        : [],
    );
    // eff-vm is taken to have any name.
    return found.find(({ type }) => type !== "Export") ?? found[0];
  }

  private module(literal: Node | undefined): Program | Export | undefined {
    if (literal?.type !== "Literal" || typeof literal.value !== "string") return undefined;
    if (/^eff-vm($|\/)/.test(literal.value)) return { type: "Export" };
    const importer = this.files.get(ancestorsOf(literal).at(-1) ?? literal);
    const module = importer === undefined ? undefined : readModule(literal.value, importer);
    if (module === undefined) return undefined;
    const { filename, source } = module;
    if (!this.programs.has(filename)) this.programs.set(filename, this.parse(filename, source));
    return this.programs.get(filename);
  }

  private parse(filePath: string, source: string): Program | undefined {
    const parser = Object(this.context.languageOptions.parser);
    const options = { ecmaVersion: "latest", sourceType: "module", range: true, filePath };
    try {
      const program: Program = parser.parseForESLint?.(source, options).ast ?? parser.parse(source, options);
      linkParents(program);
      this.files.set(program, filePath);
      return program;
    } catch {
      // A syntax error is reported when that file is linted.
      return undefined;
    }
  }
}

function linkParents(parent: Node): void {
  for (const child of childrenOf(parent)) linkParents(Object.assign(child, { parent }));
}

function nameOf(node: Node): string {
  return Object(node).name ?? Object(node).value;
}

function isClass(
  node: Definition | undefined,
): node is Extract<Node, { type: `Class${"Declaration" | "Expression"}` }> {
  return node?.type === "ClassDeclaration" || node?.type === "ClassExpression";
}

function binds(pattern: Node, name: string): boolean {
  if (pattern.type === "Identifier") return pattern.name === name;
  if (pattern.type === "AssignmentPattern") return binds(pattern.left, name);
  if (pattern.type === "Property") return binds(pattern.value, name);
  return childrenOf(pattern).some((part) => binds(part, name));
}

/** What `this` is in a member of a class or of an object literal. */
function receiverAt(node: Node): Definition | undefined {
  const holder = ancestorsOf(node).find((each) =>
    /^(Function|PropertyDefinition|StaticBlock)/.test(each.type),
  );
  const member = holder && isFunction(holder) ? parentOf(holder) : holder;
  const container = member && parentOf(member);
  if (container?.type === "ObjectExpression") return container;
  if (container?.type !== "ClassBody") return undefined;
  const home = parentOf(container);
  return member?.type === "StaticBlock" || Object(member).static ? home : { type: "Instance", of: home };
}
