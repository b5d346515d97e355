import { assert } from "chai";
import { assertGives, branchesOf } from "./load.js";

/** The second branch does `change` during the first turn of the loop, after the first branch has reached the end. */
const seenAfter = (made, head, change) =>
  branchesOf(
    `const c = ${made}, box = { c }; let seen = [], turns = 0;
    for (const item ${head}) { seen = [...seen, item]; if (turns++ === 0 && (yield* flip, branch++)) ${change}; }
    return seen.join(" ");`,
    { branch: 0 },
  );

describe("a loop over a collection that changes between branches", () => {
  const [array, set, map] = ["[1, 2]", "new Set([1, 2])", "new Map([[1, 'a'], [2, 'b']])"];
  const cases = [
    [array, "of c", "c.push(3)", "1 2", "1 2 3"],
    [array, "of c", "c.pop()", "1 2", "1"],
    [array, "of c", "c[1] = 9", "1 2", "1 9"],
    [array, "of c.entries()", "c.push(3)", "0,1 1,2", "0,1 1,2 2,3"],
    [array, "of box.c.keys()", "c.push(3)", "0 1", "0 1 2"],
    ["new Uint8Array([1, 2])", "of c", "c[1] = 9", "1 2", "1 9"],
    [set, "of c", "c.add(3)", "1 2", "1 2 3"],
    [set, "of c", "c.delete(2)", "1 2", "1"],
    [set, "of c.values()", "c.delete(1)", "1 2", "1 2"],
    [set, "of c", "c.delete(1), c.add(1)", "1 2", "1 2 1"],
    [set, "of c", "c.clear(), c.add(5)", "1 2", "1 5"],
    [map, "of c", "c.set(2, 'z').set(3, 'c')", "1,a 2,b", "1,a 2,z 3,c"],
    [map, "of c.keys()", "c.set(3, 'c')", "1 2", "1 2 3"],
    [map, "of box.c.values()", "c.delete(2)", "a b", "a"],
    ["{ a: 1, b: 2 }", "in c", "delete c.b", "a b", "a"],
  ];
  for (const [made, head, change, ...expected] of cases)
    it(`sees ${change} in a loop ${head}, where c is ${made}`, () =>
      assert.deepEqual(seenAfter(made, head, change), expected));

  it("sees a key come back that an earlier branch took off a worklist", () => {
    const body = `const work = new Set(["a"]); let seen = "";
      for (const item of work) { work.delete(item); seen += item; if (seen === "a" && (yield* flip, branch++)) work.add(item); }
      return seen;`;
    assert.deepEqual(branchesOf(body, { branch: 0 }), ["a", "aa"]);
  });

  it("keeps its place in a long set that loses its earlier keys", () => {
    const body = `const work = new Set([0]); let sum = 0;
      for (const n of work) { sum += n; if (n === 150) { yield* flip; if (branch++) work.add(1000); else break; }
        if (n < 150) { work.delete(n - 3); work.add(n + 1); } }
      return sum;`;
    assert.deepEqual(branchesOf(body, { branch: 0 }), [11325, 12325]);
  });

  it("lets an array pattern see an item that came late", () => {
    const body = `const c = []; const [a = (yield* flip, branch++ && c.push(1, 2)), b] = (c.push(undefined), c); return b;`;
    assert.deepEqual(branchesOf(body, { branch: 0 }), [undefined, 1]);
  });

  it("is as in JavaScript with one branch, whatever is deleted and added again", () =>
    assertGives(
      `const c = new Set([NaN]); let turns = 0;
       for (const key of c) if ((yield* later(++turns)) < 50) { c.delete(key); c.add(key); } return turns;`,
      50,
    ));

  it("uses the iterator that a subclass gives", () =>
    assertGives(
      `class Backwards extends Set { values() { return [...this].reverse().values(); } }
       let seen = ""; for (const n of new Backwards([1, 2]).values()) seen += yield* later(n); return seen;`,
      "21",
    ));
});
