/* Walks ESTree nodes, of the file that is being linted or of one that it imports. */
import type { Rule } from "eslint";

export type Node = Parameters<Rule.RuleContext["sourceCode"]["getAncestors"]>[0];
export type FunctionNode = Extract<Node, { type: `${string}Function${string}` }>;
export type Yield = Extract<Node, { type: "YieldExpression" }>;

export function parentOf(node: Node): Node | undefined {
  return Object(node).parent ?? undefined;
}

export function childrenOf(node: Node): Node[] {
  return Object.entries(node)
    .flatMap(([key, value]) => (["parent", "tokens", "comments"].includes(key) ? [] : value))
    .filter((value) => typeof value?.type === "string");
}

export function ancestorsOf(node: Node): Node[] {
  const found = [];
  for (let each = parentOf(node); each; each = parentOf(each)) found.push(each);
  return found;
}

export function isFunction(node: Node): node is FunctionNode {
  return /^(Arrow)?Function(Expression|Declaration)$/.test(node.type);
}

export function isGenerator(node: Node | undefined): node is FunctionNode {
  return node !== undefined && isFunction(node) && node.generator === true && !node.async;
}

export function functionAround(node: Node): FunctionNode | undefined {
  // The fields and static blocks of a class are functions too, in which nothing can yield.
  const around = ancestorsOf(node).find((each) => isFunction(each) || each.type === "ClassBody");
  return around && isFunction(around) ? around : undefined;
}

export function yieldsOf(generator: Node): Yield[] {
  return childrenOf(generator).flatMap((child) =>
    isFunction(child) ? [] : [...(child.type === "YieldExpression" ? [child] : []), ...yieldsOf(child)],
  );
}

/** A generator that has one is an ordinary iterator. */
export function hasBareYield(generator: Node): boolean {
  return yieldsOf(generator).some(({ delegate }) => !delegate);
}

/** `node` without `?.` and TypeScript's assertions round it. */
export function bare(node: Node): Node {
  return /^(Chain|TS(As|Satisfies|NonNull|Instantiation))Expression$/.test(node.type)
    ? bare(Object(node).expression)
    : node;
}

/** The name of a member, or of the one that is read, unless it is computed at run time. */
export function keyOf(node: Node): string | undefined {
  const { key, property = key, computed } = Object(node);
  if (property?.type === "Literal") return String(property.value);
  if (property?.type === "PrivateIdentifier") return `#${property.name}`;
  return computed ? undefined : property?.name;
}
