import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { cannotCompile } from "./errors.js";
import { holdKey, inOrder, lower } from "./expressions.js";

/** A class declaration as the expression that is assigned to its variable. No expression can be `abstract`. */
export function toClassExpression(node: t.ClassDeclaration): t.ClassExpression {
  node.body.body = node.body.body.filter((member) => !("abstract" in member && member.abstract));
  node.abstract = false;
  return t.toExpression(node);
}

/** Moves the heritage and the computed keys, up to the last `yield*`, to before the class. */
export function lowerClass(e: Emitter, node: t.ClassExpression): t.ClassExpression {
  const decorated = [node, ...node.body.body].find((part) => "decorators" in part && part.decorators?.length);
  if (decorated) {
    throw cannotCompile(
      decorated,
      "A decorated class cannot hold a yield*. Put its result in a variable first.",
    );
  }
  const ownNames = namesOf(node);
  const superClass = node.superClass && e.hold(lower(e, movable(node.superClass, ownNames)));
  const members = inOrder(e, node.body.body, (member, mustHold) => {
    if (!("computed" in member && member.computed && (mustHold || e.isLowered(member)))) return member;
    const key = holdKey(e, { key: movable(member.key, ownNames), computed: true });
    return Object.assign({ ...member }, { key });
  });
  return { ...node, superClass, body: { ...node.body, body: members } };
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
