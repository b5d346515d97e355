import { expect } from "chai";
import {
  copyEffect,
  Cut,
  effect,
  evalState,
  forEach,
  handle,
  intercept,
  interpret,
  lazy,
  mask,
  NonDet,
  pure,
} from "eff-vm";
import { reinterpret, rename, run, runNonDetAll, runNonDetFair, runNonDetFirst, runStore } from "eff-vm";
import { searchResults, state, Store } from "eff-vm";
import { dice } from "../compiler/random/dice.js";
import { Amb, bothWays, seq } from "../support/programs.js";
import { randomProgram, reference, toEff } from "./cut-model.js";

const Other = copyEffect(NonDet, "Other");
const Total = state("Total");
const Pause = effect("Pause", ["pause"]);
const { choose, empty } = NonDet;

/** It lets a handler outside the search capture all of it, and resumes at once. */
const pausing = (body) => handle(Pause, body, { pause: (h) => h.control((k) => k()) });

/** None of these may change an answer. */
const LAYERS = [
  (m) => m,
  (m) => intercept(NonDet, m, {}),
  (m) => intercept(NonDet, m, { choose: (_h, items) => choose(items) }),
  (m) => intercept(NonDet, m, { choose: (_h, items) => choose([...items]) }),
  (m) =>
    intercept(NonDet, m, { choose: (_h, items) => choose(items.map((_, at) => at)).map((at) => items[at]) }),
  (m) => intercept(NonDet, m, { choose: (_h, items) => supporting(choose(items)).flatMap(choose) }),
  (m) => rename(Other, NonDet, rename(NonDet, Other, m)),
  (m) => reinterpret(NonDet, m, (hidden) => interpret(NonDet, hidden, { choose, empty })),
  (m) => handle(NonDet, m, { empty, choose: (h, items) => h.control((k) => choose([...items]).flatMap(k)) }),
  (m) => runNonDetAll(mask(NonDet, m)).map(([value]) => value),
  (m) => runNonDetFair(seq(choose([0]), mask(NonDet, m))).map(([value]) => value),
];
const WAITING_LAYERS = [
  (m) => intercept(NonDet, m, { choose: (_h, items) => Pause.pause().flatMap(() => choose([...items])) }),
  (m) =>
    intercept(NonDet, m, {
      choose: (_h, items) => choose([...items]).flatMap((x) => seq(Pause.pause(), pure(x))),
    }),
];

const allBy = (branches) => (body) =>
  handle(NonDet, body, (value) => pure([value]), {
    empty: (h) => h.abort([]),
    choose: (h, items) => h.control((k) => branches(items, k).map((results) => results.flat())),
  });
const supporting = (body) =>
  lazy(() => {
    const cuts = Cut.support();
    return cuts.keep(allBy((items, k) => seq(cuts.note(items), forEach(items, k)))(body));
  });
const first = (body) => runNonDetFirst(body).map((found) => (found.ok ? [found.value] : []));

/** A user's breadth-first handler that knows nothing of `Cut`. */
const breadthFirst = (body) =>
  lazy(() => {
    const [queue, results] = [[], []];
    const drain = () => (queue.length === 0 ? pure(results) : queue.shift().flatMap(drain));
    return handle(NonDet, body, (value) => pure(results.push(value)), {
      empty: (h) => h.abort(),
      choose: (h, items) => h.control((k) => pure(queue.push(...items.map((item) => k(item))))),
    }).flatMap(drain);
  });

const inState = (use) => evalState(Total, 1, use(Total));
const inStore = (use) =>
  runStore(Store.ref(1).flatMap((ref) => use({ get: () => Store.get(ref), put: (n) => Store.set(ref, n) })));

/** Calls `check(body, expected, seed)`, where `body(total)` is the search under some layers. */
function forRandomSearches({ layers, hasFlips, ...options }, check) {
  let checked = 0;
  for (let seed = 0; seed < Number(process.env.CUT_SEEDS ?? 150); seed++) {
    const steps = randomProgram(seed);
    const { pick, chance } = dice(seed + 1_000_000);
    const isShared = options.mayShare && chance(0.3);
    const expected = reference(steps, { ...options, isShared }, 30);
    if (expected === null) continue;
    const [inner, outer, holding] = [pick(layers), pick(layers), pick([inState, inStore])];
    const body = (total) => outer(toEff(steps, total, inner));
    const under = (handler) => (isShared ? holding((total) => handler(body(total))) : handler(holding(body)));
    check(under, hasFlips ? expected : expected[0], `seed ${seed}`);
    checked++;
  }
  expect(checked).to.be.above(100);
}

describe("random searches with Cut and once", () => {
  const layers = [...LAYERS, ...WAITING_LAYERS];
  const heads = (body) => interpret(Amb, pausing(body), { flip: () => pure(true) });

  for (const [name, handler, options] of [
    ["runNonDetAll", runNonDetAll, {}],
    ["runNonDetFirst", first, { limit: 1 }],
    ["runNonDetFair", runNonDetFair, { isFair: true }],
    ["a user's handler that supports Cut", supporting, {}],
    ["runNonDetAll in reinterpret", (body) => reinterpret(NonDet, body, runNonDetAll), {}],
    ["runNonDetFair in reinterpret", (body) => reinterpret(NonDet, body, runNonDetFair), { isFair: true }],
  ]) {
    it(`agree with the reference in each branch of a handler outside ${name}`, () =>
      forRandomSearches({ layers, hasFlips: true, mayShare: true, ...options }, (under, expected, seed) =>
        expect(run(bothWays(pausing(under(handler)))), seed).to.eql(expected),
      ));
  }

  for (const [isFair, handler] of [
    [false, allBy(forEach)],
    [true, breadthFirst],
  ]) {
    const order = isFair ? "breadth" : "depth";
    it(`agree with the reference under a user's plain ${order}-first handler`, () =>
      forRandomSearches({ layers, isFair, mayShare: true }, (under, expected, seed) => {
        expect(run(heads(under(handler))), seed).to.eql(expected);
        const twice = runNonDetAll(seq(choose([1, 2]), under(handler)));
        expect(run(heads(twice)), seed).to.eql([expected, expected]);
      }));

    it(`agree with the reference under searchResults, ${order} first`, () =>
      forRandomSearches({ layers, isFair }, (under, expected, seed) =>
        expect([...under((body) => searchResults(heads(body), { fair: isFair }))], seed).to.eql(expected),
      ));
  }
});
