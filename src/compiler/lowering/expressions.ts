import * as t from "@babel/types";
import { lowerCall, lowerChain, lowerTaggedTemplate } from "./calls.js";
import { lowerClass } from "./classes.js";
import type { Emitter } from "./emitter.js";
import { cannotCompile } from "../errors.js";
import { lowerElement } from "./jsx.js";
import { emitYield } from "./jumps.js";
import { emitAssignment, holdReference } from "./patterns.js";
import {
  assignment,
  bare,
  detached,
  isAnonymousDefinition,
  isNullish,
  named,
  nothing,
  placed,
} from "../syntax.js";

/**
 * Emits whatever `expression` does up to its last `yield*`, and gives an expression for the rest. The caller has
 * to use that before it emits anything else.
 */
export function lower(e: Emitter, expression: t.Node): t.Expression {
  if (!t.isExpression(expression))
    throw cannotCompile(expression, `A ${expression.type} cannot stand beside a yield*.`);
  if (!e.isLowered(expression)) return expression;
  const node = bare(expression);
  switch (node.type) {
    case "YieldExpression": {
      const operand = node.argument ?? nothing();
      if (node.delegate) return emitYield(e, operand, node);
      e.evaluate(lower(e, operand));
      return e.hold(placed(e.names.call("bareYield", t.identifier(e.self)), node));
    }
    case "BinaryExpression": {
      if (t.isPrivateName(node.left)) return { ...node, right: lower(e, node.right) };
      const left = lowerBefore(e, node.left, e.isLowered(node.right));
      return { ...node, left, right: lower(e, node.right) };
    }
    case "UnaryExpression": {
      const argument = bare(node.argument);
      if (node.operator === "delete" && t.isOptionalMemberExpression(argument)) {
        return lowerChain(e, argument, t.booleanLiteral(true), (last) => t.unaryExpression("delete", last));
      }
      const operand = lower(e, argument);
      const deletesValue = node.operator === "delete" && !t.isMemberExpression(argument);
      return { ...node, argument: deletesValue ? detached(operand) : operand };
    }
    case "UpdateExpression":
      return { ...node, argument: lower(e, node.argument) };
    case "SequenceExpression":
      for (const earlier of node.expressions.slice(0, -1)) e.evaluate(lower(e, earlier));
      return detached(lower(e, node.expressions[node.expressions.length - 1]));
    case "LogicalExpression": {
      const left = lower(e, node.left);
      return e.isLowered(node.right)
        ? shortCircuit(e, node.operator, left, () => lowerArm(e, node.right))
        : { ...node, left };
    }
    case "ConditionalExpression": {
      const test = lower(e, node.test);
      if (!e.isLowered(node.consequent) && !e.isLowered(node.alternate)) return { ...node, test };
      const result = e.temporary();
      e.branch(
        test,
        () => e.store(result, lowerArm(e, node.consequent)),
        () => e.store(result, lowerArm(e, node.alternate)),
      );
      return result;
    }
    case "AssignmentExpression":
      return lowerAssignment(e, node);
    case "MemberExpression": {
      const object = lowerBefore(e, node.object, e.isLowered(node.property));
      return { ...node, object, property: node.computed ? lower(e, node.property) : node.property };
    }
    case "OptionalMemberExpression":
    case "OptionalCallExpression":
      return lowerChain(e, node, nothing(), (last) => last);
    case "CallExpression":
      return lowerCall(e, node);
    case "TaggedTemplateExpression":
      return lowerTaggedTemplate(e, node);
    case "NewExpression": {
      if (!node.arguments.some((argument) => e.isLowered(argument)))
        return { ...node, callee: lower(e, node.callee) };
      const callee = e.names.call("callable", e.hold(lower(e, node.callee)), e.names.written(node.callee));
      return { ...node, callee, arguments: lowerList(e, node.arguments) };
    }
    case "ArrayExpression": {
      const items = lowerList(
        e,
        node.elements.filter((element) => element !== null),
      ).reverse();
      return { ...node, elements: node.elements.map((element) => element && (items.pop() ?? null)) };
    }
    case "TemplateLiteral": {
      const blank = (tail: boolean): t.TemplateElement => t.templateElement({ raw: "" }, tail);
      const expressions = inOrder(e, node.expressions, (part, mustHold) => {
        const value = lower(e, part);
        return mustHold ? e.hold(t.templateLiteral([blank(false), blank(true)], [value])) : value;
      });
      return { ...node, expressions };
    }
    case "ObjectExpression":
      return {
        ...node,
        properties: inOrder(e, node.properties, (property, mustHold) => lowerProperty(e, property, mustHold)),
      };
    case "ClassExpression":
      return lowerClass(e, node);
    case "JSXElement":
    case "JSXFragment":
      return lowerElement(e, node);
    default:
      throw cannotCompile(
        node,
        `A yield* inside a ${node.type} is not supported. Put its result in a variable first.`,
      );
  }
}

/** An expression that is evaluated on some condition. */
function lowerArm(e: Emitter, node: t.Node): t.Expression {
  e.reach(node);
  return lower(e, node);
}

function lowerBefore(e: Emitter, node: t.Node, aYield: boolean): t.Expression {
  const value = lower(e, node);
  return aYield ? e.hold(value) : value;
}

/** Lowers each part, saying whether a later one yields, in which case this one has to be evaluated now. */
export function inOrder<Part extends t.Node, Result>(
  e: Emitter,
  parts: Part[],
  lowerPart: (part: Part, mustHold: boolean) => Result,
): Result[] {
  const last = parts.findLastIndex((part) => e.isLowered(part));
  return parts.map((part, index) => lowerPart(part, index < last));
}

export function lowerList(e: Emitter, items: t.Node[]): (t.Expression | t.SpreadElement)[] {
  return inOrder(e, items, (item, mustHold) => {
    if (!t.isSpreadElement(item)) return lowerBefore(e, item, mustHold);
    const spread = { ...item, argument: lower(e, item.argument) };
    return mustHold ? t.spreadElement(e.hold(t.arrayExpression([spread]))) : spread;
  });
}

export function holdKey(e: Emitter, { key, computed }: { key: t.Node; computed: boolean }): t.Expression {
  if (computed) return e.hold(e.names.call("toKey", lower(e, key)));
  return t.isIdentifier(key) ? t.stringLiteral(key.name) : lower(e, key);
}

type Property = t.ObjectExpression["properties"][number];

function lowerProperty(e: Emitter, property: Property, mustHold: boolean): Property {
  if (t.isSpreadElement(property)) {
    const spread = { ...property, argument: lower(e, property.argument) };
    return mustHold ? t.spreadElement(e.hold(t.objectExpression([spread]))) : spread;
  }
  if (!mustHold && !e.isLowered(property)) return property;
  const heldKey = holdKey(e, property);
  const key = property.computed ? heldKey : property.key;
  // Making a function does nothing that can be seen, so it can wait, and then gets its name as usual.
  if (t.isObjectMethod(property)) return { ...property, key: property.computed ? heldKey : property.key };
  if (t.isFunction(bare(property.value))) return { ...property, key };
  let value = lower(e, property.value);
  const setsPrototype = !property.computed && t.isStringLiteral(heldKey, { value: "__proto__" });
  if (mustHold)
    value = e.hold(isAnonymousDefinition(value) && !setsPrototype ? named(heldKey, value) : value);
  // Written out, the shorthand `{ __proto__ }` would set the prototype.
  if (property.shorthand) return { ...property, key: heldKey, computed: true, value, shorthand: false };
  return { ...property, key, value };
}

/** The test under which `left operator right` goes on to its right side. */
export function takesRight(operator: string, left: t.Expression): t.Expression {
  if (operator === "&&") return left;
  return operator === "||" ? t.unaryExpression("!", left) : isNullish(left);
}

function shortCircuit(
  e: Emitter,
  operator: string,
  left: t.Expression,
  lowerRight: () => t.Expression,
): t.Expression {
  const result = e.temporary();
  e.store(result, left);
  e.branch(takesRight(operator, result), () => e.store(result, lowerRight()));
  return result;
}

function lowerAssignment(e: Emitter, node: t.AssignmentExpression): t.Expression {
  if (t.isPattern(node.left)) {
    if (!e.isLowered(node.left)) return { ...node, right: lower(e, node.right) };
    const value = e.hold(lower(e, node.right));
    emitAssignment(e, node.left, () => value);
    return value;
  }
  const target = holdReference(e, node.left);
  if (node.operator === "=" || !e.isLowered(node.right))
    return { ...node, left: target, right: lower(e, node.right) };
  const operator = node.operator.slice(0, -1);
  if (t.LOGICAL_OPERATORS.includes(operator)) {
    return shortCircuit(e, operator, target, () => assignment(target, lower(e, node.right)));
  }
  // `old += right` on a temporary has just the meaning of `old + right`.
  const old = e.temporary();
  e.store(old, target);
  return placed(assignment(target, { ...node, left: old, right: lower(e, node.right) }), node);
}
