import { ArgumentError, fn, onCapture, type Eff, type Gen } from "../../core/index.js";
import { check, hasFields, requireEff, requireFunction } from "../../machine/diagnostics/checks.js";
import { withRow } from "../support/retyped.js";
import { Gate, type Journal, type Loop } from "./effects.js";
import { isRecord, type Fields } from "./format.js";

/** What one turn of a `checkpointLoop` gives: the state for the next turn, or the loop's result. */
export type LoopTurn<S, A> =
  { readonly done: false; readonly state: S } | { readonly done: true; readonly value: A };

/**
 * Runs `step` on `initial`, and then on each state that it gives, until it is done. Each state is recorded as a checkpoint.
 * After `compactJournal`, a run skips the turns before the latest one, so the state must be all that they leave behind.
 */
export function checkpointLoop<S, A = never, E = never>(
  initial: S,
  step: (state: S) => Eff<LoopTurn<NoInfer<S>, A>, E>,
): Eff<A, E | Journal> {
  requireFunction(step, "The step of checkpointLoop");
  return withRow(
    // The journal gives back a copy of a state that it was given.
    Gate.startLoop(initial).flatMap(({ loop, state }) =>
      onCapture(() => loop.captures++, turns(loop, state as S, step)),
    ),
  );
}

const turns = /* @__PURE__ */ fn(function* checkpointLoop<S, A, E>(
  loop: Loop,
  first: S,
  step: (state: S) => Eff<LoopTurn<S, A>, E>,
): Gen<A, E | Gate> {
  for (let state = first; ;) {
    const m = step(state);
    requireEff(m, "The result of checkpointLoop's step");
    const turn = yield* m;
    requireTurn(turn);
    if (turn.done) return turn.value;
    state = (yield* Gate.checkpoint(loop, turn.state)) as S;
  }
});

function requireTurn(turn: unknown): void {
  const what = "What a turn of checkpointLoop gives";
  const expected = "{ done: false, state } or { done: true, value }";
  check(isRecord(turn) && typeof turn.done === "boolean", what, expected, turn);
  const { done } = turn as Fields;
  const hasState = hasFields(turn, "state");
  // `{ done: true }` alone ends the loop with no result.
  if (done ? hasState && !hasFields(turn, "value") : !hasState)
    throw new ArgumentError(`${what} must be ${expected}, but this one has no ${done ? "value" : "state"}.`);
}
