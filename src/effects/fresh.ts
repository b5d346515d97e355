import { effect, handleWith, lazy, pure, type Eff, type Effect, type Without } from "../core/index.js";
import { Tally } from "../support/tally.js";

/** Equal, by `===`, to no other token. `id` counts from 0 in each run of `runFresh`, to make names from. */
export interface Token {
  readonly id: number;
}

/** A supply of unique tokens. */
export interface Fresh extends Effect<"Fresh"> {
  token(): Eff<Token, Fresh>;
}

export const Fresh: Fresh = /* @__PURE__ */ effect<Fresh>("Fresh", ["token"]);

/** Handles Fresh. The count is never rolled back, so no two branches get the same `id`. */
export function runFresh<A, E>(body: Eff<A, E>): Eff<A, Without<E, Fresh>> {
  return lazy(() => {
    const tokens = new Tally();
    return handleWith(Fresh, tokens, body, { token: () => pure({ id: tokens.count++ }) });
  });
}
