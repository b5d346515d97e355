/* What the rules ask of TypeScript, by way of typescript-eslint's parser. */
import type { Rule } from "eslint";
import type { Node as TsNode, Type, TypeChecker, Program } from "typescript";

export type Node = Parameters<Rule.RuleContext["sourceCode"]["getAncestors"]>[0];

interface Services {
  readonly program?: Program | null;
  readonly esTreeNodeToTSNodeMap: { get(node: Node): TsNode };
}

export class Types {
  private readonly services: Services;
  private readonly checker: TypeChecker;

  constructor(private readonly context: Rule.RuleContext) {
    const { id, sourceCode } = context;
    this.services = sourceCode.parserServices;
    const checker = this.services?.program?.getTypeChecker();
    if (checker === undefined)
      throw new Error(
        `${id} needs types. Use effVm.configs.recommended, or typescript-eslint's parser with projectService.`,
      );
    this.checker = checker;
  }

  isEff(node: Node): boolean {
    return isEff(this.of(node));
  }

  /** The generator in which `node` runs an `Eff`, if it runs one. */
  generatorRunning(node: Extract<Node, { type: "YieldExpression" }>): Node | undefined {
    return node.delegate && node.argument && this.isEff(node.argument)
      ? functionAround(this.context, node)
      : undefined;
  }

  /** `yield*` would fail for it. */
  mayBeMissing(node: Node): boolean {
    return isNullable(this.of(node));
  }

  mayGiveNothing(node: Node): boolean {
    return this.of(node)
      .getCallSignatures()
      .some((signature) => isNullable(signature.getReturnType()));
  }

  isArray(node: Node): boolean {
    return this.checker.isArrayLikeType(this.of(node).getNonNullableType());
  }

  /** Whether `node` is a function that gives an `Eff`. */
  givesEff(node: Node): boolean {
    return this.of(node)
      .getCallSignatures()
      .some((signature) => isEff(signature.getReturnType()));
  }

  private of(node: Node): Type {
    return this.checker.getTypeAtLocation(this.services.esTreeNodeToTSNodeMap.get(node));
  }
}

function isNullable(type: Type): boolean {
  return type.getNonNullableType() !== type;
}

/** An `Eff` has a field under the symbol `row`, and so has only one other type, which has no `flatMap`. */
function isEff(type: Type): boolean {
  const members = type.getNonNullableType();
  const each = members.isUnion() ? members.types : [members];
  return each.every(
    (member) =>
      member.getProperty("flatMap") &&
      member.getProperties().some(({ escapedName }) => `${escapedName}`.startsWith("__@row@")),
  );
}

function isFunction(node: Node): node is Extract<Node, { type: `${string}Function${string}` }> {
  return /^(Arrow)?Function(Expression|Declaration)$/.test(node.type);
}

export function functionAround(
  { sourceCode }: Rule.RuleContext,
  node: Node,
): Extract<Node, { type: `${string}Function${string}` }> | undefined {
  // The fields and static blocks of a class are functions too, in which nothing can yield.
  const around = sourceCode
    .getAncestors(node)
    .findLast((each) => isFunction(each) || each.type === "ClassBody");
  return around && isFunction(around) ? around : undefined;
}
