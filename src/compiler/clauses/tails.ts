/* Turns what a clause returns into code that does it. The result shares its unchanged parts with the clause. */
import * as t from "@babel/types";
import type { Names } from "../names.js";
import { assignment, bare, dot, isConstant, mentionsOf, nothing, placed, spanning } from "../syntax.js";

/** Thrown at something that a direct clause could not do in the same way. */
export const UNPROVEN = new Error("This clause has no direct form.");

type FunctionBody = t.Function["body"];

export class Tails {
  /** The calls that stand for a `map` or a `flatMap`. */
  readonly callbackCalls = new Set<t.Node>();
  /** How many tails so far may suspend. */
  private suspending = 0;
  /** Each is asked for twice, so without this the work would double with each level of nesting. */
  private readonly chains = new Map<t.Node, { call: t.Expression | undefined; maySuspend: boolean }>();

  constructor(
    private readonly names: Names,
    private readonly usesOfH: ReadonlySet<t.Node>,
    private readonly isPure: (call: t.CallExpression) => boolean,
    private readonly readsOfParameters: ReadonlySet<t.Node>,
  ) {}

  ofFunction(body: FunctionBody): FunctionBody {
    if (!t.isBlockStatement(body)) return this.tail(body);
    const statements = t.isReturnStatement(body.body.at(-1))
      ? body.body
      : [...body.body, t.returnStatement()];
    return rewritten(
      { ...body, body: statements },
      false,
      (result) => this.tail(result ?? nothing()),
      () => undefined,
    );
  }

  /** Each `yield*` has to answer at once, or be returned. */
  ofGenerator(body: FunctionBody): FunctionBody {
    const answer = (node: t.YieldExpression): t.Expression | undefined =>
      node.delegate && node.argument
        ? this.answer(rewritten(node.argument, false, returned, answer))
        : undefined;
    const returned = (result: t.Expression | undefined): t.Expression => {
      const node = bare(result ?? nothing());
      const isTail = t.isYieldExpression(node) && node.delegate && node.argument;
      const operand = rewritten(isTail || node, false, returned, answer);
      // Unlike a clause, `yield*` also takes a generator, so what the operand is has to be known.
      return isTail ? (this.answer(operand) ?? this.primitive(operand) ?? unproven()) : operand;
    };
    return rewritten(body, false, returned, answer);
  }

  private tail(expression: t.Expression): t.Expression {
    const node = bare(expression);
    if (t.isConditionalExpression(node))
      return { ...node, consequent: this.tail(node.consequent), alternate: this.tail(node.alternate) };
    if (t.isSequenceExpression(node))
      return {
        ...node,
        expressions: [
          ...node.expressions.slice(0, -1),
          ...node.expressions.slice(-1).map((last) => this.tail(last)),
        ],
      };
    const direct = this.answer(node) ?? this.primitive(node) ?? this.chained(node);
    return direct ?? this.call("finishClause", ["top", "room", "prompt", "operation"], node, node);
  }

  /** The value of a computation that gives one at once. */
  private answer(expression: t.Expression): t.Expression | undefined {
    const node = bare(expression);
    const argument = t.isCallExpression(node) ? onlyArgument(node) : undefined;
    if (!t.isCallExpression(node) || argument === undefined) return undefined;
    const kept = dot(this.names.local("prompt"), "kept");
    const method = this.methodOfH(node);
    if (method === "get" && node.arguments.length === 0) return spanning(kept, node);
    if (method === "set")
      return spanning(t.unaryExpression("void", spanning(assignment(kept, argument), node)), node);
    if (methodOf(node)?.name === "map" || methodOf(node)?.name === "flatMap") {
      const { suspending } = this;
      const chained = this.chained(node);
      return this.suspending === suspending ? chained : undefined;
    }
    return method === undefined && this.isPure(node) ? argument : undefined;
  }

  private primitive(expression: t.Expression): t.Expression | undefined {
    const node = bare(expression);
    const argument = t.isCallExpression(node) ? onlyArgument(node) : undefined;
    if (!t.isCallExpression(node) || argument === undefined) return undefined;
    const method = this.methodOfH(node);
    if (method === "abort") return this.call(method, ["top", "room", "prompt"], argument, node);
    if (method === "locally") return this.call(method, ["top", "room", "operation"], argument, node);
    if (method !== "control" && method !== "control0") return undefined;
    const context = ["top", "room", "prompt", "operation"];
    if (method === "control" && resumesOnce(bare(argument)))
      return this.call("controlOnce", context, argument, node);
    const packing = this.packing(bare(argument));
    if (packing === undefined) return this.call(method, context, argument, node);
    return this.call("handOut", context, packing, node, t.booleanLiteral(method === "control"));
  }

  /** For `(k) => pure(data)`, if making `data` can run no code, `(k) => data`. */
  private packing(body: t.Expression): t.Expression | undefined {
    if (!t.isArrowFunctionExpression(body) || body.async) return undefined;
    const result = bare(body.body);
    const data = t.isCallExpression(result) ? onlyArgument(result) : undefined;
    if (
      !t.isCallExpression(result) ||
      data === undefined ||
      !body.params.every((param) => t.isIdentifier(param))
    )
      return undefined;
    return this.isInert(data) && this.isPure(result) ? { ...body, returnType: null, body: data } : undefined;
  }

  private isInert(expression: t.Node | null): boolean {
    const node = expression && bare(expression);
    if (t.isArrayExpression(node)) return node.elements.every((item) => this.isInert(item));
    if (!t.isObjectExpression(node)) return !!node && (isConstant(node) || this.readsOfParameters.has(node));
    return node.properties.every(
      (property) => t.isObjectProperty(property, { computed: false }) && this.isInert(property.value),
    );
  }

  /** `m.map(f)` or `m.flatMap(f)`, where `m` answers at once and `f` is written there, is a call of `f`. */
  private chained(node: t.Expression): t.Expression | undefined {
    const known = this.chains.get(node);
    if (known?.maySuspend) this.suspending++;
    if (known) return known.call;
    const { suspending } = this;
    const call = this.callOfChain(node);
    if (call) this.callbackCalls.add(call);
    this.chains.set(node, { call, maySuspend: this.suspending > suspending });
    return call;
  }

  private callOfChain(node: t.Expression): t.Expression | undefined {
    const method = t.isCallExpression(node) ? methodOf(node) : undefined;
    const f = t.isCallExpression(node) && bare(onlyArgument(node) ?? nothing());
    if (!method || !f || !t.isArrowFunctionExpression(f) || f.async) return undefined;
    const value = method.name === "map" || method.name === "flatMap" ? this.answer(method.object) : undefined;
    const callee =
      value && (method.name === "map" ? f : { ...f, returnType: null, body: this.ofFunction(f.body) });
    return callee && spanning(t.callExpression(callee, [value]), node);
  }

  private methodOfH(call: t.CallExpression): string | undefined {
    const method = methodOf(call);
    return method && this.usesOfH.has(bare(method.object)) ? method.name : undefined;
  }

  private call(
    helper: "abort" | "control" | "control0" | "controlOnce" | "handOut" | "locally" | "finishClause",
    context: string[],
    argument: t.Expression,
    original: t.Node,
    ...more: t.Expression[]
  ): t.Expression {
    this.suspending++;
    const args = [...context.map((name) => this.names.local(name)), argument, ...more];
    return spanning(t.callExpression(placed(this.names.helper(helper), original), args), original);
  }
}

/** Whether `body` is `(k) => k(x)`, perhaps followed by `map`s and `flatMap`s, and has no other use for `k`. */
function resumesOnce(body: t.Node): boolean {
  if (!t.isArrowFunctionExpression(body) || body.async || body.params.length !== 1) return false;
  const [k] = body.params;
  if (!t.isIdentifier(k) || mentionsOf(k.name, body.body) !== 1 || mentionsOf("eval", body.body) > 0)
    return false;
  for (let call = bare(body.body); t.isCallExpression(call);) {
    const method = methodOf(call);
    if (method?.name !== "map" && method?.name !== "flatMap")
      return t.isIdentifier(bare(call.callee), { name: k.name });
    call = bare(method.object);
  }
  return false;
}

function unproven(): never {
  throw UNPROVEN;
}

function methodOf({ callee }: t.CallExpression): { object: t.Expression; name: string } | undefined {
  const node = bare(callee);
  return t.isMemberExpression(node, { computed: false }) &&
    t.isIdentifier(node.property) &&
    t.isExpression(node.object)
    ? { object: node.object, name: node.property.name }
    : undefined;
}

function onlyArgument({
  arguments: [first = nothing(), second],
}: t.CallExpression): t.Expression | undefined {
  return t.isExpression(first) && second === undefined ? first : undefined;
}

/**
 * A copy of `node` with its own `return`s and `yield`s replaced. `isGuarded` where code would still run after a
 * `return`: the written clause only makes its computation there, and the direct one would run it.
 */
function rewritten<N extends t.Node>(
  node: N,
  isGuarded: boolean,
  returned: (result: t.Expression | undefined) => t.Expression,
  answer: (node: t.YieldExpression) => t.Expression | undefined,
): N | t.Expression {
  if (t.isReturnStatement(node))
    return isGuarded ? unproven() : { ...node, argument: returned(node.argument ?? undefined) };
  if (t.isYieldExpression(node))
    return t.sequenceExpression([t.numericLiteral(0), answer(node) ?? unproven()]);
  if (t.isVariableDeclaration(node) && node.kind.endsWith("using")) unproven();
  if (t.isIdentifier(node) || (t.isFunction(node) && !t.isMethod(node))) return node;
  const guards = isGuarded || t.isTryStatement(node) || t.isForOfStatement(node);
  const copy = { ...node };
  for (const key of t.isMethod(node) ? ["key"] : t.VISITOR_KEYS[node.type]) {
    const child = Reflect.get(node, key);
    const rewrite = (each: unknown): unknown =>
      t.isNode(each) ? rewritten(each, guards, returned, answer) : each;
    Reflect.set(copy, key, Array.isArray(child) ? child.map(rewrite) : rewrite(child));
  }
  return copy;
}
