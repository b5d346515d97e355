/*
 * How the restarts of effects/conditions.ts are found and invoked. They are scoped as handlers are, so each offer is a
 * prompt of one private effect. Nothing is sent to these prompts: a search reads what they keep, innermost first.
 *
 * A condition's handler runs under such a prompt too, which keeps the `h` of its clause. There the search goes on from the
 * place that signalled, whose restarts the clause would otherwise hide.
 */
import { newHandler } from "../machine/clause-tables.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { Computation, execute, resultOf, resumeFlatMap, returnStep } from "../machine/kernel/computation.js";
import { Frame } from "../machine/kernel/frames.js";
import { Controls, type Handler } from "../machine/kernel/handlers.js";
import {
  freshId,
  LOCALLY,
  newPrompt,
  segment,
  type Prompt,
  type Segment,
} from "../machine/kernel/segments.js";
import { isSuspended, save } from "../machine/kernel/suspension.js";
import { lookup } from "../machine/kernel/targets.js";
import { unwindTo } from "../machine/kernel/unwinding.js";
import { handleStep } from "../machine/steps.js";
import { definitionOf, effect } from "./effect.js";
import type { Effect } from "./types.js";

export type Restart = (...args: unknown[]) => unknown;
export type Offer = Readonly<Record<string, Restart>>;

export const RESTARTS: Handler = /* @__PURE__ */ (() =>
  newHandler(definitionOf(effect<Effect>("Restarts", []), "withRestarts"), {}, [], false, undefined))();

/** What the prompt of an offer is unwound with. The restart runs after that, outside it. */
export class Invocation {
  constructor(
    readonly name: string,
    readonly restart: Restart,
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
  const { restart, args } = result;
  return resultOf("flatMap", restart(...args));
}

/** Runs `body`, in the clause that was given `h`, with the restarts of the place that sent the operation. */
export function withRestartsOfSender<A, E>(h: object, body: Eff<A, E>): Eff<A, E> {
  return new Computation(senderStep, h, requireEff(body, "The body of a handler"));
}

function senderStep(top: Segment, room: number, h: Controls, body: Computation): unknown {
  return execute(newPrompt(top, RESTARTS, h, freshId()), room, body);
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
    for (const name of Object.keys(offerOf(prompt))) names.add(name);
  return [...names];
}

/** Makes the error for a name that is not among `names`. */
type Refusal = (name: string, names: string[]) => Error;

/** Unwinds to the innermost restart called `name`, and runs it on `args`. */
export function invoking(name: string, args: unknown[], refusal: Refusal): Eff<never> {
  return new Computation(invokeRestartStep, name, args, refusal);
}

export function invokeRestartStep(
  top: Segment,
  room: number,
  name: string,
  args: unknown[],
  refusal: Refusal,
): unknown {
  for (let prompt = nearestOffer(top); prompt !== null; prompt = nearestOffer(prompt.parent)) {
    const offer = offerOf(prompt);
    if (Object.hasOwn(offer, name))
      return unwindTo(top, room, prompt, new Invocation(name, offer[name], args));
  }
  throw refusal(name, listRestartsStep(top));
}
