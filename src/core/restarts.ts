/*
 * How the restarts of effects/conditions.ts are found and invoked. They are scoped as handlers are, so each offer is a
 * prompt of one private effect. Nothing is sent to these prompts: a search reads what they keep, innermost first.
 *
 * A condition's handler runs under such a prompt too, which keeps the `h` of its clause. There the search goes on from the
 * place that signalled, whose restarts the clause would otherwise hide. signals.ts puts that prompt there.
 */
import { newHandler } from "../machine/clause-tables.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { Computation, execute, resultOf, resumeFlatMap, returnStep } from "../machine/kernel/computation.js";
import { Frame } from "../machine/kernel/frames.js";
import { Controls, type Handler } from "../machine/kernel/handlers.js";
import { LOCALLY, segment, type Prompt, type Segment } from "../machine/kernel/segments.js";
import { isSuspended, save } from "../machine/kernel/suspension.js";
import { lookup } from "../machine/kernel/targets.js";
import { unwindTo } from "../machine/kernel/unwinding.js";
import { handleStep } from "../machine/steps.js";
import { definitionOf, effect } from "./effect.js";
import type { Effect } from "./types.js";

export type Action = (...args: unknown[]) => unknown;

/** A restart that `restart` has made, and that is known by its identity. */
export interface Named {
  readonly name: string;
}

/** One such restart, with what it runs. */
export class Offered {
  constructor(
    readonly restart: Named,
    readonly action: Action,
  ) {}
}

export type Offer = Readonly<Record<string, Action>> | Offered[];

export const RESTARTS: Handler = /* @__PURE__ */ (() =>
  newHandler(definitionOf(effect<Effect>("Restarts", []), "withRestarts"), {}, [], false, undefined))();

/** What the prompt of an offer is unwound with. The restart runs after that, outside it. */
export class Invocation {
  constructor(
    readonly name: string,
    readonly action: Action,
    readonly args: unknown[],
  ) {}
}

export function offering(offer: Offer, body: unknown): Computation {
  return new Computation(withRestartsStep, offer, requireEff(body, "The body of a handler"));
}

function withRestartsStep(top: Segment, room: number, offer: Offer, body: Computation): unknown {
  const result = handleStep(top, room, RESTARTS, body, offer);
  if (isSuspended(result)) return save(top, new Frame(resumeFlatMap, afterOffer));
  return result instanceof Invocation ? execute(top, room, afterOffer(result)) : result;
}

function afterOffer(result: unknown): Computation {
  if (!(result instanceof Invocation)) return new Computation(returnStep, result);
  const { action, args } = result;
  return resultOf("flatMap", action(...args));
}

/** The prompt of the innermost offer that is in sight of `site`. */
function nearestOffer(site: Segment): Prompt | null {
  for (;;) {
    const prompt = lookup(site, RESTARTS.effect.id);
    if (prompt === null || !(prompt.kept instanceof Controls)) return prompt;
    // This mark goes on no stack. It only says which handlers `h.locally` would have.
    site = segment(LOCALLY, prompt.parent, prompt.kept);
  }
}

/** Only for a prompt from `nearestOffer`. */
function offerOf({ kept }: Prompt): Offer {
  return kept as Offer;
}

/** The names of the restarts on offer, innermost first, each once. */
export function namesOnOffer(): Eff<string[]> {
  return new Computation(listRestartsStep);
}

function listRestartsStep(top: Segment): string[] {
  const names = new Set<string>();
  for (let prompt = nearestOffer(top); prompt !== null; prompt = nearestOffer(prompt.parent))
    for (const name of namesIn(offerOf(prompt))) names.add(name);
  return [...names];
}

function namesIn(offer: Offer): string[] {
  return Array.isArray(offer) ? offer.map(({ restart }) => restart.name) : Object.keys(offer);
}

/** Makes the error for a restart that is not on offer. */
type Refusal = (wanted: string | Named, names: string[]) => Error;

/** Unwinds to the innermost offer of `wanted`, and runs it on `args`. */
export function invoking(wanted: string | Named, args: unknown[], refusal: Refusal): Eff<never> {
  return new Computation(invokeRestartStep, wanted, args, refusal);
}

export function invokeRestartStep(
  top: Segment,
  room: number,
  wanted: string | Named,
  args: unknown[],
  refusal: Refusal,
): unknown {
  for (let prompt = nearestOffer(top); prompt !== null; prompt = nearestOffer(prompt.parent)) {
    const action = actionIn(offerOf(prompt), wanted);
    if (action !== undefined)
      return unwindTo(top, room, prompt, new Invocation(restartName(wanted), action, args));
  }
  throw refusal(wanted, listRestartsStep(top));
}

/** A name finds either form. A restart finds only itself, since another of its name may take other arguments. */
function actionIn(offer: Offer, wanted: string | Named): Action | undefined {
  if (!Array.isArray(offer))
    return typeof wanted !== "object" && Object.hasOwn(offer, wanted) ? offer[wanted] : undefined;
  for (const { restart, action } of offer) if (restart === wanted || restart.name === wanted) return action;
  return undefined;
}

export function restartName(wanted: string | Named): string {
  return typeof wanted === "object" ? wanted?.name : wanted;
}
