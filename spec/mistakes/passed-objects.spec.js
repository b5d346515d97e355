import { expect } from "chai";
import { programWithMarks, warningsOf } from "./support.js";

const DECLARATIONS = `
  const pick = NonDet.choose([1, 2, 3]);
  class M { path = []; }
  const step = fn(function* (m) { const n = yield* pick; return m.path.push(n); });
  const inOneLine = fn(function* (m) { return m.path.push(yield* pick); });
  class Executor {
    path = [];
    constructor(state) { this.state = state; }
    *run() { const n = yield* this.first(); return n + (yield* this.second()); }
    *first() { return this.path.push(yield* pick); }
    *second() { return this.path.push(yield* pick); }
    *read() { return this.path.length + (yield* pick); }
    *onState() { const n = yield* pick; return this.state.path.push(n); }
    *owning() { yield* Store.own(this); return yield* this.run(); }
    *sharing() { shared(this); return yield* this.run(); }
  }
  const o = { *once() { return yield* pure(1); }, *twice(made) { return [yield* made, yield* made]; } };
  const all = (m) => run(runNonDetAll(runStore(m)));`;

/** The warnings for a program, which must give the same result without them. */
function warningsFor(text) {
  let result;
  const printed = warningsOf(() => (result = programWithMarks(DECLARATIONS + text, { warnings: true })));
  expect(result).to.eql(programWithMarks(DECLARATIONS + text));
  return printed;
}

const inSearch = (statements) => `return all(gen(function* () { ${statements} }));`;

describe("the warning about sharing, for an object that a frame was given", () => {
  const HERE = "the object that is made here";
  const changed = [
    [inSearch("yield* step(new M());"), HERE],
    [inSearch("return yield* inOneLine({ path: [] });"), HERE],
    [inSearch("const m = new M(); return yield* step(m);"), "m"],
    [inSearch("const m = new M(); try { return yield* step(m); } finally {}"), "m"],
    [
      inSearch(
        "const make = fn(function* () { return new M(); }); const m = yield* make(); return yield* step(m);",
      ),
      "m",
    ],
    [inSearch("return yield* new Executor(new M()).onState();"), HERE],
    [inSearch("const e = new Executor(); yield* e.run();"), "e"],
    ["return all(gen(() => new Executor().run()));", "this"],
    ["const e = new Executor(); return all(gen(() => e.run()));", "this"],
  ];
  for (const [text, name] of changed)
    it(`is given once: ${text}`, () => {
      const printed = warningsFor(text);
      expect(printed).to.have.length(1);
      expect(printed[0]).to.include(`did to ${name}:`).and.to.include("Store.own");
    });

  const correct = [
    inSearch("yield* step(shared(new M()));"),
    inSearch("yield* step(yield* Store.own(new M()));"),
    inSearch("yield* pick; yield* fn(function* (m) { m.path.push(1); yield* pick; return m; })(new M());"),
    `const collect = fn(function* (m) { return yield* runNonDetAll(step(m)); });
     return run(gen(function* () { return yield* collect(new M()); }));`,
    ...["read", "owning", "sharing"].map((method) => `return all(gen(() => new Executor().${method}()));`),
  ];
  for (const text of correct) it(`is not given: ${text}`, () => expect(warningsFor(text)).to.eql([]));

  it("leaves a tail call as it is", () => {
    const text = `const loop = fn(function* (n, xs) { return n === 0 ? yield* pick : yield* loop(n - 1, [n]); });
      return run(runNonDetAll(loop(5000, [])), { maxDepth: 100 });`;
    expect(warningsFor(text)).to.eql([]);
  });
});

describe("the warning about a generator object that is run twice", () => {
  const twice = [
    "const made = o.NAME(); yield* made; return yield* made;",
    "return yield* o.twice(o.NAME());",
    "const made = o.NAME(); yield* made; yield* pick; return yield* made;",
  ];
  twice.forEach((statements, index) =>
    it(`is given: ${statements}`, () => {
      const text = `o.NAME = function* NAME() { return yield* pure(1); }; ${inSearch(statements)}`;
      expect(warningsFor(text.replaceAll("NAME", `twice${index}`)).join()).to.include(
        `twice${index} to yield* twice`,
      );
    }),
  );

  it("is not given if each branch runs it once", () => {
    expect(
      warningsFor(inSearch("const made = o.once(); yield* pick; yield* pick; return yield* made;")),
    ).to.eql([]);
  });
});
