/*
 * A resumer is an `fn` that a direct clause gives to `h.control` or `h.control0`, perhaps as `(k) => f(k, y)`, and that
 * does nothing with its `k` but `yield* k(x)`. No one can tell whether such a `k` is a function, so it is given the
 * captured slice as it is.
 */
import * as t from "@babel/types";
import type { Body } from "../analysis/bodies.js";
import type { Occurrence, Occurrences } from "../analysis/occurrences.js";
import { sureNamesIn } from "../analysis/sure-names.js";
import { analyse } from "../babel.js";
import type { Names } from "../names.js";
import { bare, contains, mentionsOf, placed } from "../syntax.js";

/** The calls of `control` and `control0` in direct clauses, by the function that each gives its `k` to. */
export type ControlCalls = ReadonlyMap<t.Node, t.CallExpression>;

const BODY = 4;

export function findControlCalls(file: t.File, names: Names): ControlCalls {
  const calls = new Map<t.Node, t.CallExpression>();
  if (!names.helpers.some((helper) => helper === "control" || helper === "control0")) return calls;
  const isSure = sureNamesIn(file);
  analyse(file).traverse({
    CallExpression({ node }) {
      if (!names.isCallOf("control", node) && !names.isCallOf("control0", node)) return;
      const body = bare(node.arguments[BODY]);
      calls.set(callPassingOn(body)?.callee ?? body, node);
    },
    Identifier(path) {
      if (calls.has(path.node) && !isSure(path)) calls.delete(path.node);
    },
  });
  return calls;
}

/** The call in `(k) => f(k, y, z)`, if that is all that is done with `k`. */
function callPassingOn(body: t.Node): t.CallExpression | undefined {
  if (!t.isArrowFunctionExpression(body) || body.async || body.params.length !== 1) return undefined;
  const [[k], call] = [body.params, body.body];
  if (!t.isIdentifier(k) || !t.isCallExpression(call) || !t.isIdentifier(call.callee)) return undefined;
  const { arguments: args } = call;
  const fitsStep = args.length <= 3 && args.every((argument) => t.isExpression(argument));
  return fitsStep && mentionsOf(k.name, call) === 1 && t.isIdentifier(args[0], { name: k.name })
    ? call
    : undefined;
}

export interface Resumer {
  /** Each `k` of a `yield* k(x)`. */
  readonly callees: ReadonlySet<t.Node>;
  readonly givenTo: readonly t.CallExpression[];
  /** See Note [Resuming once] in runtime/resuming-once.ts. */
  readonly resumesOnce: boolean;
}

export function resumerOf(body: Body, occurrences: Occurrences, calls: ControlCalls): Resumer | null {
  const inPlace = body.uses.flatMap(({ reference, generator, given }) =>
    reference === generator && given?.maker.name === "fn" && given.call.arguments[0] === body.node
      ? given.call
      : [],
  );
  const givenTo = [...inPlace, ...body.ownName].flatMap((node) => calls.get(node) ?? []);
  if (givenTo.length === 0) return null;
  const [k] = body.node.params;
  const [, all = []] = [...occurrences].find(([{ identifier }]) => identifier === k) ?? [];
  const uses = all.filter(({ path }) => path.node !== k);
  const isResumer = t.isIdentifier(k) && uses.length > 0 && uses.every(isResumption);
  if (!isResumer) return null;
  const isRepeated = uses[0].path.findParent((each) => each.isLoop() || each.isFunction())?.isLoop();
  const resumesOnce = uses.length === 1 && !isRepeated;
  return { callees: new Set(uses.map(({ path }) => path.node)), givenTo, resumesOnce };
}

function isResumption({ path, closure }: Occurrence): boolean {
  const { key, parent: call, parentPath } = path;
  return (
    closure === null &&
    key === "callee" &&
    t.isCallExpression(call) &&
    call.arguments.length <= 1 &&
    call.arguments.every((argument) => t.isExpression(argument)) &&
    t.isYieldExpression(parentPath.parent, { delegate: true }) &&
    // In a `finally` the operand is always made as a computation.
    !path.findParent(
      ({ node }) => t.isTryStatement(node) && !!node.finalizer && contains(node.finalizer, call),
    )
  );
}

/** Has each call pass the step in place of the function. It comes after `redirectUses`. */
export function passSteps({ givenTo, resumesOnce }: Resumer, names: Names): void {
  for (const call of givenTo) {
    const step = stepOf(bare(call.arguments[BODY]), names);
    const keepsPrompt = names.isCallOf("control", call);
    const isOnce = keepsPrompt && resumesOnce;
    call.arguments.splice(BODY, 1, step, ...(isOnce ? [] : [t.booleanLiteral(keepsPrompt)]));
    call.callee = placed(names.helper(isOnce ? "controlStepOnce" : "controlStep"), call.callee);
  }
}

/** `body` is a name, an arrow that passes `k` on to one, or what has been made of an `fn` that was written in place. */
function stepOf(body: t.Node, names: Names): t.CallExpression["arguments"][number] {
  const ofName = (name: t.Node): t.Expression => {
    t.assertExpression(name);
    return names.stepOf(name);
  };
  if (t.isCallExpression(body)) return body.arguments[0];
  if (!t.isArrowFunctionExpression(body) || !t.isCallExpression(body.body)) return ofName(body);
  const context = [names.local("top"), names.local("room")];
  const { callee, arguments: args } = body.body;
  const call = placed(t.callExpression(ofName(callee), [...context, ...args]), body.body);
  return { ...body, params: [...context, ...body.params], returnType: null, body: call };
}
