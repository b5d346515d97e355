/*
 * Note [Forwarding a scoped operation]
 *
 * A clause that forwards `local(f, body)` becomes its sender, so the outer handler would run `body` among the
 * clause's handlers, and `body` would lose those of its own site. So each computation that the operation carries
 * is wrapped: when it is run, the forwarding handler is installed again over whatever the outer handler has just
 * installed, and the computation goes back to its own site, taking that new handler along. A
 * clause of that new handler still has to abort or capture to the first one, whose answer it knows.
 *
 * A function argument may be data, whose identity matters, so it is wrapped only beside a computation or where the effect
 * has declared it. Any other operation goes on as it is, from a clause that the outer handler's `locally` sees past.
 */
import { Computation, execute, type Operand } from "../machine/kernel/computation.js";
import {
  requireEff,
  badArgument,
  check,
  requireFunction,
  requireItems,
} from "../machine/diagnostics/checks.js";
import { Controls as MachineControls, type Clause, type EffectKey } from "../machine/kernel/handlers.js";
import type { Eff } from "../machine/eff.js";
import {
  CLAUSE,
  findClause,
  isTransparent,
  segment,
  type ClauseMark,
  type Segment,
} from "../machine/kernel/segments.js";
import { lookup, rebind, type Targets } from "../machine/kernel/targets.js";
import { definitionOf, effect as newEffect } from "./effect.js";
import { handle, mask } from "./handle.js";
import { redirectedSegment } from "./redirect.js";
import { forwardedSignal } from "./signals.js";
import type {
  AnyEffect,
  Clauses,
  Copy,
  OperationCall,
  OperationNames,
  RowOfClauses,
  WithMask,
  Without,
} from "./types.js";

/** Whether a handler would serve `effect` here. */
export function isHandled(effect: AnyEffect): Eff<boolean> {
  return new Computation(isHandledStep, definitionOf(effect, "isHandled"));
}

function isHandledStep(top: Segment, _room: number, effect: EffectKey): boolean {
  return lookup(top, effect.id) !== null;
}

/** A new effect with the operations and helpers of `effect`. No handler of the one serves the other. */
export function copyEffect<S extends AnyEffect, const Name extends string>(
  effect: S,
  name: Name,
): Copy<S, Name> {
  const { operations, helpers, scoped } = definitionOf(effect, "copyEffect");
  return (declareScoped as Operand)((newEffect as Operand)(name, operations, helpers), [...scoped]);
}

/**
 * Says that the function arguments of `operations` give computations, which a handler may run under a new handler of
 * the same effect. `rename` and `intercept` then reach into that scope too. It gives `effect` back.
 */
export function declareScoped<S extends AnyEffect>(effect: S, operations: readonly OperationNames<S>[]): S {
  const definition = definitionOf(effect, "declareScoped");
  for (const operation of requireItems(operations, "The operations of declareScoped")) {
    check(
      definition.operations.includes(operation),
      "Each operation of declareScoped",
      `one of ${definition.name}'s`,
      operation,
    );
    definition.scoped.add(operation);
  }
  return effect;
}

type Reached<E, S, N extends number, Masks extends unknown[] = []> = number extends N
  ? E
  : Masks["length"] extends N
    ? E
    : Reached<WithMask<E, S>, S, N, [...Masks, unknown]>;

/** Sends the operations of `body` to the handler of `effect` that is `n` further out. 0 is the innermost. */
export function reach<S extends AnyEffect, const N extends number, A, E>(
  effect: S,
  n: N,
  body: Eff<A, E>,
): Eff<A, Reached<E, S, N>> {
  if (!Number.isInteger(n) || n < 0) throw badArgument("The n of reach", "a whole number, 0 or more", n);
  definitionOf(effect, "reach");
  let masked: Operand = requireEff(body, "The body of reach");
  for (let masks = 0; masks < n; masks++) masked = mask(effect, masked);
  return masked;
}

/**
 * Sends the operations of `from` in `body` to the handler that serves `to` here. Handlers of `to` inside `body`
 * do not see them. A scoped operation keeps its scope.
 */
export function rename<From extends AnyEffect, To extends AnyEffect, A, E>(
  from: From,
  to: To,
  body: Eff<A, E>,
): Eff<A, Without<E, From> | To> {
  const target = definitionOf(to, "rename");
  const { name, operations } = definitionOf(from, "rename");
  const missing = operations.find((operation) => !target.operations.includes(operation));
  if (missing !== undefined)
    throw badArgument(`The new name of ${name}`, `an effect with the operation ${missing}`, target.name);
  return forwarding(from, to, {})(body);
}

/** Handles some operations of `effect`, and forwards the rest. A clause forwards its own by sending it. */
export function intercept<S extends AnyEffect, A, E, C extends Partial<Clauses<S, A, A, E>>>(
  effect: S,
  body: Eff<A, E>,
  clauses: C,
): Eff<A, E | RowOfClauses<C>> {
  if (typeof clauses !== "object" || clauses === null)
    throw badArgument("The clauses of intercept", "an object", clauses);
  return forwarding(effect, effect, clauses)(body);
}

/**
 * Handles every operation of `effect` with one `clause`, whose result is the operation's. `forward` sends the operation on
 * to the next handler, and the operations in its scope then come to `clause` too.
 */
export function interceptAll<S extends AnyEffect, A, E, F>(
  effect: S,
  body: Eff<A, E>,
  clause: (call: OperationCall<S>, forward: Eff<unknown, S>) => Eff<unknown, F>,
): Eff<A, Without<E, S> | F>;
export function interceptAll(effect: unknown, body: unknown, clause: Operand): Eff<unknown> {
  const { name } = definitionOf(effect, "interceptAll");
  requireEff(body, "The body of interceptAll");
  requireFunction(clause, "The clause of interceptAll");
  const around: Around =
    (operation, forward) =>
    (h, ...args) =>
      clause({ effect: name, operation, args: [...args] }, asFreshClause(h, forward, args));
  return forwarding(effect, effect, {}, around)(body);
}

/** Makes the clause for `operation` out of the one that forwards it. */
type Around = (operation: string, forward: Clause) => Clause;

/** Runs `clause` as if the operation of `h` had just reached it. It may make its own `h` transparent, and `h` stays as it is. */
function asFreshClause(h: MachineControls, clause: Clause, args: unknown[]): Computation {
  return new Computation((top, room) => {
    // `locally` goes back past these, so they are put there again, or the operation would be the first one's.
    const passedBy: ClauseMark[] = [];
    for (let mark = findClause(top, h)?.parent; mark && isTransparent(mark); mark = mark.parent)
      passedBy.unshift(mark);
    const arrive = new Computation((site, roomAtSite) => {
      for (const { subject, kept } of passedBy) site = segment(CLAUSE, site, subject, kept);
      const fresh = new MachineControls(h.operation, h.promptId);
      const m = requireEff(clause(fresh, ...args), "A forwarded operation");
      return execute(segment(CLAUSE, site, h.operation, fresh), roomAtSite, m);
    });
    return execute(top, room, h.locally(arrive));
  });
}

/** See Note [Forwarding a scoped operation]. */
function forwarding(
  from: Operand,
  to: Operand,
  own: object,
  around: Around = (_, forward) => forward,
): (body: unknown) => Operand {
  const [source, target] = [definitionOf(from, "intercept"), definitionOf(to, "rename")];
  const install = (body: Operand, first?: MachineControls): Operand =>
    handle(from, body, first ? clausesInScope(first) : clauses);

  const carry = (h: MachineControls, first: MachineControls, m: unknown): unknown => {
    if (!(m instanceof Computation)) return m;
    const atOwnSite = new Computation((top, room) => execute(sendSite(top, h, source, target), room, m));
    // A handler may also keep a computation as data, and run it after this clause has ended.
    return new Computation((top, room) =>
      execute(top, room, findClause(top, h) ? install(atOwnSite, first) : m),
    );
  };
  const forward =
    (operation: string, first?: MachineControls): Clause =>
    (h, ...args) => {
      const isDeclared = source.scoped.has(operation) || target.scoped.has(operation);
      if (!isDeclared && !args.some((argument) => argument instanceof Computation)) {
        h.isTransparent = true;
        const sent = to[operation](...args);
        return operation === "signal" ? forwardedSignal(h, args[0], target, sent) : sent;
      }
      const carried = args.map((argument) =>
        typeof argument === "function"
          ? (...given: unknown[]) => carry(h, first ?? h, argument(...given))
          : carry(h, first ?? h, argument),
      );
      return to[operation](...carried);
    };

  const clauses: Operand = {
    ...Object.fromEntries(source.operations.map((name) => [name, around(name, forward(name))])),
    ...own,
  };
  const clausesInScope = (first: MachineControls): Operand =>
    Object.fromEntries(
      source.operations.map((name): [string, Clause] => [
        name,
        Object.hasOwn(own, name)
          ? (h, ...args) => clauses[name](leavingBy(first, h), ...args)
          : around(name, forward(name, first)),
      ]),
    );
  return install;
}

/** `h`, but with the prompt of `first`, which is the `h` of the clause that forwarded the outermost scope. */
function leavingBy(first: MachineControls, h: MachineControls): MachineControls {
  return Object.assign(Object.create(first), {
    liftH: h.liftH.bind(h),
    locally: h.locally.bind(h),
    abort: first.abort.bind(first),
    control: first.control.bind(first),
    control0: first.control0.bind(first),
    get: first.get.bind(first),
    set: first.set.bind(first),
  });
}

/** The handlers of `h`'s send site, but with `kept` served as at `top`; `also` too, if it meant the same at both. */
function sendSite(top: Segment, h: MachineControls, kept: EffectKey, also: EffectKey = kept): Segment {
  return redirectedSegment(top, (parent) => {
    const clause = findClause(parent, h);
    if (clause === null) return null;
    let targets: Targets = clause.parent;
    if (lookup(targets, also.id) === lookup(clause, also.id))
      targets = rebind(targets, also.id, lookup(parent, also.id));
    return rebind(targets, kept.id, lookup(parent, kept.id));
  });
}

let Site: Operand;

/**
 * Handles `effect` through private effects. `handlers` puts any handlers around `hidden`, which stands for `body`.
 * Of these, `body` sees only the one for `effect`; its other effects go to the handlers outside, as they did.
 */
export function reinterpret<S extends AnyEffect, A, E, R, F>(
  effect: S,
  body: Eff<A, E>,
  handlers: (hidden: Eff<A, S>) => Eff<R, F>,
): Eff<R, Without<E, S> | F> {
  const definition = definitionOf(effect, "reinterpret");
  const m = requireEff(body, "The body of reinterpret");
  requireFunction(handlers, "The argument of reinterpret");
  // The clause of a throwaway operation is what remembers this site.
  Site ??= (newEffect as Operand)("reinterpret", ["enter"]);
  const enter = (h: MachineControls): unknown =>
    handlers(new Computation((top, room) => execute(sendSite(top, h, definition), room, m)));
  return (handle as Operand)(Site, Site.enter(), { enter });
}
