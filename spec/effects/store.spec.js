import { expect } from "chai";
import {
  effect,
  error,
  evalState,
  fold,
  forEach,
  ForeignReferenceError,
  handle,
  lazy,
  NonDet,
  pure,
  run,
  runError,
} from "eff-vm";
import { runNonDetAll, runNonDetFair, runStore, state, Store } from "eff-vm";
import { dice } from "../compiler/random/dice.js";
import { inOrder } from "../support/fibers.js";

describe("Store", () => {
  const counting = Store.ref(0).flatMap((ref) =>
    NonDet.choose([1, 10]).flatMap((n) =>
      inOrder(
        Store.modify(ref, (old) => old + n),
        Store.get(ref),
      ),
    ),
  );

  it("belongs to the branch inside NonDet, and is shared outside it", () => {
    expect(run(runNonDetAll(runStore(counting)))).to.eql([1, 10]);
    expect(run(runStore(runNonDetAll(counting)))).to.eql([1, 11]);
  });

  it("is not rolled back by an error", () => {
    const X = error("X");
    const body = Store.ref("old").flatMap((ref) =>
      inOrder(runError(X, inOrder(Store.set(ref, "new"), X.throw())), Store.get(ref)),
    );
    expect(run(runStore(body))).to.equal("new");
  });

  it("refuses a reference from another runStore, or from another branch", () => {
    expect(() => run(runStore(Store.ref(1).flatMap((ref) => runStore(Store.get(ref)))))).to.throw(
      ForeignReferenceError,
      "another runStore",
    );
    let leaked;
    const branches = NonDet.oneOf(
      Store.ref(1).map((ref) => (leaked = ref)),
      lazy(() => Store.get(leaked)),
    );
    expect(() => run(runNonDetAll(runStore(branches)))).to.throw(ForeignReferenceError, "another branch");
    expect(() => run(runStore(Store.get({ value: 1 })))).to.throw("one from Store.ref");
  });

  // The model is a State that holds an array, which is copied at each write.
  const Heap = state("Heap");
  const model = {
    ref: (value) => Heap.update((heap) => ({ value: heap.length, state: [...heap, value] })),
    get: (index) => Heap.gets((heap) => heap[index]),
    set: (index, value) => Heap.modify((heap) => heap.map((old, at) => (at === index ? value : old))),
  };
  const Pause = effect("Pause", ["pause"]);

  function randomBody(store, seed, log) {
    const { below } = dice(seed);
    const steps = Array.from({ length: 25 }, () => [below(5), below(100)]);
    const step = ({ refs, sum }, [kind, n]) => {
      const ref = refs[(n + sum) % refs.length];
      if (kind === 0 || refs.length === 0)
        return store.ref(sum).map((made) => ({ refs: [...refs, made], sum }));
      if (kind <= 2) return store.set(ref, sum + n).map(() => ({ refs, sum }));
      const read = kind === 3 ? store.get(ref) : n % 2 ? Pause.pause() : NonDet.choose([1, 2]);
      return read.map((value) => (log.push(value), { refs, sum: (sum * 7 + value) % 1009 }));
    };
    return fold(steps, { refs: [], sum: 1 }, step).flatMap(({ refs }) => forEach(refs, store.get));
  }

  /** Resumes continuations, old and new, in a random order, and some of them inside the branch that is running. */
  function shuffling(body, seed) {
    const { below, pick } = dice(seed);
    const paused = [];
    let fuel = 30;
    const resumeAny = lazy(() => (fuel-- > 0 ? pick(paused)(below(9)) : pure()));
    const pause = (h) =>
      paused.length > 0 && below(3) === 0
        ? inOrder(h.liftH(resumeAny), pure(below(9)))
        : h.control((k) => (paused.push(k), inOrder(resumeAny, resumeAny)));
    return handle(Pause, body, { pause });
  }

  for (const search of [runNonDetAll, runNonDetFair]) {
    it(`agrees with a State of arrays under ${search.name}, in any order of resumptions`, () => {
      for (let seed = 0; seed < 300; seed++) {
        const logs = [[], []];
        const bodies = [
          runStore(randomBody(Store, seed, logs[0])),
          evalState(Heap, [], randomBody(model, seed, logs[1])),
        ];
        const [actual, expected] = bodies.map((body) => run(shuffling(search(body), seed)));
        expect([actual, logs[0]], `seed ${seed}`).to.eql([expected, logs[1]]);
      }
    });
  }
});
