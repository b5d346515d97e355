import { fn, NonDet, run, runNonDetAll, runStore, Store } from "eff-vm";
import { WAYS } from "../states.js";

const walk = fn(function* (state, depth) {
  yield* Store.own(state);
  for (let level = 0; level < depth; level++) state.step(yield* NonDet.choose(WAYS));
  return state.score();
});

export function search(state, depth) {
  return run(runNonDetAll(runStore(walk(state, depth)))).reduce((sum, score) => sum + score, 0);
}
