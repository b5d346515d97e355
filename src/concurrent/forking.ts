import { internal } from "../core/effect.js";
import { effect, type Eff, type Effect } from "../core/index.js";
import type { Fiber } from "./types.js";

/** What `fork` sends to the nearest scope. */
export interface Forking extends Effect<"Scope"> {
  fork<A>(body: Eff<A, unknown>, name: string | undefined): Eff<Fiber<A>, Forking>;
}

export const Forking: Forking = /* @__PURE__ */ internal(/* @__PURE__ */ effect<Forking>("Scope", ["fork"]));
