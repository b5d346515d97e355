import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { cannotCompile } from "../errors.js";
import { holdKey, lower } from "./expressions.js";
import { withCursor } from "./loops.js";
import { emitMirrors } from "./scopes.js";
import { assignment, bare, compare, dot, isAnonymousDefinition, named, nothing, placed } from "../syntax.js";

/** Evaluates the parts of an assignment's target, as JavaScript does before it evaluates the value. */
export function holdReference(e: Emitter, target: t.Node): t.Identifier | t.MemberExpression {
  const node = bare(target);
  if (t.isIdentifier(node)) return withoutType(node);
  if (!t.isMemberExpression(node)) throw cannotCompile(node, "This cannot be assigned to.");
  const object = e.hold(lower(e, node.object));
  return withoutType({
    ...node,
    object,
    property: node.computed ? e.hold(lower(e, node.property)) : node.property,
  });
}

function withoutType<N extends t.Node>(node: N): N {
  return Object.assign({ ...node }, { typeAnnotation: null, optional: null });
}

/** Assigns to a variable, a member or a pattern. `lowerValue` is called at the moment when the value is due. */
export function emitAssignment(e: Emitter, target: t.Node, lowerValue: () => t.Expression): void {
  if (t.isAssignmentPattern(target)) {
    return emitAssignment(e, target.left, () => withDefault(e, lowerValue(), target));
  }
  if (e.isLowered(target) && t.isObjectPattern(target))
    return emitObjectPattern(e, target, e.hold(lowerValue()));
  if (e.isLowered(target) && t.isArrayPattern(target)) return emitArrayPattern(e, target, lowerValue());
  const left =
    t.isObjectPattern(target) || t.isArrayPattern(target) ? withoutType(target) : holdReference(e, target);
  e.evaluate(placed(assignment(left, lowerValue()), target));
  emitMirrors(e, Object.keys(t.getBindingIdentifiers(left)));
}

function withDefault(e: Emitter, given: t.Expression, { left, right }: t.AssignmentPattern): t.Expression {
  const value = e.temporary();
  e.store(value, given);
  e.branch(compare(value, "===", nothing()), () => {
    const fallback = lower(e, right);
    const takesName = t.isIdentifier(left) && isAnonymousDefinition(fallback);
    e.store(value, takesName ? named(t.stringLiteral(left.name), fallback) : fallback);
  });
  return value;
}

function emitObjectPattern(e: Emitter, pattern: t.ObjectPattern, source: t.Expression): void {
  // Throws for null and undefined, before any key is evaluated.
  e.evaluate(placed(assignment(t.objectPattern([]), source), pattern));
  const keys: t.Expression[] = [];
  for (const property of pattern.properties) {
    if (t.isRestElement(property)) {
      emitAssignment(e, property.argument, () =>
        e.names.call("restOfObject", source, t.arrayExpression(keys)),
      );
    } else {
      const key = holdKey(e, property);
      keys.push(key);
      e.withTemporaries(() => emitAssignment(e, property.value, () => t.memberExpression(source, key, true)));
    }
  }
}

function emitArrayPattern(e: Emitter, pattern: t.ArrayPattern, source: t.Expression): void {
  withCursor(e, placed(e.names.call("iterate", source), pattern), (cursor, advance) => {
    const nextItem = (): t.Expression => {
      advance();
      return dot(cursor, "value");
    };
    for (const element of pattern.elements) {
      e.withTemporaries(() => {
        if (element === null) advance(true);
        else if (t.isRestElement(element))
          emitAssignment(e, element.argument, () => e.names.call("restOfItems", cursor));
        else emitAssignment(e, element, nextItem);
      });
    }
  });
}
