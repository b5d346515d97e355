import { expect } from "chai";
import { pure, run } from "eff-vm";
import { all, queue, runQueue, simulate } from "eff-vm/concurrent";
import { supervise } from "eff-vm/process";
import { program, warningsOf, withoutFile } from "./support.js";

/** The warnings for `text`, which must give the same result without them, and print nothing then. */
function warningsFor(text) {
  let plain, watched;
  expect(warningsOf(() => (plain = run(program(text))))).to.eql([]);
  const printed = warningsOf(() => (watched = run(program(text, { warnings: true }))));
  expect(watched).to.eql(plain);
  return printed.map(withoutFile);
}

describe("the warning about a dropped Eff", () => {
  const inBody = (statements) =>
    `const Count = state("Count"); return runState(Count, 0, gen(function* () {\n${statements}\n}));`;

  it("names it, its place and the fix, once", () => {
    expect(warningsFor(inBody("for (let n = 1; n < 4; n++) Count.put(n);"))).to.eql([
      "eff-vm: warning: Eff(Count.put(1)) is made here and never run. Put yield* before it.\n    at 3:29",
    ]);
  });
  const dropping = {
    "after &&": "true && Count.put(1);",
    "in an arm of ?:": "true ? Count.put(1) : 0;",
    "from an optional call": "Count?.put(1);",
    "from an fn": "const bump = fn(function* () { yield* Count.put(1); }); bump();",
    "from the callback of forEach": "[1].forEach((n) => Count.put(n));",
    "in a plain function": "const bump = () => { Count.put(1); }; bump();",
    "in a clause": "yield* handle(Ask, Ask.ask(), { ask: (h) => { h.abort(1); return pure(2); } });",
    "that is a resumption":
      "yield* handle(Ask, Ask.ask(), { ask: (h) => h.control(fn(function* (k) { k(1); })) });",
    "that is a get": "Count.get();",
  };
  for (const [shape, text] of Object.entries(dropping))
    it(`is given for one ${shape}`, () =>
      expect(warningsFor(inBody(text)).join()).to.match(/^[^\n]*never run[^\n]*\n {4}at 3:\d+$/));

  it("leaves alone a function that can be sent as text", () => {
    const job = "function job(n) { const a = []; a.push(n); return n > 0 ? job(n - 1) : a.length; }";
    expect(warningsFor(job + inBody('return new Function("return (" + job + ")(1)")();'))).to.eql([]);
  });

  it("is given for a handler outside any body", () => {
    const printed = warningsFor("handle(Ask, Ask.ask(), { ask: () => pure(1) }); return pure();");
    expect(printed.join()).to.match(/never run\. Give it to run\.\n {4}at 2:1$/);
  });

  const correct = {
    "is run later": "const m = Count.put(1); yield* m;",
    "is put in a list": "const list = []; list.push(Count.put(1)); yield* list[0];",
    "is taken off a list": "const list = [Count.put(1)]; yield* list[0]; list.pop();",
    "comes back from the function that it was given to":
      "const same = (m) => m; const m = Count.put(1); same(m); yield* m;",
    "a builder keeps":
      "const b = { m: pure(), add(n) { return (this.m = this.m.flatMap(() => Count.put(n))); } }; b.add(1); yield* b.m;",
    "is dropped with void": "void Count.put(1);",
    "is in a branch that is not taken": "if (false) Count.put(1);",
  };
  for (const [reason, text] of Object.entries(correct))
    it(`is not given for one that ${reason}`, () => expect(warningsFor(inBody(text))).to.eql([]));
});

describe("the warning about an object that branches share", () => {
  const branching = (before, after) =>
    `return runNonDetAll(gen(function* () {\n${before}\nconst n = yield* NonDet.choose([1, 2, 3]);\n${after}\n}));`;

  const changed = {
    array: ["const xs = [];", "xs.push(n);"],
    element: ["const xs = [0];", "xs[0] += n;"],
    Map: ["const xs = new Map();", "xs.set(0, n);"],
    Set: ["const xs = new Set();", "xs.add(n);"],
    object: ["const xs = { total: 0 };", "xs.total += n;"],
    "inner array": ["const xs = { items: [] };", "xs.items.push(n);"],
    copy: ["const xs = [1].slice();", "xs.push(n);"],
  };
  for (const [kind, parts] of Object.entries(changed)) {
    it(`names the variable of a changed ${kind} and its line, once`, () => {
      const printed = warningsFor(branching(...parts));
      expect(printed).to.have.length(1);
      expect(printed[0]).to.match(/did to xs: .*\[\.\.\.xs, x\].*Store.*shared.*\n {4}at 3:7$/);
    });
  }
  it("is given after a long run of other code", () => {
    const long = "const xs = [0]; for (let n = 0; n < 14; n++) yield* NonDet.choose(xs.concat(1));";
    expect(warningsFor(branching(long, "return xs.length;"))).to.eql([]);
    expect(warningsFor(branching(...changed.array))).to.have.length(1);
  });

  const correct = {
    "is replaced": ["let xs = [];", "xs = [...xs, n]; return xs;"],
    "is only read": ["const xs = [1];", "return xs[0] + n;"],
    "is made after the capture": ["", "const xs = []; xs.push(n); return xs;"],
    "is put back as it was": ["const xs = [];", "xs.push(n); return xs.pop();"],
    "is put back in another order": [
      "const xs = new Set([1, 2, 3]);",
      "xs.delete(n); return xs.add(n).size;",
    ],
    "is sparse and very long": ["const xs = []; xs[2e9] = 1;", "return xs.length;"],
    "has methods of its own": [
      "const xs = new (class extends Map { entries() { return 5; } })();",
      "return xs.size;",
    ],
    "has a getter": [
      "let reads = 0; const xs = []; Object.defineProperty(xs, 0, { get: () => ++reads });",
      "return xs[0];",
    ],
    "is meant to be shared": ["const xs = shared([]);", "xs.push(n); return xs.length;"],
  };
  for (const [reason, parts] of Object.entries(correct))
    it(`is not given for one that ${reason}`, () => expect(warningsFor(branching(...parts))).to.eql([]));

  it("is not given for one that was made outside the capture", () => {
    expect(
      warningsFor(`const log = []; ${branching("const xs = log;", "xs.push(n); return xs.length;")}`),
    ).to.eql([]);
  });
  it("is not given under one resumption", () => {
    const text = `return handle(Ask, gen(function* () { const xs = []; for (;;) if (xs.push(yield* Ask.ask()) > 2) return xs; }),
      { ask: (h) => h.control((k) => k(1)) });`;
    expect(warningsFor(text)).to.eql([]);
  });
});

describe("the warning about an unknown option", () => {
  const misspelt = [
    ["capasity", "capacity", (options) => simulate(runQueue(queue("Jobs"), options, pure()))],
    ["concurrency", "limit", (options) => simulate(all([pure()], options))],
    ["maxRestart", "maxRestarts", (options) => supervise({ strategy: "oneForOne", ...options }, {})],
    ["maxdepth", "maxDepth", (options) => run(pure(), options)],
  ];
  for (const [wrong, right, use] of misspelt) {
    it(`offers ${right} for ${wrong}, once`, () => {
      const printed = warningsOf(() => [1, 2].forEach((n) => use({ [wrong]: n })));
      expect(printed).to.have.length(1);
      expect(printed[0]).to.include(`no option "${wrong}"`).and.include(`Did you mean "${right}"?`);
      expect(warningsOf(() => use({ [right]: 100 }))).to.eql([]);
    });
  }
});
