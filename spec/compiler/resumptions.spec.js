import { assert } from "chai";
import { handle, pure, ReleasedError, run } from "eff-vm";
import { thrownBy } from "../support/failures.js";
import { captured, Op } from "../support/programs.js";
import { assertGives, branchesOf, compiled, inBody } from "./load.js";

describe("for…of under many resumptions", () => {
  function counting(length) {
    const events = [];
    let index = 0;
    const items = {
      [Symbol.iterator]: () => (events.push("start"), items),
      next: () => (events.push("next"), { done: index >= length, value: ++index }),
      return: () => (events.push("close"), {}),
    };
    return { events, items };
  }

  it("reads an array as its iterator would", () => {
    const walk = (items, each = "") =>
      `const xs = ${items}, seen = []; for (const x of xs) { seen.push(yield* later(x)); ${each} } return seen;`;
    assertGives(walk("[1, , 3]"), [1, undefined, 3]);
    assertGives(walk("[1, 2]", "if (x < 3) xs.push(x + 2);"), [1, 2, 3, 4]);
    assertGives(walk("[1, 2, 3]", "xs.pop();"), [1, 2]);
    assertGives(walk("Object.assign([1, 2], { [Symbol.iterator]: () => [3].values() })"), [3]);
    assertGives(walk("({ 0: 1, 1: 2, length: 1.5, [Symbol.iterator]: [].values })"), [1]);
  });

  it("gives each branch the item that an array has now, as an index loop does", () => {
    const statements = `const xs = [1, 2]; let sum = 0;
      for (const x of xs) { sum += x; if (x === 1) yield* flip; else xs[1] = 100; }
      return sum;`;
    const indexed = statements.replace(
      "(const x of xs) {",
      "(let i = 0; i < xs.length; i++) { const x = xs[i];",
    );
    assert.deepEqual(branchesOf(statements), [3, 101]);
    assert.deepEqual(branchesOf(indexed), [3, 101]);
  });

  it("reads each item once, and gives it to every branch", () => {
    const { events, items } = counting(2);
    const subsets = branchesOf(`let s = ""; for (const x of items) if (yield* flip) s += x; return s;`, {
      items,
    });
    assert.deepEqual(subsets, ["12", "1", "2", ""]);
    assert.deepEqual(events, ["start", "next", "next", "next"]);
  });

  it("closes the iterator once, however many branches leave", () => {
    const { events, items } = counting(9);
    assert.deepEqual(branchesOf(`for (const x of items) return yield* flip;`, { items }), [true, false]);
    assert.deepEqual(events, ["start", "next", "close"]);
  });

  it("says so when a branch needs more from an iterator that another has closed", () => {
    const error = thrownBy(() => branchesOf(`for (const x of items) if (yield* flip) break;`, counting(9)));
    assert.instanceOf(error, ReleasedError);
    assert.include(error.message, "another branch has closed");
  });

  it("goes on through an array, a set or a string that another branch has left", () => {
    for (const items of [["a", "b"], new Set("ab"), "ab"])
      assert.deepEqual(branchesOf(`for (const x of items) if (yield* flip) return x;`, { items }), [
        "a",
        "b",
        undefined,
      ]);
  });

  it("gives each branch the iterator's failure", () => {
    const items = (function* () {
      yield 1;
      throw "broken";
    })();
    const body = `try { for (const x of items) yield* flip; } catch (error) { return error; }`;
    assert.deepEqual(branchesOf(body, { items }), ["broken", "broken"]);
  });
});

describe("locals under many resumptions", () => {
  it("start from their values at the capture, whether or not a closure changes them", () => {
    for (const add of ["n += 1", "(() => (n += 1))()", "yield* gen(function* () { n += 1; })"])
      assert.deepEqual(
        branchesOf(`let n = 0; if (yield* flip) ${add}; if (yield* flip) ${add}; return n;`),
        [2, 1, 1, 0],
      );
  });

  it("are restored for a closure that was made before the capture", () => {
    assert.deepEqual(branchesOf(`let n = 0; const get = () => n; yield* flip; n++; return get();`), [1, 1]);
  });

  it("go back to their dead zone", () => {
    const body = `const get = () => { try { return x; } catch { return "dead"; } }; yield* flip; const before = get(); const x = 1; return before;`;
    assert.deepEqual(branchesOf(body), ["dead", "dead"]);
  });

  it("share their objects, and do not run earlier code again", () => {
    assert.deepEqual(branchesOf(`const xs = []; xs.push(0); xs.push(yield* flip); return xs.join();`), [
      "0,true",
      "0,true,false",
    ]);
  });

  it("are not restored when they are outside the continuation", () => {
    const body = `let n = 0; const all = yield* bothWays(gen(function* () { yield* flip; return ++n; })); return [all, n];`;
    assert.deepEqual(branchesOf(body), [[[1, 2], 2]]);
  });

  it("show what a closure did while the body was suspended", () => {
    let add;
    const share = (f) => (add = f);
    const k = run(
      captured(compiled(inBody(`let n = 0; share(() => n++); yield* later(); return n;`), { share })),
    );
    add();
    assert.equal(run(k()), 1);
  });

  it("are kept apart when a continuation is resumed inside itself", () => {
    const body = compiled(
      inBody(`let s = "a"; const add = (x) => (s += x); const [k, depth] = yield* later();
        add(depth); const inner = depth < 2 ? yield* k([k, depth + 1]) : []; add("z"); return [s, ...inner];`),
    );
    const result = run(handle(Op, body, { op: (h) => h.control((k) => k([k, 0])) }));
    assert.deepEqual(result, ["a0z", "a1z", "a2z"]);
  });

  it("are given back when the branch inside aborts", () => {
    const body = compiled(
      inBody(`let s = "a"; const add = (x) => (s += x); const [k, depth] = yield* later();
        add(depth); if (depth > 0) yield* later("abort"); const inner = yield* k([k, 1]); return [s, inner];`),
    );
    const op = (h, abort) => (abort ? h.abort("aborted") : h.control((k) => k([k, 0])));
    assert.deepEqual(run(handle(Op, body, { op })), ["a0", "aborted"]);
  });

  it("are kept apart when branches take turns", () => {
    const body = compiled(
      inBody(
        `let s = ""; const add = (x) => (s += x); for (const i of [1, 2, 3]) add(yield* later()); return s;`,
      ),
    );
    let branches = [run(handle(Op, body, { op: (h) => h.control(pure) }))];
    for (let round = 0; round < 3; round++) branches = branches.flatMap((k) => [run(k("a")), run(k("b"))]);
    assert.deepEqual(branches, ["aaa", "aab", "aba", "abb", "baa", "bab", "bba", "bbb"]);
  });

  it("are restored after their block has ended, for a closure that outlives it", () => {
    assert.deepEqual(
      branchesOf(`let next; { let n = 0; next = () => ++n; } next(); yield* flip; return next();`),
      [2, 2],
    );
  });

  it("keep their last value for a closure that outlives their branch", () => {
    const counters = branchesOf(
      `const start = (yield* flip) ? 10 : 20; { let n = start; yield* later(); n++; return () => ++n; }`,
    );
    assert.deepEqual(
      [...counters, ...counters].map((next) => next()),
      [12, 22, 13, 23],
    );
  });

  it("are not changed for their own branch by a closure that runs in another", () => {
    const closures = [];
    const body = compiled(
      inBody(
        `if (yield* later()) { let n = 1; closures.push(() => (n = 99)); yield* later(); return n; } closures[0]();`,
      ),
      { closures },
    );
    const first = run(captured(body));
    const second = run(first(true));
    run(first(false));
    assert.equal(run(second()), 1);
  });
});
