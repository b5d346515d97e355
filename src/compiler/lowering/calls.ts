import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { lower, lowerList } from "./expressions.js";
import { bare, isNullish, nothing, placed, placedAtStart } from "../syntax.js";

/** A function that has been looked up, with the `this` for its call. */
export interface Callee {
  readonly f: t.Expression;
  readonly self: t.Expression | null;
  /** As the user wrote it. */
  readonly original: t.Node;
}

export function lowerCall(e: Emitter, node: t.CallExpression): t.Expression {
  if (t.isImport(node.callee)) return { ...node, arguments: lowerList(e, node.arguments) };
  const canWait =
    !t.isOptionalMemberExpression(bare(node.callee)) && !node.arguments.some((part) => e.isLowered(part));
  if (canWait) return { ...node, callee: lower(e, node.callee) };
  return call(e, lowerCallee(e, node.callee), lowerList(e, node.arguments), node);
}

export function lowerTaggedTemplate(e: Emitter, node: t.TaggedTemplateExpression): t.Expression {
  const callee = lowerCallee(e, node.tag);
  // The array of strings has to be the same object each time, which only a real template can give.
  const blanks = { ...node.quasi, expressions: node.quasi.expressions.map(() => t.numericLiteral(0)) };
  const parameter = t.identifier("strings");
  const strings = t.taggedTemplateExpression(t.arrowFunctionExpression([parameter], parameter), blanks);
  return call(e, callee, [strings, ...lowerList(e, node.quasi.expressions)], node);
}

export function lowerCallee(e: Emitter, callee: t.Node): Callee {
  const node = bare(callee);
  if (!t.isOptionalMemberExpression(node)) return holdCallee(e, lower(e, node), node);
  const self = e.temporary();
  const f = lowerChain(e, node, nothing(), (last) => {
    const held = holdCallee(e, last, node);
    e.store(self, held.self ?? nothing());
    return held.f;
  });
  return { f, self, original: node };
}

function holdCallee(e: Emitter, lowered: t.Expression, original: t.Node): Callee {
  const callee = bare(lowered);
  if (!t.isMemberExpression(callee)) return { f: e.hold(callee), self: null, original };
  const self = e.hold(callee.object);
  return { f: e.hold({ ...callee, object: self }), self, original };
}

function call(
  e: Emitter,
  { f: held, self, original: written }: Callee,
  args: (t.Expression | t.SpreadElement)[],
  original: t.Node,
): t.Expression {
  const f = e.names.call("callable", held, e.names.written(written));
  const callOf = (callee: t.Expression, operands: typeof args): t.Expression =>
    placed(t.callExpression(placedAtStart(callee, original), operands), original);
  if (self === null) return callOf(f, args);
  return e.settings.isDirect
    ? callOf(e.names.helper("apply"), [f, self, t.arrayExpression(args)])
    : callOf(e.names.helper("invoke"), [f, self, ...args]);
}

/** Lowers an optional chain. It gives `skipped` if it is cut short, and else what `finish` makes of its last link. */
export function lowerChain(
  e: Emitter,
  chain: t.Expression,
  skipped: t.Expression,
  finish: (last: t.Expression) => t.Expression,
): t.Expression {
  const result = e.temporary();
  const end = e.label("chain");
  const stopIfNullish = (value: t.Expression): void =>
    e.plain(t.ifStatement(isNullish(value), t.breakStatement(end)));

  function lowerLink(link: t.Node): t.Expression {
    const node = bare(link);
    if (t.isOptionalMemberExpression(node)) {
      const object = e.hold(lowerLink(node.object));
      if (node.optional) stopIfNullish(object);
      const property = node.computed ? lower(e, node.property) : node.property;
      return placed(t.memberExpression(object, property, node.computed), node);
    }
    if (!t.isOptionalCallExpression(node)) return lower(e, node);
    const callee = holdCallee(e, lowerLink(node.callee), node.callee);
    if (node.optional) stopIfNullish(callee.f);
    return call(e, callee, lowerList(e, node.arguments), node);
  }

  e.store(result, skipped);
  e.labelled(end, () => e.store(result, finish(lowerLink(chain))));
  return result;
}
