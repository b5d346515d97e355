import { expect } from "chai";
import { gen, handle, handleWith, pure, run } from "eff-vm";
import { framesOf } from "eff-vm/trace";
import { compileAll, evaluate, native, withImports } from "../compiler/load.js";
import { answering, Ask, captured, Op } from "../support/programs.js";

const load = (text, options, more) =>
  evaluate(compileAll(withImports(text), "sample.js", options), { handleWith, pure, Op, ...more });

const outline = (k) => framesOf(k).map(({ kind, name }) => `${kind} ${name}`);
const variablesIn = (k) =>
  framesOf(k).flatMap(({ kind, variables }) => (kind === "compiled" ? [variables] : []));

/** The variables of the innermost call at each pause. */
function atEachPause(body) {
  const seen = [];
  for (let k = run(captured(body)); typeof k === "function"; k = run(k(1))) seen.push(variablesIn(k)[0]);
  return seen;
}

describe("framesOf, with each setting of the compiler", () => {
  const NESTED = `const inner = fn(function* inner(a) { const early = a + 1; const b = early * 2;
    return (yield* Op.op()) + a + b; });
    return fn(function* outer(c) { return [yield* handleWith(Ask, "kept", inner(c + 1), { ask: pure }), c]; });`;

  it("gives functions, places, variables and prompts, innermost first", () => {
    const position = (line, column) => ({ file: "sample.js", line, column });
    const k = run(captured(load(NESTED, {}, { Ask })(1)));
    expect(framesOf(k)).to.deep.equal([
      { kind: "compiled", name: "inner", position: position(3, 13), variables: { a: 2, b: 6 } },
      { kind: "prompt", name: "Ask", value: "kept" },
      { kind: "compiled", name: "outer", position: position(4, 44), variables: { c: 1 } },
      { kind: "prompt", name: "Op" },
    ]);
    expect(run(k(10))).to.deep.equal([18, 1]);
  });

  it("has the dropped variables under debug, and none without positions", () => {
    const paused = (options) => run(captured(load(NESTED, options, { Ask })(1)));
    expect(variablesIn(paused({ debug: true }))[0]).to.deep.equal({ a: 2, early: 3, b: 6 });
    expect(variablesIn(paused({ runtime: "eff-vm/runtime/v1" }))[0]).to.deep.equal({ a: 2, b: 6 });
    expect(framesOf(paused({ positions: false }))[0]).to.deep.equal({
      kind: "step",
      name: "inner",
      variables: {},
    });
  });

  it("names native generators, and leaves them unspent", () => {
    const k = run(captured(native(NESTED)(1)));
    expect(outline(k)).to.deep.equal(["native inner", "prompt Ask", "native outer", "prompt Op"]);
    expect(run(k(10))).to.deep.equal([18, 1]);
  });

  it("gives frozen data", () => {
    const frames = framesOf(run(captured(load(NESTED, {}, { Ask })(1))));
    for (const part of [frames, ...frames, frames[0].variables, frames[0].position])
      expect(part).to.be.frozen;
  });

  it("runs no getter and no trap", () => {
    const touched = [];
    const trapped = new Proxy({}, new Proxy({}, { get: (_, trap) => void touched.push(trap) }));
    const body = native("return function* () { yield* Op.op(); };");
    const inner = gen(body);
    const holding = load("return fn(function* (held, m) { yield* m; return held; });");
    const k = run(captured(handleWith(Ask, trapped, holding(trapped, inner), { ask: pure })));
    Object.defineProperty(body, "name", { get: () => touched.push("name") });
    touched.length = 0;
    const frames = framesOf(k);
    expect(touched).to.deep.equal([]);
    expect(frames[1].variables.held === trapped && frames[2].value === trapped).to.equal(true);
  });

  for (const debug of [false, true]) {
    describe(debug ? "of code for a debugger" : "of ordinary code", () => {
      const body = (statements) => load(`return gen(function* () { ${statements} });`, { debug });

      it("has the variable that a name means at each place, once it has a value", () => {
        const pauses = atEachPause(
          body(`const x = "outer";
          for (let i = 0; i < 2; i++) { yield* Op.op(); const y = i * 10; yield* Op.op(); (() => y + i)(); }
          { yield* Op.op(); const x = "inner"; yield* Op.op(); x.length; }
          const last = yield* Op.op();
          return x + last;`),
        );
        const x = "outer";
        expect(pauses).to.deep.equal([
          { x, i: 0 },
          { x, i: 0, y: 0 },
          { x, i: 1 },
          { x, i: 1, y: 10 },
          {},
          { x: "inner" },
          { x },
        ]);
      });

      it("has nothing stale from a case that was skipped", () => {
        const pauses = atEachPause(
          body(`for (let i = 0; i < 2; i++) switch (i) {
            case 0: const z = 5; yield* Op.op(); z.toFixed(); break;
            case 1: yield* Op.op(); }`),
        );
        expect(pauses).to.deep.equal([{ i: 0, z: 5 }, { i: 1 }]);
      });

      it("has the receiver, and a variable called __proto__", () => {
        const method = load(
          "return fn(function* (__proto__) { yield* Op.op(); return [this, __proto__]; });",
          { debug },
        );
        const [variables] = variablesIn(run(captured(method.call("self", 4))));
        expect(Object.entries(variables)).to.deep.equal([
          ["this", "self"],
          ["__proto__", 4],
        ]);
      });

      it("sees what a closure changes while the call waits", () => {
        const paused = handle(Op, body("let n = 0; yield* Op.op(() => n++); return n;"), {
          op: (h, bump) => h.control((k) => pure({ k, bump })),
        });
        const { k, bump } = run(paused);
        bump();
        expect(variablesIn(k)).to.deep.equal([{ n: 1 }]);
      });

      // Each pause is answered with a command. The command 0 ends all calls, and each then reports its variable.
      const BRANCHING = `const call = fn(function* (depth, bumpCaller, report) {
        let n = depth * 1000;
        const bump = (by) => { n += by; };
        for (;;) {
          const command = yield* Op.op(bump);
          if (command === 0) { report(n); return true; }
          if (command === 1 && depth > 0) return false;
          if (command === 2 && (yield* call(depth + 1, bump, report))) { report(n); return true; }
          if (command === 3 && (yield* wrap(call(depth + 1, bump, report)))) { report(n); return true; }
          if (command === 4) bumpCaller(100);
          if (command > 4) bump(command);
        }
      }); return call;`;

      it("has the values that a resumption finds in boxes, in random trees of branches", () => {
        const call = load(BRANCHING, { debug }, { wrap: (m) => answering(0, m) });
        for (let seed = 1; seed <= 60; seed++) {
          let state = seed;
          const random = (below) => (state = (state * 48271) % 2147483647) % below;
          const reported = [];
          const start = call(
            0,
            () => {},
            (n) => reported.push(n),
          );
          const pauses = [run(handle(Op, start, { op: (h, bump) => h.control((k) => pure({ k, bump })) }))];
          for (let step = 0; step < 80; step++) {
            const { k, bump } = random(2) ? pauses.at(-1) : pauses[random(pauses.length)];
            const action = random(8);
            if (action === 0) bump(7);
            else if (action > 2) pauses.push(run(k(1 + random(6))));
            else {
              const listed = variablesIn(k).map(({ n }) => n);
              reported.length = 0;
              run(k(0));
              expect(listed, `seed ${seed}, step ${step}`).to.deep.equal(reported);
            }
          }
        }
      });

      it("leaves the boxes of the running branch alone", () => {
        const looking = body(
          "let n = 0; const set = (to) => (n = to); const look = yield* Op.op(); set(5); return [look(), n];",
        );
        const k = run(captured(looking));
        expect(run(k(() => variablesIn(k)[0].n))).to.deep.equal([0, 5]);
      });
    });
  }

  it("lists 100,000 frames with boxes, after another branch has changed them all", function () {
    this.timeout(60_000);
    const deep = load(`const deep = fn(function* deep(left) {
      let n = left; const clear = () => { n = 0; };
      yield* (left === 1 ? Op.op() : deep(left - 1));
      clear(); return n; }); return deep;`);
    const k = run(captured(deep(100_000)));
    run(k());
    const listed = variablesIn(k);
    expect(listed).to.have.length(100_000);
    expect(listed.every(({ n }, index) => n === index + 1)).to.equal(true);
  });
});
