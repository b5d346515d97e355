/*
 * How a condition's handler, in effects/conditions.ts, keeps in touch with the place that signalled: with its restarts,
 * its handlers and its default. A handler declines by signalling again, and the next one is in touch with the same place.
 */
import { newHandler } from "../machine/clause-tables.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { Computation, execute, type Operand } from "../machine/kernel/computation.js";
import { Controls, type EffectKey, type Handler, type Operation } from "../machine/kernel/handlers.js";
import { maskStep } from "../machine/kernel/primitives.js";
import { findClause, freshId, isTransparent, LOCALLY, newPrompt, WATCH } from "../machine/kernel/segments.js";
import type { Segment } from "../machine/kernel/segments.js";
import { lookup } from "../machine/kernel/targets.js";
import { handleStep, sender } from "../machine/steps.js";
import { definitionOf, effect, internal, type Definition } from "./effect.js";
import { RESTARTS } from "./restarts.js";
import type { Effect } from "./types.js";

/** A signal that has a default. A prompt of `DEFAULTS` keeps it, around the signal and around each of its handlers. */
interface Default {
  readonly key: EffectKey;
  readonly problem: unknown;
  readonly otherwise: Computation;
  /** The `h` of the first handler, whose sender is the place that signalled. */
  readonly first: Controls | null;
}

const DEFAULTS: Handler = /* @__PURE__ */ (() =>
  newHandler(definitionOf(internal(effect<Effect>("Defaults", [])), "signalOr"), {}, [], false, undefined))();

/** Signals `problem`, and runs `otherwise` if there is no handler, or every handler declines. */
export function signalling(condition: unknown, problem: unknown, otherwise: unknown): Computation {
  const signal: Default = {
    key: definitionOf(condition, "signalOr"),
    problem,
    otherwise: requireEff(otherwise, "The default of signalOr"),
    first: null,
  };
  return new Computation(signalOrStep, signal, condition);
}

function signalOrStep(top: Segment, room: number, signal: Default, condition: Operand): unknown {
  const prompt = lookup(top, signal.key.id);
  if (prompt === null || prompt.kept === DEFAULTS) return execute(top, room, signal.otherwise);
  return execute(newPrompt(top, DEFAULTS, signal, freshId()), room, condition.signal(signal.problem));
}

/** Runs `body` as the handler of `problem`, in the clause that was given `h`. */
export function handling<A, E>(h: object, problem: unknown, body: Eff<A, E>): Eff<A, E> {
  return new Computation(handlingStep, h, problem, requireEff(body, "The body of a handler"));
}

function handlingStep(
  clause: Segment,
  room: number,
  h: Controls,
  problem: unknown,
  body: Computation,
): unknown {
  const signal = defaultFor(clause, h, problem);
  if (signal === null) return senderStep(clause, room, h, body);
  const first = signal.first ?? h;
  const key = h.operation.effect;
  const handler = new Computation(senderStep, h, body);
  return execute(
    newPrompt(clause, DEFAULTS, { ...signal, key, first }, freshId()),
    room,
    lookup(clause, key.id) === null ? withLastResort(h.operation, signal, first, handler) : handler,
  );
}

/** See the head of restarts.ts. */
function senderStep(top: Segment, room: number, h: Controls, body: Computation): unknown {
  return execute(newPrompt(top, RESTARTS, h, freshId()), room, body);
}

function defaultFor(clause: Segment, h: Controls, problem: unknown): Default | null {
  let site = clause.parent;
  // A `rename` on the way has sent it on as another effect.
  let { effect: sent } = h.operation;
  for (; isTransparent(site); site = site.parent) sent = site.subject.effect;
  const signal: Operand = lookup(site, DEFAULTS.effect.id)?.kept;
  return signal?.key === sent && Object.is(signal.problem, problem) ? signal : null;
}

/** Gives the outermost handler something to decline to. It keeps `DEFAULTS`, by which `signalOr` knows it for no handler. */
function withLastResort(
  operation: Operation,
  { problem, otherwise }: Default,
  first: Controls,
  handler: Computation,
): Computation {
  const signal = (_: Controls, again: unknown): Computation =>
    Object.is(again, problem) ? runDefault(first, otherwise) : sender(operation)(again);
  // `effect` has made the operation.
  const lastResort = newHandler(operation.effect as Definition, { signal }, [null], true, undefined);
  return new Computation(handleStep, lastResort, handler, DEFAULTS);
}

/** Runs it where the signal was sent, but hides it there, or a default that signals again would be its own default. */
function runDefault(first: Controls, otherwise: Computation): Computation {
  return first.locally(new Computation(maskStep, DEFAULTS.effect, otherwise));
}

/** For the clause of `h`, which only forwards `problem` to the effect `to`. With no handler of that, the default runs. */
export function forwardedSignal(
  h: Controls,
  problem: unknown,
  to: EffectKey,
  sent: Computation,
): Computation {
  return new Computation((clause, room) => {
    const signal = lookup(clause, to.id) === null ? defaultFor(clause, h, problem) : null;
    return execute(clause, room, signal === null ? sent : runDefault(signal.first ?? h, signal.otherwise));
  });
}

/** Runs `m` with the handlers of the place that signalled to the clause that was given `h`. */
export function atSignalOf(h: object, m: unknown): Computation {
  return new Computation(atSignalStep, h, requireEff(m, "The argument of atSignal"));
}

function atSignalStep(top: Segment, room: number, h: Controls, m: Computation): unknown {
  let first = h;
  for (let clause = findClause(top, h); clause !== null;) {
    const decliner = declinerAt(clause.parent, first.operation);
    if (decliner === null) break;
    first = decliner;
    clause = findClause(clause, first);
  }
  return execute(top, room, first.locally(m));
}

/** The `h` of the condition's handler whose own code has signalled it again at `site`, under no handlers that it has added. */
function declinerAt(site: Segment, sent: Operation): Controls | null {
  for (; ; site = site.parent) {
    // Code under `locally` stands for the sender, as when `interceptAll` forwards.
    const clause = site.kind === LOCALLY ? findClause(site, site.subject) : null;
    if (clause !== null) site = clause;
    else if (isTransparent(site)) sent = site.subject;
    else if (site.effectId === RESTARTS.effect.id) {
      if (site.kept instanceof Controls) return site.kept.operation === sent ? site.kept : null;
    } else if (site.kind !== WATCH && site.effectId !== DEFAULTS.effect.id) return null;
  }
}
