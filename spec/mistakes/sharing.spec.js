import { expect } from "chai";
import { run } from "eff-vm";
import { program, warningsOf } from "./support.js";

/** The warnings for a search, which must give the same result without them. */
function warningsFor([outside, before, after], handler = "") {
  const text = `${outside}
    return runNonDetAll(${handler}(gen(function* () {
      ${before}
      const n = yield* NonDet.choose([1, 2, 3]);
      ${after}
    })));`;
  let result;
  const printed = warningsOf(() => (result = run(program(text, { warnings: true }))));
  expect(result).to.eql(run(program(text)));
  return printed;
}

const COUNTER = "let count = 0; return () => ++count;";
const PAIR = "function make() { let count = 0; return { up() { count++; }, get: () => count }; }";

describe("the warning about sharing", () => {
  const changed = {
    "an instance": ["class M { path = []; }", "const x = new M();", "x.path.push(n);"],
    "an instance inside an instance": [
      "class A { constructor() { this.seen = new Set(); } } class B { a = new A(); } class C extends B {}",
      "const x = new C();",
      "x.a.seen.add(n);",
    ],
    "what is made for a constructor": [
      "class M { constructor(n, xs) { this.path = xs; } }",
      "const x = new M(0, []);",
      "x.path.push(n);",
    ],
    "a typed array": ["", "const x = new Int32Array(4);", "x[1] += n;"],
    "a factory's result": ["const make = () => ({ path: [] });", "const x = make();", "x.path.push(n);"],
    "a factory's variable": [
      "function make() { const path = []; const made = { path }; return made; }",
      "const x = make();",
      "x.path.push(n);",
    ],
    "a static factory's result": [
      "class M { xs = []; static of() { return new M(); } }",
      "const x = M.of();",
      "x.xs.push(n);",
    ],
    "a part of a factory's result": [
      "const make = () => ({ x: [] });",
      "const { x } = make();",
      "x.push(n);",
    ],
    "an fn's result": [
      "const make = fn(function* () { const x = { path: [] }; yield* pure(); return x; });",
      "const x = yield* make();",
      "x.path.push(n);",
    ],
    "a closure of an fn": [
      `const make = fn(function* () { ${COUNTER} });`,
      "const x = yield* make();",
      "return x();",
    ],
    "a closure of an fn that waits": [
      "const make = fn(function* () { let x = 0; const up = () => ++x; yield* pure(); return up; });",
      "const x = yield* make();",
      "return x();",
    ],
    "a closure of a plain function": [`function make() { ${COUNTER} }`, "const x = make();", "return x();"],
    "a closure in an object": [PAIR, "const x = make();", "x.up(); return x.get();"],
  };
  for (const [kind, parts] of Object.entries(changed))
    it(`sees ${kind}`, () =>
      expect(warningsFor(parts).join("|")).to.match(/^[^|]* x[:,][^|]*Store\.own[^|]*$/));

  const correct = {
    "what an instance was given": [
      "const log = []; class M { constructor(log = []) { this.log = log; } }",
      "const x = new M(log);",
      "x.log.push(n);",
    ],
    "what a function keeps": ["const log = []; const get = () => log;", "const x = get();", "x.push(n);"],
    "what a factory was given": [
      "const log = []; const make = (log) => ({ log });",
      "const x = make(log);",
      "x.log.push(n);",
    ],
    "a module's counter": [
      "let count = 0; const make = () => () => ++count;",
      "const x = make();",
      "return x();",
    ],
    "a closure that only reads": [PAIR, "const x = make(); x.up();", "return x.get();"],
    "a shared closure": [`function make() { ${COUNTER} }`, "const x = shared(make());", "return x();"],
    "a shared field": ["class M { seen = shared([]); }", "const x = new M();", "x.seen.push(n);"],
    "a proxy, whose traps it never runs": [
      "let traps = 0; class P { constructor() { return new Proxy({}, new Proxy({}, { get: () => void traps++ })); } }",
      "const x = new P();",
      "return [traps, typeof x];",
    ],
    "a revoked proxy": [
      "class P { constructor() { const { proxy, revoke } = Proxy.revocable([], {}); revoke(); return proxy; } }",
      "const x = new P();",
      "return typeof x;",
    ],
    "a detached buffer": [
      "",
      "const x = new DataView(new ArrayBuffer(4)); structuredClone(x.buffer, { transfer: [x.buffer] });",
      "return typeof x;",
    ],
    "a large buffer": ["", "const x = Buffer.concat([Buffer.alloc(20e6)]);", "return x.length;"],
  };
  for (const [kind, parts] of Object.entries(correct))
    it(`says nothing of ${kind}`, () => expect(warningsFor(parts)).to.eql([]));

  const machine = "class M { path = []; }";
  it("says nothing of what is owned, before the choice or after it", () => {
    const [own, change] = ["yield* Store.own(x);", "return x.path.push(n);"];
    expect(warningsFor([machine, `const x = new M(); ${own}`, change], "runStore")).to.eql([]);
    expect(warningsFor([machine, "const x = new M();", own + change], "runStore")).to.eql([]);
  });
  it("sees an object whose last use is to be given to the function that chooses", () => {
    const step = "const step = fn(function* (m) { return m.path.push(yield* NonDet.choose([1, 2])); });";
    expect(warningsFor([machine + step, "const x = new M(); yield* step(x);", ""])).to.have.length(1);
  });
  it("sees a change that is made before the object is owned", () => {
    const parts = [machine, "const x = new M();", "x.path.push(n); yield* Store.own(x);"];
    expect(warningsFor(parts, "runStore")).to.have.length(1);
  });
  it("looks at a bounded part of a large local", () => {
    const { getOwnPropertyDescriptor } = Object;
    const grid = "const x = Array.from({ length: 1000 }, () => new Array(1000).fill(0));";
    const search = program(
      `return runNonDetAll(gen(function* () { ${grid} yield* NonDet.choose([1, 2]); return x.length; }));`,
      { warnings: true },
    );
    let looks = 0;
    Object.getOwnPropertyDescriptor = (object, key) => (looks++, getOwnPropertyDescriptor(object, key));
    try {
      run(search);
    } finally {
      Object.getOwnPropertyDescriptor = getOwnPropertyDescriptor;
    }
    expect(looks).to.be.within(1000, 50_000);
  });
});
