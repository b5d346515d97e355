/* The records of a clause's tails: the computations that it returns, or that it runs with `yield*`. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { controlBodyAt, type ClausePlace, type ControlBody } from "./control-bodies.js";
import {
  ancestorsInFunction,
  barePath,
  isLikeAnArrow,
  isPlainFunction,
  methodCallAt,
  operandOf,
  ownCodeOf,
  withAssertions,
} from "./functions.js";
import { bare, nothing } from "../syntax.js";

/** `node` is the user's code that the record stands for. */
export type Tail = Primitive | Control | Chain | Yield | Opaque;

/** `pure(x)`, or a call of a method of `h`. */
interface Primitive {
  readonly kind: "pure" | "get" | "set" | "abort" | "locally";
  readonly node: t.Node;
  readonly argument: t.Expression;
}

export interface Control {
  readonly kind: "control";
  readonly node: t.Node;
  readonly argument: t.Expression;
  readonly body: ControlBody;
}

/** `source.map(callback)` or `source.flatMap(callback)`, where `source` answers at once and `callback` is written there. */
export interface Chain {
  readonly kind: "chain";
  readonly node: t.Node;
  readonly source: Tail;
  /** That of a `map` returns a value, and so has no tails. */
  readonly callback: Outline;
  /** A pass decides this. */
  isInPlace: boolean;
}

/** A `yield*` in a clause that is an `fn`. */
interface Yield {
  readonly kind: "yield";
  readonly node: t.Node;
  readonly operand: Tail;
  readonly isReturned: boolean;
}

interface Opaque {
  /**
   * An expression about which nothing is known; a `return` or the end of a block that gives no computation; or something that
   * would behave differently if a computation were run where it is made.
   */
  readonly kind: "unknown" | "missing" | "obstacle";
  readonly node: t.Node;
}

/** A clause or a callback, with its tails. */
export interface Outline {
  readonly node: t.Function;
  readonly tails: readonly Tail[];
  /** The tail that is all of what its last statement returns, if there is one. */
  readonly last: Tail | null;
}

/** `mentionsOfH` are those of the clause's first parameter. */
export type TailPlace = ClausePlace & { readonly mentionsOfH: ReadonlySet<t.Node> };

export function outlineOf(f: NodePath<t.Function>, place: TailPlace): Outline {
  const { node } = f;
  const tails = node.generator ? tailsOfGenerator(f, place) : tailsOfFunction(f, place);
  const statement = t.isBlockStatement(node.body) ? node.body.body.at(-1) : undefined;
  const result = t.isReturnStatement(statement) ? statement.argument : node.body;
  const last = tails.find((tail) => result && tail.kind !== "missing" && tail.node === bare(result));
  return {
    node,
    tails: [...tails, ...obstaclesIn(f)],
    last: (last?.kind === "yield" ? last.operand : last) ?? null,
  };
}

/** These tails and all those inside them. */
export function allTails(tails: readonly Tail[]): Tail[] {
  return tails.flatMap((tail) => {
    if (tail.kind === "chain") return [tail, ...allTails([tail.source, ...tail.callback.tails])];
    return tail.kind === "yield" ? [tail, ...allTails([tail.operand])] : [tail];
  });
}

/** Whether it gives its value with no chance to suspend. */
export function answersAtOnce(tail: Tail): boolean {
  if (tail.kind === "chain") return tail.callback.tails.every(answersAtOnce);
  return tail.kind === "pure" || tail.kind === "get" || tail.kind === "set";
}

function tailsOfFunction(f: NodePath<t.Function>, place: TailPlace): Tail[] {
  const body = f.get("body");
  if (!body.isBlockStatement()) return tailsOfResult(body, place);
  const returned = ownCodeOf(f, t.isReturnStatement).flatMap((statement): Tail[] => {
    const result = statement.isReturnStatement() ? statement.get("argument") : undefined;
    return result?.hasNode() ? tailsOfResult(result, place) : [{ kind: "missing", node: statement.node }];
  });
  const mayFallOff = !t.isReturnStatement(body.node.body.at(-1));
  return mayFallOff ? [...returned, { kind: "missing", node: body.node }] : returned;
}

function tailsOfResult(result: NodePath, place: TailPlace): Tail[] {
  const path = barePath(result);
  const arms = path.isConditionalExpression()
    ? [path.get("consequent"), path.get("alternate")]
    : path.isSequenceExpression()
      ? path.get("expressions").slice(-1)
      : null;
  return arms ? arms.flatMap((arm) => tailsOfResult(arm, place)) : [tailAt(path, place)];
}

function tailsOfGenerator(f: NodePath<t.Function>, place: TailPlace): Tail[] {
  return ownCodeOf(f, t.isYieldExpression).map((path): Tail => {
    const [operand, { node }] = [operandOf(path), path];
    const isReturned = t.isReturnStatement(withAssertions(path).parent);
    return operand
      ? { kind: "yield", node, operand: tailAt(operand, place), isReturned }
      : { kind: "obstacle", node };
  });
}

/** Code would still run after these `return`s. The written clause only makes its computation there. */
function obstaclesIn(f: NodePath<t.Function>): Tail[] {
  const isGuarded = (path: NodePath): boolean =>
    ancestorsInFunction(path).ancestors.some((each) => each.isTryStatement() || each.isForOfStatement());
  const usings = ownCodeOf(f, (node) => t.isVariableDeclaration(node) && node.kind.endsWith("using"));
  return [...usings, ...ownCodeOf(f, t.isReturnStatement).filter(isGuarded)].map(({ node }) => ({
    kind: "obstacle",
    node,
  }));
}

function tailAt(path: NodePath, place: TailPlace): Tail {
  const { node } = path;
  const unknown: Tail = { kind: "unknown", node };
  if (!path.isCallExpression() || path.node.arguments.length > 1) return unknown;
  const given: NodePath | undefined = path.get("arguments")[0];
  const argument = given?.node ?? nothing();
  if (!t.isExpression(argument)) return unknown;

  const method = methodCallAt(path);
  if (method && place.mentionsOfH.has(method.object.node)) {
    const { name } = method;
    if (name === "control" || name === "control0")
      return { kind: "control", node, argument, body: controlBodyAt(given, name === "control", place) };
    const isKnown = name === "set" || name === "abort" || name === "locally" || (name === "get" && !given);
    return isKnown ? { kind: name, node, argument } : unknown;
  }
  if (method?.name === "map" || method?.name === "flatMap") {
    const f = given && barePath(given);
    if (!f || !isPlainFunction(f) || !isLikeAnArrow(f)) return unknown;
    const source = tailAt(method.object, place);
    if (!answersAtOnce(source)) return unknown;
    const callback = method.name === "map" ? { node: f.node, tails: [], last: null } : outlineOf(f, place);
    return { kind: "chain", node, source, callback, isInPlace: false };
  }
  // Asked last, because it may take other modules to be read.
  const isPure = place.makers.exportAt(path.node.callee, path.scope)?.name === "pure";
  return isPure ? { kind: "pure", node, argument } : unknown;
}
