/* Emits what stands for a compiled generator at each place that used it. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { Plan } from "../analysis/plans.js";
import { isWantedAsStep, withWrappers, type Use } from "../analysis/uses.js";
import type { Helper, Names } from "../names.js";
import { nothing, replaceNode } from "../syntax.js";

/** Has each use of a generator function make an effectful function of its step, unless the step is all that it needs. */
export function redirectUses(
  plans: readonly Plan[],
  names: Names,
  isDirect: boolean,
  isDebug: boolean,
): void {
  const sites = plans.flatMap((plan) => [...plan.sites.values()]);
  const calledAsSteps = new Set(
    sites.flatMap(({ way, call }) => (way === "step of generator" && call ? call.callee : [])),
  );
  for (const plan of plans) redirectUsesOf(plan, calledAsSteps, names, isDirect, isDebug);
}

function redirectUsesOf(
  plan: Plan,
  calledAsSteps: ReadonlySet<t.Node>,
  names: Names,
  isDirect: boolean,
  isDebug: boolean,
): void {
  const { body, self, isVariadic, hasBoxes } = plan;
  const redirected = new Set<t.Node>();
  for (const use of body.uses) {
    const { reference, generator, given } = use;
    const isOwnName =
      generator.isFunctionExpression() &&
      reference.isDescendant(generator) &&
      reference.isIdentifier({ name: generator.node.id?.name });
    const step = isOwnName
      ? t.identifier(self.name)
      : reference === generator
        ? reference.node
        : { ...reference.node };
    if (!t.isExpression(step)) continue;
    const checked = isVar(reference) ? names.call("callable", step, names.written(step)) : step;
    const callee = isDebug ? names.call("bound", checked, nothing()) : checked;
    const entry = hasBoxes ? names.call("withBoxes", callee) : callee;
    if (calledAsSteps.has(reference.node)) {
      replaceNode(reference.node, entry);
      continue;
    }
    if (isWantedAsStep(use)) {
      putInPlaceOf(withWrappers(reference).parentPath, entry);
      continue;
    }
    const isArgument = withWrappers(reference).parent === given?.call;
    if (given?.maker.name === "gen" && isArgument) {
      replaceNode(
        given.call,
        names.call("delay", entry, ...(isVariadic ? [nothing(), t.arrayExpression()] : [])),
      );
      continue;
    }
    // A constant that is given to several makers has one value.
    if (!redirected.has(reference.node)) {
      redirected.add(reference.node);
      const hasRoute = isDirect && given && !isPassedOn(reference);
      const effectful = isDebug
        ? names.call("bindingFn", checked, t.booleanLiteral(hasBoxes))
        : names.call(makerOf(plan, !!hasRoute), entry);
      if (reference === generator) putInPlaceOf(reference, effectful);
      else replaceNode(reference.node, effectful);
    }
    const [made] = given?.call.arguments ?? [];
    if (given && t.isExpression(made))
      replaceNode(given.call, given.maker.name === "gen" ? t.callExpression(made, []) : made);
  }
}

function makerOf({ isVariadic, takesReceiver, hasLateRoute }: Plan, hasRoute: boolean): Helper {
  if (hasRoute && !isVariadic) return hasLateRoute ? "lateFn" : "directFn";
  if (hasRoute && takesReceiver) return hasLateRoute ? "lateMethod" : "directMethod";
  return isVariadic ? "variadic" : "fn";
}

/** Unlike `replaceNode`, it leaves the old node as it is. A generator has yet to be compiled there. */
function putInPlaceOf(path: NodePath | null, replacement: t.Node): void {
  Reflect.set(path?.container ?? {}, path?.key ?? "", replacement);
}

/** It may be read before it has its generator. */
function isVar({ node, scope }: NodePath): boolean {
  return t.isIdentifier(node) && scope.getBinding(node.name)?.kind === "var";
}

/** As in `h.control(fn(…))`. Such a function is made often, and seldom called from a site. */
function isPassedOn(reference: NodePath): boolean {
  const made = withWrappers(reference).parentPath;
  return !!made && withWrappers(made).listKey === "arguments";
}

/** Leaves with a generator that was refused the reason, which a `OneShotError` gives. */
export function noteRefusal({ given }: Use, reason: string, names: Names): void {
  if (given) given.call.arguments = [names.call("refused", ...given.call.arguments, t.stringLiteral(reason))];
}
