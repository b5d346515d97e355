// Each shortcut runs where it should, and leaves the rest to the general path. That they mean the same is for spec/model/.
import { expect } from "chai";
import { coroutine, forEach, onCapture, run, toIterator } from "eff-vm";
import { compiled, native } from "../compiler/load.js";
import { counting } from "./counting.js";

/** Checks the result of the computation that `text` returns, and how often the machine called each function in `counts`. */
function expectRun(load, text, expected, counts) {
  const m = load(text);
  const { result, calls } = counting(() => run(m));
  expect(result).to.eql(expected);
  expect(Object.fromEntries(Object.keys(counts).map((name) => [name, calls(name)]))).to.eql(counts);
}

/** Only what a file takes from the package by name is known to the compiler. */
const knowing = (text) => compiled(`{ const { handle, interpret, pure } = require("eff-vm");\n${text} }`);

const TEN_SENDS = `const ten = gen(function* () {
  let sum = 0;
  for (let i = 0; i < 10; i++) sum += yield* Op.op(i);
  return sum;
});`;

const servedBy = (clause) => `${TEN_SENDS} return handle(Op, ten, { op: ${clause} });`;

describe("the shortcut", () => {
  it("of chained binds runs a long chain without a suspension", () => {
    const text = "const from = (n) => (n === 0 ? pure(0) : pure(n - 1).flatMap(from)); return from(5000);";
    expectRun(native, text, 0, { chainStep: 1, suspend: 1 });
  });

  it("of yielding in place resumes a native generator only after a capture", () => {
    expectRun(native, servedBy("(h, i) => pure(i)"), 45, { answerInPlace: 10, resumeGenerator: 0 });
    expectRun(native, servedBy("(h, i) => h.control((k) => k(i))"), 45, { resumeGenerator: 10 });
  });

  it("of sends by arity makes an array only for more than two arguments", () => {
    const text = `return interpret(Op, seq(Op.op(), Op.op(1), Op.op(1, 2), Op.op(1, 2, 3)), { op: (...args) => pure(args) });`;
    expectRun(native, text, [1, 2, 3], { sendNothing: 1, sendOne: 1, sendTwo: 1, sendMany: 1 });
  });

  describe("of kinds of clause", () => {
    it("gives no mark to one that answers, aborts or captures", () => {
      expectRun(native, servedBy("(h, i) => pure(i)"), 45, { generalClause: 0 });
      expectRun(native, servedBy("(h, i) => h.set(i)"), NaN, { generalClause: 0, setStep: 0 });
      expectRun(native, servedBy("(h) => h.abort(1)"), 1, { generalClause: 0, abortStep: 0 });
      expectRun(native, servedBy("(h, i) => h.control((k) => k(i))"), 45, {
        capturingClause: 10,
        generalClause: 0,
      });
    });

    it("gives none to a compiled one that scopes", () => {
      expectRun(knowing, servedBy("(h, i) => h.locally(pure(i))"), 45, { scopingClause: 10, locallyStep: 0 });
    });

    it("gives one to any other", () => {
      expectRun(native, servedBy("(h, i) => h.liftH(pure(i))"), 45, { generalClause: 10 });
    });
  });

  it("of reused marks makes one mark for a run of sends, and another after each capture", () => {
    expectRun(native, servedBy("(h, i) => h.liftH(pure(i))"), 45, { clauseMark: 10, newClauseMark: 1 });
    const capturing = servedBy("(h, i) => h.control((k) => k(i)).map((x) => x)");
    expectRun(native, capturing, 45, { newClauseMark: 10 });
  });

  describe("of clauses as steps", () => {
    const body = "{ return 1 + (yield* Op.op(i)); }";
    const under = (installer, clause) => `${TEN_SENDS}
      return interpret(Op, ${installer}(Op, ten, { op: ${clause} }), { op: (i) => pure(2 * i) });`;

    for (const [installer, clause] of [
      ["interpret", `(i) => gen(function* () ${body})`],
      ["interpret", `fn(function* (i) ${body})`],
      ["handle", `(h, i) => gen(function* () ${body})`],
      ["handle", `function (h, i) { return gen(function* () { yield* h.set(i); ${body} }); }`],
      ["handle", `fn(function* (h, i) ${body})`],
    ])
      it(`runs ${clause} under ${installer} with no send`, () => {
        expectRun(knowing, under(installer, clause), 100, { clauseStep: 10, sendOne: 0, generalClause: 10 });
      });

    for (const [why, clause] of [
      ["changes a parameter", `(i) => gen(function* () { i += 0; ${body} })`],
      ["hides a parameter", `(i, x = 0) => gen(function* () { var x; ${body} })`],
      ["declares a parameter again", `(i, x) => gen(function* () { let x; ${body} })`],
      ["has arguments of its own", `(i) => gen(function* () { if (arguments.length) return 0; ${body} })`],
      ["has a parameter of its own", `(i) => gen(function* (x) { if (x !== undefined) return 0; ${body} })`],
      ["has too many parameters", `(i, x, y, z) => gen(function* () ${body})`],
    ])
      it(`is not taken by a gen that ${why}`, () => {
        expectRun(knowing, under("interpret", clause), 100, { clauseStep: 0 });
      });
  });

  describe("of forwarding", () => {
    const chain = (clause) => `let m = Op.op(0);
      for (let i = 0; i < 20; i++) m = interpret(Op, m, { op: ${clause} });
      return interpret(Op, m, { op: (n) => pure(n) });`;

    for (const load of [native, knowing])
      it(`follows a chain of ${load === native ? "written" : "direct"} clauses in one loop`, () => {
        expectRun(load, chain("(n) => Op.op(n + 1)"), 20, { followChain: 1, sendOne: 1, generalClause: 0 });
      });

    it("is not taken by a clause that goes on afterwards", () => {
      expectRun(native, chain("(n) => Op.op(n).map((m) => m + 1)"), 20, {
        followChain: 0,
        generalClause: 20,
      });
    });
  });

  it("of direct calls and direct clauses makes no send and no h", () => {
    expectRun(knowing, servedBy("(h, i) => pure(i)"), 45, { promptFor: 1, sendOne: 0, runClause: 0 });
  });

  it("of direct clauses serves a send that is not compiled too", () => {
    const text = "return handle(Op, Op.op(1), { op: (h, i) => pure(i) });";
    expectRun(knowing, text, 1, { sendOne: 1, runClause: 0 });
    expectRun(native, text, 1, { sendOne: 1, runClause: 1 });
  });

  it("of loops in place saves no frame under the prompt", () => {
    const text =
      "return handle(Op, Op.op(), { op: (h) => h.control((k) => k(1).map((n) => n + 1)) }).map((n) => n + 1);";
    expectRun(native, text, 3, { resumeMap: 0, resumeStep: 0 });
  });

  it("of returning in place runs the frames of a resumption with no trampoline of their own", () => {
    // One trampoline is the run's, and one the handle's.
    expectRun(native, servedBy("(h, i) => h.control((k) => k(i))"), 45, { returnInPlace: 10, trampoline: 2 });
  });

  describe("of free aborts", () => {
    const aborting = (guarded) => `
      const down = fn(function* (n) { return n === 0 ? yield* Stop.stop("stopped") : 1 + (yield* down(n - 1)); });
      return stoppable(${guarded});`;

    it("saves no frame and takes no step on a clear way", () => {
      expectRun(compiled, aborting("down(20)"), "stopped", { Frame: 0, unwindStep: 0 });
    });

    it("leaves an abort that meets a finalizer to the kernel", () => {
      expectRun(compiled, aborting("ensure(down(20), pure())"), "stopped", { Frame: 1, unwindStep: 1 });
    });
  });

  it("of passing slices makes no k", () => {
    const clause =
      "(h, i) => h.control(fn(function* (k) { return (yield* k(i)) + (i === 9 ? yield* k(0) : 0); }))";
    expectRun(knowing, servedBy(clause), 81, { sliceBodyStep: 10, continuation: 0 });
  });

  it("of handing out runs no body", () => {
    const text =
      "return handle(Op, Op.op(1), { op: (h, i) => h.control((k) => pure({ i, k })) }).map(({ i }) => i);";
    expectRun(knowing, text, 1, { handOut: 1, controlBodyStep: 0 });
  });

  it("of pausing in place captures only what is watched", () => {
    const C = coroutine("C");
    const three = forEach([1, 2, 3], (i) => C.yield(i));
    for (const [body, captures] of [
      [three, 0],
      [onCapture(() => {}, three), 3],
    ]) {
      const { result, calls } = counting(() => [...toIterator(C, body)]);
      expect([result, calls("capture")]).to.eql([[1, 2, 3], captures]);
    }
  });

  for (const body of [
    "(k) => k(1).map((n) => n + 1)",
    "(k) => { return k(1).map((n) => n + 1); }",
    "fn(function* (k) { return (yield* k(1)) + 1; })",
  ])
    it(`of resuming once spares most captures of ${body}`, () => {
      const m =
        knowing(`const sends = gen(function* () { for (let i = 0; i < 2000; i++) yield* Op.op(); return 0; });
        return handle(Op, sends, { op: (h) => h.control(${body}) });`);
      const { result, calls } = counting(() => run(m));
      expect(result).to.equal(2000);
      expect(calls("capture")).to.be.below(500);
    });
});
