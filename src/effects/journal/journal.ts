import { interpret, operationsOf, type AnyEffect, type Eff, type Without } from "../../core/index.js";
import {
  check,
  requireEff,
  requireFunction,
  requireIterable,
  requireOptions,
} from "../../machine/diagnostics/checks.js";
import { Gate, type Journal, type Target } from "./effects.js";
import type { JournalCodec, JournalEntry } from "./format.js";
import { runGate } from "./gate.js";
import { keptFor, nameOf } from "./internals.js";
import { Past } from "./past.js";
import { Session } from "./session.js";

export interface JournalOptions {
  readonly codec?: JournalCodec;
}

/**
 * Lets `body` outlive its process. Each operation of `effects` is answered from `past` while that lasts. After that it goes to
 * the handler outside, and its outcome is given to `record`, which ends before the body goes on. A `JournalError` is thrown
 * here, and the body cannot catch it.
 */
export function journal<A, E, F>(
  effects: readonly AnyEffect[],
  past: Iterable<JournalEntry>,
  record: (entry: JournalEntry) => Eff<unknown, F>,
  body: Eff<A, E>,
  options: JournalOptions = {},
): Eff<A, Without<E, Journal> | F> {
  check(Array.isArray(effects), "The effects of journal", "an array of effects", effects);
  const names = effects.map(nameOf);
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  check(repeated === undefined, "The name of each effect of journal", "unlike the others", repeated);
  requireIterable(past, "The past of journal");
  requireFunction(record, "The record of journal");
  requireEff(body, "The body of journal");
  const { codec } = requireOptions(options, "journal", ["codec"]);
  if (codec !== undefined) {
    requireFunction(codec?.encode, "The codec.encode of journal");
    requireFunction(codec.decode, "The codec.decode of journal");
  }
  const journalled = [...effects];
  const diverted = journalled.reduce<Eff<unknown, unknown>>(divert, body);
  // The gate gives the body's result or throws, and forwards the operations that `divert` takes.
  return keptFor(Gate).flatMap((around) =>
    runGate(new Session(new Past(past), record, codec, around), journalled, diverted),
  ) as Eff<A, never>;
}

/** Sends the operations of `effect` in `body` to the gate. */
function divert(body: Eff<unknown, unknown>, effect: AnyEffect): Eff<unknown, unknown> {
  const clauses = operationsOf(effect).map((operation) => {
    const target: Target = { effect: nameOf(effect), operation, send: Reflect.get(effect, operation) };
    return [operation, (...args: unknown[]) => Gate.send(target, args)];
  });
  return interpret(effect, body, Object.fromEntries(clauses));
}
