// A control's body that cannot resume twice may run before its capture, once resumptions have nested deeply enough.
// Each program is compared with itself compiled for v1, which always captures first.
import { assert } from "chai";
import { DepthLimitError, run } from "eff-vm";
import { compile } from "eff-vm/compiler";
import { trace } from "eff-vm/trace";
import { evaluate } from "./load.js";

const SENDS = 600;
const HEAD = `"use strict";
  const { effect, ensure, fn, gen, handle, handleWith, interpret, lazy, NonDet, pure, runNonDetAll, tryCatch } = require("eff-vm");
  const E = effect("E", ["op", "stop"]), Outer = effect("Outer", ["ask", "quit"]);
  const log = [], note = (x) => (log.push(x), x);`;

const codeOf = (text, runtime) => compile(`${HEAD}\n${text}`, { filename: "sample.js", runtime }).code;
const isTakenForOnce = (text) => codeOf(text).match(/\$control(Step)?Once\(/g)?.length === 2;

/** `last` is what the sender does after its loop. `body` serves the sends for which `when` holds. */
const program = (body, { last = "", sends = SENDS, when = "true" } = {}) => `
  const sending = gen(function* () {
    let sum = 0;
    try {
      for (let i = 0; i < ${sends}; i++) sum += yield* E.op(i);
      ${last}
    } catch (error) {
      note("the sender caught " + error);
      throw error;
    } finally {
      note("the sender left");
    }
    return sum;
  });
  const handled = handleWith(E, 0, sending.map(note), (sum, kept) => pure(note(sum + kept)), {
    op: (h, i) => h.get().flatMap((kept) => h.set(kept + 1).flatMap(() => ${when} ? h.control(${body}) : h.control((k) => k(i)))),
    stop: (h) => h.abort(-1),
  });
  const outer = handle(Outer, handled.map((result) => note(result)), { ask: () => pure(3), quit: (h) => h.abort("quit") });
  return runNonDetAll(tryCatch(outer, (error) => pure("caught " + error))).map((results) => ({ results, log }));`;

const LATE = "i === 500";
const generator = (statements) => `fn(function* (k) { ${statements} })`;

describe("a control's body that resumes once", () => {
  const bodies = {
    "only resumes": "(k) => k(i)",
    "maps the result": "(k) => k(note(i)).map((rest) => note((rest * 31 + i) % 1009))",
    "goes on with an effect": "(k) => k(i).flatMap((rest) => Outer.ask().map((n) => note(rest + n)))",
    "throws in the argument": `(k) => k(${LATE} ? null.x : i).map(note)`,
    "resumes in a tail call": generator("return yield* k(i);"),
    "uses the result": generator("return note((i + 31 * (yield* k(i))) % 1009);"),
    "returns without resuming": generator(`if (${LATE}) return -2; return note(1 + (yield* k(i)));`),
    "throws before resuming": generator(`if (${LATE}) throw "early"; return note(1 + (yield* k(i)));`),
    "aborts before resuming": generator(`if (${LATE}) yield* Outer.quit(); return note(1 + (yield* k(i)));`),
    "asks before resuming": generator("return note(1 + (yield* k(yield* Outer.ask())));"),
    "is itself resumed twice first": generator(
      `const n = ${LATE} ? yield* NonDet.choose([1, 2]) : 0; return note(n + (yield* k(n)));`,
    ),
    "first suspends under a handler of its own": generator(
      `if (${LATE}) { let m = pure(); for (let n = 0; n < 999; n++) m = interpret(Outer, m.map(note), { ask: pure, quit: pure }); yield* m; }
       return note(1 + (yield* k(i)));`,
    ),
    "ends in a handler of its own, and suspends there": generator(
      `if (${LATE}) return yield* interpret(Outer, NonDet.choose([1, 2]).map(note).map(note), { ask: pure, quit: pure });
       return yield* k(i);`,
    ),
    "drops the resumption that it has made": `(k) => { const m = k(i); if (${LATE}) return Outer.ask(); return m.map(note); }`,
    "is resumed twice between making and running the resumption": generator(
      `const m = k(i).map(note), n = ${LATE} ? yield* NonDet.choose([1, 2]) : 0; return n + (yield* m);`,
    ),
    "has a catch and a finally": generator(
      `try { return 1 + (yield* k(i)); } catch (error) { if (i !== 500) throw error; return 0; } finally { note(i); }`,
    ),
    "has a variable in a box": generator(
      "let n = 0; const bump = () => n++; bump(); return note(bump() + (yield* k(n)));",
    ),
  };
  const endings = [
    "",
    'throw "late";',
    "yield* E.stop();",
    "yield* Outer.quit();",
    "sum += yield* E.op(yield* NonDet.choose([1, 2]));",
  ];

  for (const [name, body] of Object.entries(bodies)) {
    it(`means the same if it ${name}`, () => {
      for (const text of endings.flatMap((last) => [
        program(body, { last }),
        program(body, { last, when: LATE }),
      ])) {
        assert.isTrue(isTakenForOnce(text));
        assert.deepEqual(run(evaluate(codeOf(text))), run(evaluate(codeOf(text, "eff-vm/runtime/v1"))), text);
      }
    });
  }

  const others = [
    "(k) => k(1).flatMap(k)",
    "(k) => twice(k(1))",
    "(k) => k(1).pipe(twice)",
    '(k) => k(1).flatMap(() => eval("k")(2))',
    generator("return (yield* k(1)) + (yield* k(2));"),
    generator("let n = 0; while (n < 2) n += yield* k(1); return n;"),
    generator("for (let n = 0; yield* k(n); n++);"),
  ];
  it("is not taken for one that might resume again", () => {
    assert.deepEqual(
      others.filter((body) => isTakenForOnce(program(body))),
      [],
    );
    assert.notInclude(codeOf("handle(E, pure(), { op: (h) => h.control0((k) => k(1)) });"), "Once(");
  });

  it("runs on top of the sender, which has not been taken off the stack", () => {
    const sees = "(k) => k(note(/sending/.test(new Error().stack)))";
    const { log } = run(evaluate(codeOf(program(sees))));
    assert.deepEqual([log[0], log[SENDS - 1]], [false, true]);
  });

  it("takes the sender off now and then, so that its old frame does not keep what a for…of has read", () => {
    const sees = "(k) => k(note(/sending/.test(new Error().stack)))";
    const { log } = run(evaluate(codeOf(program(sees, { sends: 6000 }))));
    assert.include(log.slice(1000, 6000), false);
  });

  it("still counts towards the depth limit, unless it is a tail call", () => {
    const looping = (body) =>
      evaluate(
        codeOf(
          `return handle(E, gen(function* () { for (let i = 0; i < 50_000; i++) yield* E.op(); return 1; }), { op: (h) => h.control(${body}), stop: pure });`,
        ),
      );
    assert.throws(() => run(looping("(k) => k().map((n) => n)"), { maxDepth: 10_000 }), DepthLimitError);
    assert.equal(run(looping("(k) => k()"), { maxDepth: 10_000 }), 1);
  });

  it("shows every capture in a trace", () => {
    const events = [...trace(evaluate(codeOf(program("(k) => k(i).map(note)", { sends: 200 }))))];
    assert.lengthOf(
      events.filter(({ kind }) => kind === "capture"),
      200,
    );
  });
});
