import { EventEmitter } from "node:events";
import { expect } from "chai";
import {
  ArgumentError,
  copyEffect,
  coroutine,
  effect,
  forEach,
  handle,
  intercept,
  interpret,
  IO,
} from "eff-vm";
import { lazy, mask, NonDet, OwnershipError, pure, rename, run, runIO, runNonDetAll, runStore } from "eff-vm";
import { shared, Store, toIterator } from "eff-vm";
import { all, simulate, sleep } from "eff-vm/concurrent";
import { warningsOf } from "../mistakes/support.js";

const choice = NonDet.choose([1, 2, 3]);
const search = (body) => run(runNonDetAll(runStore(body)));
const owning = (object, branch) => Store.own(object).flatMap(() => choice.map((n) => branch(object, n)));
const push = (xs, n) => (xs.push(n), xs.join());

describe("Store.own", () => {
  it("gives the same object back", () => {
    const object = {};
    expect(run(runStore(Store.own(object).map((owned) => owned === object)))).to.equal(true);
  });
  it("gives each branch its own contents inside the search, and shares them outside", () => {
    expect(search(owning([], push))).to.eql(["1", "2", "3"]);
    expect(run(runStore(runNonDetAll(owning([], push))))).to.eql(["1", "1,2", "1,2,3"]);
  });
  it("undoes the changes to an object that is older than the choice and is owned after it", () => {
    const xs = [];
    expect(search(choice.flatMap((n) => Store.own(xs).map(() => push(xs, n))))).to.eql(["1", "2", "3"]);
  });
  it("keeps an object that has been taken out", () => {
    const body = Store.own([[]]).flatMap((jobs) => {
      const job = jobs.pop();
      return choice.map((n) => push(job, n));
    });
    expect(search(body)).to.eql(["1", "2", "3"]);
  });
  it("lets an inner store own, after the choice, what an outer one has changed", () => {
    const body = Store.own([]).flatMap((xs) =>
      runStore(Store.own({}).flatMap(() => choice.flatMap((n) => (xs.push(n), Store.own(xs).map(String))))),
    );
    expect(search(body)).to.eql(["1", "2", "3"]);
  });

  it("keeps the outer store's objects when an inner one ends in a continuation that is resumed inside itself", () => {
    const Pause = effect("Pause", ["pause"]);
    const seen = [];
    let again;
    const delimit = (m) => handle(Pause, m, { pause: (h) => h.control((k) => (again = k)(1)) });
    const inner = (xs) =>
      Store.own(xs)
        .flatMap(Pause.pause)
        .flatMap((n) => (xs.push(n), n === 1 ? again(2) : pure()));
    run(
      delimit(runStore(Store.own([]).flatMap((xs) => runStore(inner(xs)).map(() => seen.push(xs.join()))))),
    );
    expect(seen).to.eql(["2", "1"]);
  });

  const key = Symbol("key");
  const changes = {
    symbols: [() => ({ [key]: 0 }), (o) => ++o[key], 1],
    "the order of keys": [
      () => ({ a: 1, b: 2 }),
      (o) => [Object.keys(o).join(), delete o.a, (o.a = 1)][0],
      "a,b",
    ],
    "a buffer": [() => new ArrayBuffer(4), (o) => ++new Uint8Array(o)[1], 1],
    "a DataView": [() => new DataView(new ArrayBuffer(4)), (o) => [o.getInt8(0), o.setInt8(0, 5)][0], 0],
    "a Buffer": [() => Buffer.from("a"), (o) => ++o[0], 98],
    "a prototype": [() => ({}), (o) => ["a" in o, Object.setPrototypeOf(o, { a: 1 })][0], false],
    "what a frozen object holds": [() => Object.freeze({ xs: [] }), (o) => o.xs.push(1), 1],
    "a sealed object": [() => Object.seal({ n: 0 }), (o) => ++o.n, 1],
    "an error": [() => Object.assign(new TypeError("x"), { n: 0 }), (o) => ++o.n, 1],
    "a sparse array": [() => Object.assign([], { 2e9: 0 }), (o) => o.push(1), 2e9 + 2],
    "the fields of a Map's subclass": [
      () =>
        new (class extends Map {
          n = 0;
        })(),
      (o) => ++o.n + o.set(o.size).size,
      2,
    ],
  };
  for (const [what, [make, change, seen]] of Object.entries(changes))
    it(`puts back ${what}`, () => expect(search(owning(make(), change))).to.eql([seen, seen, seen]));

  it("calls no getter and no trap", () => {
    let calls = 0;
    const count = { get: () => ++calls, enumerable: true, configurable: true };
    const proxy = new Proxy({}, new Proxy({}, { get: () => void calls++ }));
    const object = Object.defineProperty({ xs: Object.defineProperty([], 0, count), proxy }, "n", count);
    warningsOf(() => search(owning(object, (o) => (delete o.n, o))));
    expect(calls).to.equal(0);
  });
  it("walks and copies a very deep cycle", () => {
    const first = { n: 0 };
    let last = first;
    for (let n = 0; n < 30_000; n++) last = last.next = { n: 0 };
    last.next = first;
    expect(run(runStore(Store.own(first))).next).to.not.equal(first.next);
    expect(search(owning(first, () => ++last.n))).to.eql([1, 1, 1]);
  });
  it("stops at what is shared, at functions, and at the objects of the library and the host", () => {
    const ref = run(runStore(Store.ref(0)));
    const held = [
      shared([]),
      () => {},
      pure(1),
      Store,
      ref,
      Promise.resolve(),
      Math,
      new URL("file:///"),
      new EventEmitter(),
    ];
    let copies;
    warningsOf(() => (copies = search(owning([...held], (o, n) => (o[0].push(n), o)))));
    expect(held[0]).to.eql([1, 2, 3]);
    expect(copies[0]).to.have.ordered.members(held);
  });
  it("says so if a branch has frozen an object that the next one needs", () => {
    expect(() => search(owning({}, (o) => void Object.freeze(o)))).to.throw(OwnershipError, /frozen/);
    expect(() => search(owning([], (o) => void Object.freeze(o)))).to.throw(OwnershipError, /frozen/);
  });
  it("lets a branch freeze what only it has", () => {
    const body = choice.flatMap((n) => Store.own([]).map((xs) => (xs.push(n), Object.freeze(xs))));
    expect(search(body)).to.eql([[1], [2], [3]]);
  });
  it("refuses what it cannot look into", () => {
    for (const bad of [1, null, () => {}, new WeakMap(), pure(1)])
      expect(() => Store.own(bad)).to.throw(ArgumentError);
  });
  it("warns of what it cannot see, unless that is shared", () => {
    class Vault {
      #n = 0;
      add = () => ++this.#n;
    }
    class Numbered {
      static #last = 0;
      id = ++Numbered.#last + ".#text";
    }
    const warningsFor = (held) => warningsOf(() => run(runStore(Store.own([held]).map(() => 0)))).join();
    expect(warningsFor([shared(new Vault()), shared(new WeakSet()), new Numbered()])).to.equal("");
    expect(warningsFor(new Vault())).to.include("#private members of Vault");
    expect(warningsFor(new WeakSet())).to.include("WeakSet");
  });
});

describe("the result of runStore", () => {
  class State {
    self = this;
    words = new Uint16Array(2);
    bytes = new Uint8Array(this.words.buffer);
    seen = new Map([[this, new Set([this])]]);
  }
  it("has copies of owned objects, with their classes, identities and cycles", () => {
    const [state, other] = [new State(), {}];
    const results = search(
      owning(state, (s, n) => ((s.words[0] = n * 257), (s.fresh = [n]), { both: [s, s], other })),
    );
    results.forEach(({ both: [copy, again], other: kept }, index) => {
      expect(copy).to.be.instanceOf(State).and.equal(again).and.equal(copy.self).and.not.equal(state);
      expect([copy.bytes[0], copy.fresh, copy.seen.get(copy).has(copy)]).to.eql([
        index + 1,
        [index + 1],
        true,
      ]);
      expect(copy.bytes.buffer).to.equal(copy.words.buffer);
      expect(kept).to.equal(other);
    });
  });
  it("is an error where a copy would lack #private members", () => {
    class Safe {
      #n = 0;
      n = () => this.#n;
    }
    warningsOf(() =>
      expect(() => run(runStore(Store.own(new Safe())))).to.throw(OwnershipError, /#private.*Safe/),
    );
  });
});

describe("Store.own among handlers", () => {
  it("is an error under a handler that has clauses for the references only", () => {
    const clauses = { ref: (value) => pure({ value }), get: (ref) => pure(ref.value), set: () => pure() };
    expect(run(interpret(Store, Store.ref(1).flatMap(Store.get), clauses))).to.equal(1);
    expect(() => run(runStore(interpret(Store, Store.own({}), clauses)))).to.throw(
      OwnershipError,
      /runStore/,
    );
  });
  it("follows mask, intercept, copyEffect and rename", () => {
    const Heap = copyEffect(Store, "Heap");
    const branches = (own) => own.flatMap((xs) => choice.map((n) => push(xs, n)));
    expect(run(runStore(runNonDetAll(runStore(branches(mask(Store, Store.own([])))))))[2]).to.equal("1,2,3");
    expect(search(intercept(Store, branches(Store.own([])), { get: () => pure() }))[2]).to.equal("3");
    expect(search(rename(Heap, Store, branches(Heap.own([]))))[2]).to.equal("3");
  });
  it("undoes what the body of a control writes", () => {
    const Ask = effect("Ask", ["ask"]);
    const body = runStore(Store.own([]).flatMap((xs) => Ask.ask(xs).map(() => xs.length)));
    expect(run(handle(Ask, body, { ask: (h, xs) => h.control((k) => (xs.push(1), k())) }))).to.equal(0);
  });
});

describe("a wait under Store.own", () => {
  /** How often `action` has the owned map read, with one that waits `times` times. */
  async function looksFor(wait, action, times) {
    const { forEach: original } = Map.prototype;
    const map = new Map();
    let looks = 0;
    Map.prototype.forEach = function (f) {
      if (this === map) looks++;
      return original.call(this, f);
    };
    try {
      await action(runStore(Store.own(map).flatMap(() => forEach(Array(times).fill(), () => wait))));
    } finally {
      Map.prototype.forEach = original;
    }
    return looks;
  }
  const Items = coroutine("Items");
  const waits = {
    runIO: [IO.promise(async () => {}), runIO],
    fibers: [sleep(1), simulate],
    toIterator: [Items.yield(), (body) => [...toIterator(Items, body)]],
  };
  for (const [name, [wait, action]] of Object.entries(waits))
    it(`copies nothing in ${name}`, async () =>
      expect(await looksFor(wait, action, 20))
        .to.equal(await looksFor(wait, action, 0))
        .and.be.above(0));

  it("keeps what is written meanwhile", async () => {
    const body = owning([], (xs, n) => [xs, n]).flatMap(([xs, n]) =>
      IO.promise(async () => xs.push(n)).map(() => xs),
    );
    expect(await runIO(runNonDetAll(runStore(body)))).to.eql([[1], [2], [3]]);
  });
  it("keeps apart the branches that wait in different fibers", () => {
    const body = owning([], (xs, n) => (xs.push(n), xs)).flatMap((xs) =>
      sleep(4 - xs[0]).flatMap(() => lazy(() => sleep(xs.push(xs[0])).map(() => xs.join()))),
    );
    const ks = run(
      handle(NonDet, runStore(body), {
        choose: (h, items) => h.control((k) => pure([...items].map((item) => k(item)))),
        empty: (h) => h.abort([]),
      }),
    );
    expect(simulate(all(ks))).to.eql(["1,1", "2,2", "3,3"]);
  });
});
