/*
 * The methods by which a program makes computations from an `Eff` and from an `h`. Each checks its argument and names a
 * step. The kernel's classes have only fields, since it knows no message and no shortcut: assembly.ts gives them these.
 */
import { INSPECT } from "../support/inspect.js";
import { Delegation } from "./delegation.js";
import { requireEff, requireFunction } from "./diagnostics/checks.js";
import { callOf } from "./diagnostics/printing.js";
import type { Eff, row } from "./eff.js";
import { Computation, mapStep, type Operand } from "./kernel/computation.js";
import type { Controls } from "./kernel/handlers.js";
import { abortStep, controlStep, getStep, liftStep, locallyStep, setStep } from "./kernel/primitives.js";
import { flatMapStep } from "./steps.js";

/* eslint-disable @typescript-eslint/no-empty-object-type -- each adds the members of its supertype to a class */
declare module "./kernel/computation.js" {
  interface Computation extends EffMethods {}
}

declare module "./kernel/handlers.js" {
  interface Controls extends ControlsMethods {}
}

/** As an `Eff<never>` a computation passes for any `Eff`: the signatures in core/ say which one it is. */
export class EffMethods implements Eff<never> {
  declare readonly [row]: never;

  map(f: (value: never) => unknown): Computation {
    return new Computation(mapStep, this, requireFunction(f, "The argument of map"));
  }

  flatMap(f: (value: never) => unknown): Computation {
    return new Computation(flatMapStep, this, requireFunction(f, "The argument of flatMap"));
  }

  pipe(...functions: ((m: Operand) => unknown)[]): Operand {
    return functions.reduce<unknown>((m, f) => requireFunction(f, "Each argument of pipe")(m), this);
  }

  [Symbol.iterator](this: Operand): Operand {
    return new Delegation(this);
  }

  toString(this: Computation): string {
    return `Eff(${callOf(this)})`;
  }

  [INSPECT](): string {
    return `${this}`;
  }

  get belongsToEffVm(): true {
    return true;
  }
}

export class ControlsMethods {
  liftH(this: Controls, m: unknown): Computation {
    return new Computation(liftStep, this, requireEff(m, "The argument of h.liftH"));
  }

  locally(this: Controls, m: unknown): Computation {
    return new Computation(locallyStep, this, requireEff(m, "The argument of h.locally"));
  }

  abort(this: Controls, result: unknown): Computation {
    return new Computation(abortStep, this, result);
  }

  control(this: Controls, f: unknown): Computation {
    return new Computation(controlStep, this, requireFunction(f, "The argument of h.control"), true);
  }

  control0(this: Controls, f: unknown): Computation {
    return new Computation(controlStep, this, requireFunction(f, "The argument of h.control0"), false);
  }

  get(this: Controls): Computation {
    return new Computation(getStep, this);
  }

  set(this: Controls, value: unknown): Computation {
    return new Computation(setStep, this, value);
  }

  get belongsToEffVm(): true {
    return true;
  }
}
