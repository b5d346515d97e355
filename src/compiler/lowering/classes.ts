import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { cannotCompile } from "../errors.js";
import { holdKey, lower } from "./expressions.js";
import { declaredBy } from "../syntax.js";

type Member = t.ClassBody["body"][number];

/** The value of a declared class. Only a declaration can be `abstract`, or have TypeScript's older decorators. */
export function lowerClassDeclaration(e: Emitter, node: t.ClassDeclaration): t.Expression {
  const lowered = e.isLowered(node) ? lowerClass(e, node) : node;
  const isDecorated = partsOf(node).some((part) => decoratorsOf(part).length > 0);
  if (node.id && (node.abstract || isDecorated)) return declaredBy([lowered], node.id.name, node);
  return { ...lowered, type: "ClassExpression" };
}

function partsOf(node: t.Class): t.Node[] {
  const members = node.body.body;
  return [node, ...members, ...members.flatMap((member) => ("params" in member ? member.params : []))];
}

function decoratorsOf(node: t.Node): t.Decorator[] {
  return ("decorators" in node && node.decorators) || [];
}

function computedKeyOf(member: Member): t.Node[] {
  return "computed" in member && member.computed ? [member.key] : [];
}

/** Moves the decorators, the heritage and the computed keys, up to the last `yield*`, to before the class. */
export function lowerClass<C extends t.Class>(e: Emitter, node: C): C {
  const evaluated = [
    ...decoratorsOf(node),
    ...(node.superClass ? [node.superClass] : []),
    ...node.body.body.flatMap((member) => [...decoratorsOf(member), ...computedKeyOf(member)]),
  ];
  const moved = new Set(evaluated.slice(0, evaluated.findLastIndex((part) => e.isLowered(part)) + 1));
  const ownNames = namesOf(node);
  const holdDecorators = (decorated: t.Node): t.Decorator[] =>
    decoratorsOf(decorated).map((decorator) =>
      moved.has(decorator)
        ? { ...decorator, expression: holdDecorator(e, movable(decorator.expression, ownNames)) }
        : decorator,
    );

  const decorators = holdDecorators(node);
  const superClass =
    node.superClass && moved.has(node.superClass)
      ? e.hold(lower(e, movable(node.superClass, ownNames)))
      : node.superClass;
  const members = node.body.body.map((member) => {
    const held = { ...member, decorators: holdDecorators(member) };
    const [key] = computedKeyOf(member);
    return moved.has(key)
      ? { ...held, key: holdKey(e, { key: movable(key, ownNames), computed: true }) }
      : held;
  });
  return { ...node, decorators, superClass, body: { ...node.body, body: members } };
}

/** `@object.method` is called on its object. */
function holdDecorator(e: Emitter, decorator: t.Node): t.Expression {
  const value = lower(e, decorator);
  if (!t.isMemberExpression(value)) return e.hold(value);
  return {
    ...value,
    object: e.hold(value.object),
    property: value.computed ? e.hold(lower(e, value.property)) : value.property,
  };
}

function namesOf({ id, body }: t.Class): Set<string> {
  const keys = body.body.map((member) => ("key" in member ? member.key : null));
  const privateNames = keys.filter((key) => t.isPrivateName(key)).map((key) => `#${key.id.name}`);
  return new Set(id ? [id.name, ...privateNames] : privateNames);
}

/** Outside the class, its own name and its private names mean something else. */
function movable(part: t.Node, ownNames: Set<string>): t.Node {
  if (ownNames.size === 0) return part;
  t.traverse(part, (node, ancestors) => {
    const [grandparent, parent] = [ancestors.at(-2)?.node, ancestors.at(-1)?.node];
    if (!t.isIdentifier(node)) return;
    const isPrivate = t.isPrivateName(parent);
    const name = isPrivate ? `#${node.name}` : node.name;
    const isUse = isPrivate || !parent || t.isReferenced(node, parent, grandparent);
    if (!isUse || !ownNames.has(name)) return;
    if (ancestors.some((inner) => t.isClass(inner.node) && namesOf(inner.node).has(name))) return;
    throw cannotCompile(
      node,
      `A class that holds a yield* cannot use \`${name}\` in its head or keys. Put the result in a variable first.`,
    );
  });
  return part;
}
