import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { inOrder, lower } from "./expressions.js";

type Element = t.JSXElement | t.JSXFragment;
type Attribute = t.JSXAttribute | t.JSXSpreadAttribute;
type Child = t.JSXElement["children"][number];

/** An element is a call: its tag, its attributes and its children are evaluated in that order. */
export function lowerElement(e: Emitter, node: Element): Element {
  const lowerChildren = (): Child[] =>
    inOrder(e, node.children, (child, mustHold) => lowerChild(e, child, mustHold));
  if (t.isJSXFragment(node)) return { ...node, children: lowerChildren() };
  const name = holdTag(e, node.openingElement.name);
  const yieldsLater = node.children.some((child) => e.isLowered(child));
  const attributes = inOrder(e, node.openingElement.attributes, (attribute, mustHold) =>
    lowerAttribute(e, attribute, mustHold || yieldsLater),
  );
  return {
    ...node,
    openingElement: { ...node.openingElement, name, attributes },
    closingElement: node.closingElement && { ...node.closingElement, name },
    children: lowerChildren(),
  };
}

function holdTag(e: Emitter, tag: t.JSXOpeningElement["name"]): t.JSXOpeningElement["name"] {
  if (t.isJSXNamespacedName(tag) || (t.isJSXIdentifier(tag) && /^[a-z]|-/.test(tag.name))) return tag;
  const held = e.temporary();
  e.store(held, valueOfTag(tag));
  return t.jsxIdentifier(held.name);
}

function valueOfTag(tag: t.JSXIdentifier | t.JSXMemberExpression): t.Expression {
  if (t.isJSXIdentifier(tag)) return t.identifier(tag.name);
  return t.memberExpression(valueOfTag(tag.object), t.stringLiteral(tag.property.name), true);
}

function lowerAttribute(e: Emitter, attribute: Attribute, mustHold: boolean): Attribute {
  if (t.isJSXSpreadAttribute(attribute)) {
    const argument = lower(e, attribute.argument);
    return {
      ...attribute,
      argument: mustHold ? e.hold(t.objectExpression([t.spreadElement(argument)])) : argument,
    };
  }
  const { value } = attribute;
  return !value || t.isStringLiteral(value)
    ? attribute
    : { ...attribute, value: lowerValue(e, value, mustHold) };
}

function lowerChild(e: Emitter, child: Child, mustHold: boolean): Child {
  if (t.isJSXText(child)) return child;
  if (!t.isJSXSpreadChild(child)) return lowerValue(e, child, mustHold);
  const items = lower(e, child.expression);
  return { ...child, expression: mustHold ? e.hold(t.arrayExpression([t.spreadElement(items)])) : items };
}

function lowerValue(
  e: Emitter,
  part: Element | t.JSXExpressionContainer,
  mustHold: boolean,
): Element | t.JSXExpressionContainer {
  const expression = t.isJSXExpressionContainer(part) ? part.expression : part;
  // Making a function does nothing that can be seen, so it can wait, and then gets its name as usual.
  if (t.isJSXEmptyExpression(expression) || t.isFunction(expression)) return part;
  if (!mustHold && !e.isLowered(part)) return part;
  const value = lower(e, expression);
  return t.jsxExpressionContainer(mustHold ? e.hold(value) : value);
}
