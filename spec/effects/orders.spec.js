import { expect } from "chai";
import { error, NonDet, pure, run, runError, runNonDetAll, runState, runWriter, state, writer } from "eff-vm";
import { seq } from "../support/programs.js";

const Count = state("Count");
const Fail = error("Fail");
const Log = writer("Log");

const handlers = {
  State: (m) => runState(Count, 0, m),
  Error: (m) => runError(Fail, m),
  Writer: (m) => runWriter(Log, m),
  NonDet: runNonDetAll,
};

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

/** Adds 100, then in each branch adds and tells its number. Branch 2 is empty, and `failing` throws. */
function program(failing, isCaught) {
  const branches = NonDet.choose([1, 2, 3, 4]).flatMap((x) =>
    seq(
      Count.modify((n) => n + x),
      Log.tell(x),
      NonDet.guard(x !== 2),
      x === failing ? Fail.throw(`bad ${x}`) : Count.get(),
    ),
  );
  return seq(Count.put(100), Log.tell("start"), isCaught ? Fail.catch(branches, pure) : branches);
}

/** The same program as a plain loop. A handler inside NonDet is copied for each branch; one outside is shared. */
function expected(order, failing, isCaught) {
  const inside = order.slice(0, order.indexOf("NonDet"));
  const outside = order.slice(order.indexOf("NonDet") + 1);
  let count = 100;
  let log = ["start"];

  // A failure passes State and Writer by, until Error turns it into a value.
  const leave = (names, outcome) =>
    names.reduce((last, name) => {
      if (name === "Error") return { ok: true, value: last };
      if (!last.ok) return last;
      return {
        ok: true,
        value: name === "State" ? { value: last.value, state: count } : { value: last.value, output: log },
      };
    }, outcome);

  const results = [];
  for (const x of [1, 2, 3, 4]) {
    count = (inside.includes("State") ? 100 : count) + x;
    log = [...(inside.includes("Writer") ? ["start"] : log), x];
    if (x === 2) continue;
    let outcome = { ok: true, value: count };
    if (x === failing)
      outcome = isCaught ? { ok: true, value: `bad ${x}` } : { ok: false, error: `bad ${x}` };
    const branch = leave(inside, outcome);
    if (!branch.ok) return leave(outside, branch).value;
    results.push(branch.value);
  }
  return leave(outside, { ok: true, value: results }).value;
}

describe("every order of State, Error, Writer and NonDet, innermost first", () => {
  const orders = permutations(Object.keys(handlers));
  const actual = (order, ...variant) =>
    run(order.reduce((m, name) => handlers[name](m), program(...variant)));

  it("has 24 orders, two of them worked out in full", () => {
    expect(new Set(orders.map(String)).size).to.equal(24);
    expect(actual(["NonDet", "Error", "Writer", "State"], 3, false)).to.eql({
      value: { value: { ok: false, error: "bad 3" }, output: ["start", 1, 2, 3] },
      state: 106,
    });
    expect(actual(["State", "Error", "NonDet", "Writer"], 3, false)).to.eql({
      value: [
        { ok: true, value: { value: 101, state: 101 } },
        { ok: false, error: "bad 3" },
        { ok: true, value: { value: 104, state: 104 } },
      ],
      output: ["start", 1, 2, 3, 4],
    });
  });

  const variants = { "no failure": [null, false], "a failure": [3, false], "a caught failure": [3, true] };
  for (const order of orders) {
    for (const [name, variant] of Object.entries(variants)) {
      it(`${order.join(", ")}: ${name}`, () => {
        expect(actual(order, ...variant)).to.eql(expected(order, ...variant));
      });
    }
  }
});
