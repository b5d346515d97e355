import { assert } from "chai";
import fc from "fast-check";
import { NonDet, run, runNonDetAll, runStore, Store } from "eff-vm";
import { compiled } from "./load.js";

const KINDS = { Set: () => new Set([0, 1, 2]), Map: () => new Map([0, 1, 2].map((key) => [key, key])) };
const add = (items, key) => (items instanceof Set ? items.add(key) : items.set(key, key));
const CHANGES = [
  () => {},
  add,
  (items, key) => items.delete(key),
  (items, key) => (items.delete(key), add(items, key)),
];
const STEPS = 5;

/** What a native loop visits along each path of choices, on a collection of its own. */
function nativeVisits(make, script, path = []) {
  const items = make();
  const seen = [];
  for (const key of items.keys()) {
    if (seen.length === STEPS) break;
    if (seen.length === path.length)
      return [0, 1].flatMap((way) => nativeVisits(make, script, [...path, way]));
    const [before, ...ways] = script[seen.length];
    for (const [change, operand] of [before, ways[path[seen.length]]]) CHANGES[change](items, operand);
    seen.push(key);
  }
  return [seen.join("")];
}

describe("for…of over an owned collection", () => {
  const change = fc.tuple(fc.nat(CHANGES.length - 1), fc.nat(4));
  const scripts = fc.array(fc.tuple(change, change, change), { minLength: STEPS, maxLength: STEPS });

  for (const [kind, make] of Object.entries(KINDS))
    it(`visits in each branch what it would in a ${kind} of that branch's own`, () => {
      const visits = compiled(
        `return fn(function* (items, script) {
          yield* Store.own(items);
          let seen = "";
          for (const key of items.keys()) {
            if (seen.length === STEPS) break;
            const [before, ...ways] = script[seen.length];
            CHANGES[before[0]](items, before[1]);
            const [change, operand] = yield* NonDet.choose(ways);
            seen += key;
            CHANGES[change](items, operand);
          }
          return seen;
        })`,
        { Store, NonDet, STEPS, CHANGES },
      );
      const agrees = (script) =>
        assert.deepEqual(run(runNonDetAll(runStore(visits(make(), script)))), nativeVisits(make, script));
      fc.assert(fc.property(scripts, agrees), { seed: 25, numRuns: 300 });
    });
});
