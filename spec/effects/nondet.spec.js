import { expect } from "chai";
import { ArgumentError, ensure, gen, NonDet, pure, run, runNonDetAll, runNonDetFirst } from "eff-vm";
import { both, journal, seq } from "../support/programs.js";

const all = (body) => run(runNonDetAll(body));
const first = (body) => run(runNonDetFirst(body));
const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
const where = (test, items) =>
  NonDet.choose(items).flatMap((item) => NonDet.guard(test(item)).map(() => item));

describe("NonDet", () => {
  it("gives every result, left to right", () => {
    expect(all(both(NonDet.choose([1, 2]), NonDet.choose(["a", "b"])))).to.eql([
      [1, "a"],
      [1, "b"],
      [2, "a"],
      [2, "b"],
    ]);
    expect(all(pure(1))).to.eql([1]);
  });

  it("keeps results that look like nothing", () => {
    const items = [undefined, null, 0, [], { ok: false }];
    expect(all(NonDet.choose(items))).to.eql(items);
    for (const item of items) expect(first(NonDet.choose([item, 1]))).to.eql({ ok: true, value: item });
  });

  it("ends a branch by empty, an empty choice or a false guard", () => {
    for (const dead of [NonDet.empty(), NonDet.choose([]), NonDet.guard(false), NonDet.oneOf()]) {
      expect(all(dead)).to.eql([]);
      expect(first(dead)).to.eql({ ok: false });
    }
    expect(all(where((n) => n % 2 === 0, upTo(5)))).to.eql([2, 4]);
  });

  it("chooses between computations", () => {
    expect(all(NonDet.oneOf(pure(1), NonDet.empty(), NonDet.choose([2, 3])))).to.eql([1, 2, 3]);
  });

  it("finds Pythagorean triples", () => {
    const triples = gen(function* () {
      const c = yield* NonDet.choose(upTo(13));
      const b = yield* NonDet.choose(upTo(c));
      const a = yield* NonDet.choose(upTo(b));
      yield* NonDet.guard(a * a + b * b === c * c);
      return [a, b, c];
    });
    expect(run(runNonDetAll(triples), { replay: true })).to.eql([
      [3, 4, 5],
      [6, 8, 10],
      [5, 12, 13],
    ]);
  });

  it("tries nothing after the first result", () => {
    const { events, note } = journal();
    const m = NonDet.choose(upTo(4)).flatMap((n) => seq(note(n), NonDet.guard(n >= 2), pure(n)));
    expect(first(m)).to.eql({ ok: true, value: 2 });
    expect(events).to.eql([1, 2]);
  });

  it("runs a finalizer once for each branch that was tried", () => {
    const left = (search, body) => {
      const { events, note } = journal();
      search(ensure(body, note("left")));
      return events.length;
    };
    const second = where((n) => n === 2, upTo(3));
    expect([left(all, second), left(first, second)]).to.eql([3, 2]);
    expect([left(all, NonDet.choose([])), left(first, NonDet.choose([]))]).to.eql([1, 1]);
  });

  it("nests searches", () => {
    expect(all(NonDet.choose([1, 2]).flatMap((n) => runNonDetAll(NonDet.choose(upTo(n)))))).to.eql([
      [1],
      [1, 2],
    ]);
  });

  it("takes a wide search and a deep one", () => {
    const from = (n) =>
      NonDet.choose([true, false]).flatMap((stop) =>
        stop ? pure(n) : n < 50_000 ? from(n + 1) : NonDet.empty(),
      );
    expect(all(NonDet.choose(upTo(100_000))).join()).to.equal(upTo(100_000).join());
    expect(all(from(1)).join()).to.equal(upTo(50_000).join());
    expect(first(where((n) => n === 100_000, upTo(100_000)))).to.eql({ ok: true, value: 100_000 });
  });

  it("chooses among the items as they were, though a branch changes the array", () => {
    const drawing = (wanted) => {
      const pool = [1, 2, 3];
      return NonDet.choose(pool).flatMap((n) => {
        if (n === undefined) throw new Error("chose an item that was never there");
        pool.shift();
        return NonDet.guard(n >= wanted).map(() => n);
      });
    };
    expect(all(drawing(1))).to.eql([1, 2, 3]);
    expect(first(drawing(2))).to.eql({ ok: true, value: 2 });
  });

  it("refuses a choice among what is no array", () => {
    for (const search of [all, first])
      expect(() => search(NonDet.choose(new Set([1])))).to.throw(ArgumentError, /array/);
  });
});
