/* What a marked program calls: see marking.ts. Each hook gives a value that does just what its argument does. */
import { Computation, returnStep, type Step } from "../../machine/kernel/computation.js";
import { abortStep, controlStep, getStep, setStep } from "../../machine/kernel/primitives.js";
import { viaLoopStep } from "../../machine/diagnostics/stepping.js";
import type { Program } from "./program.js";
import type { Tape } from "./tape.js";

export interface Callback {
  readonly site: number;
  readonly closedOver: () => Record<string, unknown>;
}

export const callbacks = new WeakMap<object, Callback>();

/** The machine knows the kind of a clause by these, and runs them as soon as they are returned. */
const AT_ONCE: readonly Step[] = [returnStep, abortStep, controlStep, getStep, setStep];

export function hooksFor(program: Program, tape: Tape): object {
  const { recorder } = tape;
  const places = program.sites.map((_, site) => program.whereOf(site));

  function made(value: unknown, site: number): unknown {
    if (!(value instanceof Computation) || value.step === viaLoopStep || recorder.isFull) return value;
    if (!AT_ONCE.includes(value.step)) return new Computation(viaLoopStep, value, places[site]);
    recorder.where = places[site];
    return value;
  }

  return {
    made,
    result(value: unknown, site: number): unknown {
      // What a plain helper gives is no step of the machine, and must not take the mark from the call that it is in.
      if (value instanceof Computation || program.sites[site].endsStep) recorder.where = places[site];
      return made(value, site);
    },
    ends: (site: number, variables: object): void => tape.noteEnding(program.sites[site], variables),
    gives(value: unknown, site: number, variables: object): unknown {
      tape.noteEnding(program.sites[site], variables);
      return value;
    },
    outer: (site: number, readers: Record<string, () => unknown>): void => tape.outer.declare(site, readers),
    callback(f: unknown, site: number, closedOver: Callback["closedOver"]): unknown {
      if (typeof f === "function") callbacks.set(f, { site, closedOver });
      return f;
    },
  };
}
