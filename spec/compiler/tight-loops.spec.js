// The second copy of a short loop of operations. spec/model/compiled.spec.js checks its meaning at random.
import { assert } from "chai";
import { effect, handle, interpret, NonDet, pure, run, runNonDetAll } from "eff-vm";
import { compile } from "eff-vm/compiler";
import { trace } from "eff-vm/trace";
import { evaluate } from "./load.js";

const HEAD =
  '"use strict"; const { effect, fn, gen, handle, interpret, NonDet, pure, run } = require("eff-vm");';

const scriptOf = (statements) => `${HEAD} const E = effect("E", ["op"]);
const body = gen(function* () {
${statements}
});
return { E, body };`;

const codeOf = (statements, options) =>
  compile(scriptOf(statements), { filename: "sample.js", ...options }).code;
const hasCopy = (statements, options) => /\btight\$/.test(codeOf(statements, options));

/** Only a clause that the compiler has seen gives a site a route to keep. */
const answering = evaluate(
  compile(`${HEAD} return (E, body, answer) => interpret(E, body, { op: (x) => answer(x) });`, {
    filename: "handler.js",
  }).code,
);

/** Runs the body compiled, with its clause's `answer` given the argument and the effect. */
function resultOf(statements, answer = (x) => pure(x), globals = {}) {
  assert.isTrue(hasCopy(statements));
  const { E, body } = evaluate(codeOf(statements), globals);
  return run(runNonDetAll(answering(E, body, (x) => answer(x, E))));
}

describe("a short loop of operations", () => {
  const PAIRS = `let seen = "";
    for (let i = 0; i < 4; i++) seen += (yield* E.op(2 * i)) + "," + (yield* E.op(2 * i + 1)) + " ";
    return seen;`;

  it("runs in its copy from the second turn", () => {
    const code = codeOf("for (let i = 0; i < 4; i++) yield* E.op(i);").replace(
      /tight\$\d+: \{ for \(.*?\{/,
      "$& inCopy.push(i);",
    );
    const inCopy = [];
    const { E, body } = evaluate(code, { inCopy });
    run(answering(E, body, pure));
    assert.deepEqual(inCopy, [1, 2, 3, 4]);
  });

  for (const at of [2, 3, 4, 5]) {
    const all = (change) => [0, 2, 4, 6].map((n) => `${change(n)},${change(n + 1)} `).join("");

    it(`goes on in each branch from a capture at send ${at}`, () => {
      const results = resultOf(PAIRS, (x) => (x === at ? NonDet.choose(["a", "b"]) : pure(x)));
      assert.deepEqual(results, [all((x) => (x === at ? "a" : x)), all((x) => (x === at ? "b" : x))]);
    });

    it(`calls a method that send ${at} has put in the operation's place, with its this`, () => {
      const results = resultOf(PAIRS, (x, E) => {
        const { op } = E;
        if (x === at)
          E.op = function (y) {
            this.op = op;
            return pure(-y);
          };
        return pure(x);
      });
      assert.deepEqual(results, [all((x) => (x === at + 1 ? -x : x))]);
    });
  }

  it("takes the route of another operation that has been put there", () => {
    const Other = effect("Other", ["op"]);
    const { E, body } = evaluate(codeOf(PAIRS));
    const inner = answering(E, body, (x) => (x === 2 && (E.op = Other.op), pure(x)));
    assert.equal(run(answering(Other, inner, (x) => pure(-x))), "0,1 2,-3 -4,-5 -6,-7 ");
  });

  it("is resumed from a capture in a callee that has changed", () => {
    const Pause = effect("Pause", ["op"]);
    const { E, body } = evaluate(codeOf(PAIRS));
    const inner = answering(E, body, (x) => (x === 4 && (E.op = (y) => Pause.op(y)), pure(x)));
    const paused = handle(Pause, inner, { op: (h, x) => h.control((k) => k(-x)) });
    assert.equal(run(paused), "0,1 2,3 4,-5 -6,-7 ");
  });

  it("says so when the operation has been taken away", () => {
    const remove = (x, E) => (x === 2 && delete E.op, pure(x));
    assert.throws(() => resultOf(PAIRS, remove), TypeError, "E.op is not a function");
  });

  it("takes a symbol for an answer", () => {
    const symbol = Symbol("answer");
    const statements = `let list = [];
      for (let i = 0; i < 5; i++) list = [...list, yield* E.op(i)];
      return list;`;
    assert.deepEqual(
      resultOf(statements, (x) => pure(x % 2 ? symbol : x)),
      [[0, symbol, 2, symbol, 4]],
    );
  });

  const jumps = {
    break: "0 1 | 0 1 | ",
    continue: "0 1 3 | 0 1 3 | ",
    "continue inner": "0 1 3 | 0 1 3 | ",
    "break inner": "0 1 | 0 1 | ",
    "continue outer": "0 1 0 1 ",
    "break outer": "0 1 ",
    "return seen": "0 1 ",
  };
  for (const [jump, expected] of Object.entries(jumps)) {
    it(`keeps the meaning of ${jump}`, () => {
      const statements = `let seen = "";
        outer: for (let round = 0; round < 2; round++) {
          inner: for (let i = 0; i < 4; i++) {
            // The copy is on one line, which this comment must not end.
            const x = yield* E.op(i); // Nor this.
            if (x === 2) ${jump};
            seen += x + " ";
          }
          seen += "| ";
        }
        return seen;`;
      assert.deepEqual(resultOf(statements), [expected]);
    });
  }

  it("runs a do…while at least once, and tests after each turn", () => {
    const statements = "let i = 0, sum = 0; do sum += yield* E.op(i); while (++i < 5); return [i, sum];";
    assert.deepEqual(resultOf(statements), [[5, 10]]);
  });

  it("names the site in the trail of an error, and no site for one of its own", () => {
    const stackOf = (statements, answer) => {
      try {
        resultOf(statements, answer);
      } catch (error) {
        return error.stack;
      }
    };
    const failAtFive = (x) => (x === 5 ? assert.fail() : pure(x));
    const twoLines = "for (let i = 0; ; i += 2) {\nyield* E.op(i);\nyield* E.op(i + 1);\n}";
    assert.include(stackOf(twoLines, failAtFive), "through body (sample.js:5:1)");
    assert.match(stackOf("for (let i = 0; ; i++) if ((yield* E.op(i)) === 3) null.x;"), /through body\n/);
  });

  it("is traced as the loop alone is", () => {
    const eventsFor = (options) => {
      const { E, body } = evaluate(codeOf(PAIRS, options));
      return trace(interpret(E, body, { op: pure })).events;
    };
    assert.deepEqual(eventsFor(), eventsFor({ runtime: "eff-vm/runtime/v1" }));
  });

  const uncopied = {
    "a closure": "for (let i = 0; i < 4; i++) yield* E.op(() => 1);",
    "a tagged template, whose strings belong to one place": "for (;;) yield* E.op(String.raw`a`);",
    "a site under a condition": "for (let i = 0; i < 4; i++) if (i) yield* E.op(i);",
    "a site in a try": "try { for (;;) yield* E.op(1); } finally { done(); }",
    "four sites": `for (;;) { ${"yield* E.op(1); ".repeat(4)} }`,
    "a method of a variable of its own": "for (let o = first; ; ) o = yield* o.next();",
  };
  for (const [what, statements] of Object.entries(uncopied))
    it(`has no copy with ${what}`, () => assert.isFalse(hasCopy(statements)));

  it("has no copy under coverage, which would count it as missed", () => {
    assert.isFalse(hasCopy(PAIRS, { coverage: true }));
  });
});
