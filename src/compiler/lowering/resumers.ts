/*
 * A resumer is an `fn` that a direct clause gives to `h.control` or `h.control0`, and that does nothing with its `k` but
 * `yield* k(x)`. No one can tell whether such a `k` is a function, so it is given the captured slice as it is.
 */
import * as t from "@babel/types";
import type { Body } from "../analysis/bodies.js";
import type { Occurrence, Occurrences } from "../analysis/occurrences.js";
import type { Names } from "../names.js";
import { bare, contains, dot, placed } from "../syntax.js";

/** The calls of `control` and `control0` in direct clauses, by the body that each is given. */
export type ControlCalls = ReadonlyMap<t.Node, t.CallExpression>;

const BODY = 4;

export function findControlCalls(file: t.File, names: Names): ControlCalls {
  const calls = new Map<t.Node, t.CallExpression>();
  t.traverseFast(file, (node) => {
    const isControl =
      t.isCallExpression(node) && (isCallOf("control", node, names) || isCallOf("control0", node, names));
    if (isControl) calls.set(bare(node.arguments[BODY]), node);
  });
  return calls;
}

function isCallOf(helper: string, { callee }: t.CallExpression, names: Names): boolean {
  return t.isIdentifier(callee, { name: names.local(helper).name });
}

export interface Resumer {
  /** Each `k` of a `yield* k(x)`. */
  readonly callees: ReadonlySet<t.Node>;
  readonly givenTo: readonly t.CallExpression[];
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
  return isResumer ? { callees: new Set(uses.map(({ path }) => path.node)), givenTo } : null;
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
export function passSteps({ givenTo }: Resumer, names: Names): void {
  for (const call of givenTo) {
    const made = bare(call.arguments[BODY]);
    if (!t.isExpression(made)) continue;
    const step = t.isCallExpression(made)
      ? made.arguments[0]
      : dot(t.memberExpression(made, names.helper("DIRECT"), true), "step");
    call.arguments.splice(BODY, 1, step, t.booleanLiteral(isCallOf("control", call, names)));
    call.callee = placed(names.helper("controlStep"), call.callee);
  }
}
