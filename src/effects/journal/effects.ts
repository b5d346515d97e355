/* The two private effects by which a body reaches its journal. In a row both are `Journal`. */
import { effect, type Eff, type Effect, type Exit } from "../../core/index.js";
import { withRow } from "../support/retyped.js";
import { withFix, type KeptValue } from "./internals.js";

/** In a row: the computation has to run inside a `journal`. */
export type Journal = Effect<"Journal">;

/** An operation of a journalled effect. */
export interface Target {
  readonly effect: string;
  readonly operation: string;
  readonly send: (...args: unknown[]) => Eff<unknown, unknown>;
}

/** One run of a `checkpointLoop`. */
export interface Loop {
  readonly position: number;
  readonly keptAtStart: readonly KeptValue[];
  readonly outerAtStart: readonly number[];
  /** It starts at the journal's count, and gets ahead of it if a handler inside the journal captures the loop. */
  captures: number;
}

/** Everything that reads or writes an entry. Its clauses run outside all the other handlers of the journal. */
export interface Gate extends Effect<"Journal"> {
  send(target: Target, args: unknown[]): Eff<unknown, Gate>;
  startLoop(initial: unknown): Eff<{ loop: Loop; state: unknown }, Gate>;
  checkpoint(loop: Loop, state: unknown): Eff<unknown, Gate>;
  end(exit: Exit<unknown>): Eff<void, Gate>;
  fail(error: Error): Eff<never, Gate>;
}

export interface Position extends Effect<"Journal"> {
  position(): Eff<number, Position>;
}

const FIX = "Run it inside journal(effects, past, record, body)";

export const Gate: Gate = /* @__PURE__ */ withFix(
  /* @__PURE__ */ effect<Gate>("Journal", ["send", "startLoop", "checkpoint", "end", "fail"]),
  FIX,
);

export const Position: Position = /* @__PURE__ */ withFix(
  /* @__PURE__ */ effect<Position>("Journal", ["position"]),
  FIX,
);

/**
 * The position that the next entry of the innermost journal will have. It is the same in every run, so it can serve as an idempotency key.
 * A handler outside the journal gets that of the operation which it is serving by `h.locally(journalPosition())`.
 */
export function journalPosition(): Eff<number, Journal> {
  return withRow(Position.position());
}
