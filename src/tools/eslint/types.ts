/* What the rules ask of TypeScript, by way of typescript-eslint's parser. With no types, every answer is no. */
import type { Rule } from "eslint";
import type { Type, TypeChecker } from "typescript";
import { servicesFor, type Services } from "./parser.js";
import type { Node } from "./tree.js";

export class Types {
  private readonly services: Services;
  private readonly checker: TypeChecker | undefined;

  constructor(context: Rule.RuleContext) {
    this.services = servicesFor(context);
    this.checker = this.services?.program?.getTypeChecker();
  }

  isEff(node: Node): boolean {
    return this.has(node, isEff);
  }

  /** Whether `node` is a generator object that yields only what `yield*` of an `Eff` does. */
  isEffectfulGenerator(node: Node): boolean {
    return this.has(node, (type) => this.isEffectful(type));
  }

  givesEffectfulGenerator(node: Node): boolean {
    return this.gives(node, (type) => this.isEffectful(type));
  }

  isEmptyGenerator(node: Node): boolean {
    return this.has(node, (type) => this.yieldedBy(type).every((each) => intrinsicName(each) === "never"));
  }

  /** Whether `node` is a generator object that is known to yield values of the program's. */
  yieldsItems(node: Node): boolean {
    const isItem = (type: Type | undefined): boolean =>
      type !== undefined && !hasRow(type) && !/^(any|unknown|error|never)$/.test(intrinsicName(type));
    return this.has(node, (type) => this.yieldedBy(type).some(isItem));
  }

  /** `yield*` would fail for it. */
  mayBeMissing(node: Node): boolean {
    return node.type === "ChainExpression" && !this.checker ? true : this.has(node, isNullable);
  }

  mayGiveNothing(node: Node): boolean {
    return this.gives(node, isNullable);
  }

  isArray(node: Node): boolean {
    return this.has(node, (type) => !!this.checker?.isArrayLikeType(type.getNonNullableType()));
  }

  /** Whether `node` is a function that gives an `Eff`. */
  givesEff(node: Node): boolean {
    return this.gives(node, isEff);
  }

  private isEffectful(type: Type): boolean {
    return this.yieldedBy(type).every((each) => each && hasRow(each) && !each.getProperty("flatMap"));
  }

  /** `undefined` stands for each member of `type` that is no generator. */
  private yieldedBy(type: Type): (Type | undefined)[] {
    return membersOf(type.getNonNullableType()).flatMap((member) => {
      const isGenerator = /^(Generator|IterableIterator)$/.test(member.getSymbol()?.name ?? "");
      const [yielded] = (isGenerator && this.checker?.getTypeArguments(Object(member))) || [];
      return yielded ? membersOf(yielded) : [undefined];
    });
  }

  private gives(node: Node, test: (type: Type) => boolean): boolean {
    return this.has(node, (type) => type.getCallSignatures().some((each) => test(each.getReturnType())));
  }

  private has(node: Node, test: (type: Type) => boolean): boolean {
    const { checker, services } = this;
    // The parser of a component makes some nodes that TypeScript has not seen.
    const typed = checker && services.esTreeNodeToTSNodeMap.get(node);
    return !!checker && !!typed && test(checker.getTypeAtLocation(typed));
  }
}

function membersOf(type: Type): Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The keyword of a type such as `any` or `never`, or "". */
function intrinsicName(type: Type | undefined): string {
  return Object(type).intrinsicName ?? "";
}

function isNullable(type: Type): boolean {
  return type.getNonNullableType() !== type;
}

function hasRow(type: Type): boolean {
  return type.getProperties().some(({ escapedName }) => `${escapedName}`.startsWith("__@row@"));
}

/** An `Eff` has a field under the symbol `row`, and so has only what it yields, which has no `flatMap`. */
function isEff(type: Type): boolean {
  return membersOf(type.getNonNullableType()).every(
    (member) => member.getProperty("flatMap") && hasRow(member),
  );
}
