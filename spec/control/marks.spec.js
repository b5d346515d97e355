import { expect } from "chai";
import * as vm from "eff-vm";
import { all, runConcurrent, simulate, yieldNow } from "eff-vm/concurrent";
import * as operators from "eff-vm/control";
import { framesOf, trace } from "eff-vm/trace";
import { compileAll, compiled, evaluate, native, withImports } from "../compiler/load.js";

const { ArgumentError, effect, ensure, interpret, lazy, peek, perform, plain, pure, run, tryCatch } = vm;
const { callCC, control, dynamicWind, markKey, newPrompt, reset, shift, shift0 } = operators;
const { continuationMarks, firstContinuationMark, withContinuationMark } = operators;

const p = newPrompt();
const mark = (value, body) => withContinuationMark("k", value, body);
const marks = continuationMarks("k");
const notInTail = (m) => m.map((x) => x);
const then = (first, second) => first.flatMap(() => second);
const both = marks.flatMap((k) => continuationMarks("j").map((j) => [k, j]));

function traced(program) {
  const events = trace(program);
  for (let next = events.next(); ; next = events.next()) if (next.done) return next.value.value;
}

describe("continuation marks give what they give in Racket 8.7", () => {
  const resumingUnder3 = (operator, wrap) =>
    mark(
      1,
      reset(
        p,
        mark(
          2,
          then(
            operator(p, (k) => mark(3, wrap(k()))),
            marks,
          ),
        ),
      ),
    );
  const cases = {
    "in tail position": [mark(1, mark(2, marks)), [2]],
    "under a call": [mark(1, notInTail(mark(2, marks))), [2, 1]],
    "with two keys": [mark(1, withContinuationMark("j", 2, mark(3, both))), [[3], [2]]],
    "through a reset": [mark(1, reset(p, mark(2, marks))), [2, 1]],
    "after a capture": [
      mark(
        1,
        reset(
          p,
          mark(
            2,
            shift0(p, () => marks),
          ),
        ),
      ),
      [1],
    ],
    "in the body of shift0": [
      mark(
        1,
        reset(
          p,
          mark(
            2,
            shift0(p, () => mark(3, marks)),
          ),
        ),
      ),
      [3],
    ],
    "in the body of shift": [
      mark(
        1,
        reset(
          p,
          mark(
            2,
            shift(p, () => mark(3, marks)),
          ),
        ),
      ),
      [3, 1],
    ],
    "after the k of shift": [resumingUnder3(shift, (m) => m), [2, 3, 1]],
    "after a tail call of the k of control": [resumingUnder3(control, (m) => m), [2, 1]],
    "after another call of the k of control": [resumingUnder3(control, notInTail), [2, 3, 1]],
    "when control's k joins a frame with another key": [
      reset(
        p,
        mark(
          2,
          then(
            control(p, (k) => withContinuationMark("j", 3, k())),
            both,
          ),
        ),
      ),
      [[2], [3]],
    ],
    "when a resumption replaces the resumer's mark": [
      reset(
        p,
        then(
          control(p, (k) => mark(3, k())),
          mark(4, marks),
        ),
      ),
      [4],
    ],
    "in the body of callCC": [
      reset(
        p,
        mark(
          1,
          callCC(p, () => mark(2, marks)),
        ),
      ),
      [2],
    ],
    "in the body of dynamicWind": [mark(1, dynamicWind(pure(), mark(2, marks), pure())), [2, 1]],
  };
  for (const [name, [program, expected]] of Object.entries(cases))
    it(name, () => expect([run(program), traced(program)]).to.eql([expected, expected]));
});

describe("continuation marks", () => {
  it("are none where none were set, and are gone once the body has ended", () => {
    expect(run(then(mark(1, pure()), marks))).to.eql([]);
    expect(run(firstContinuationMark("k"))).to.equal(undefined);
    const thrown = mark(
      2,
      lazy(() => JSON.parse("?")),
    );
    expect(
      run(
        mark(
          1,
          tryCatch(thrown, () => marks),
        ),
      ),
    ).to.eql([1]);
  });

  it("may hold undefined, which hides an outer value", () =>
    expect(run(mark(1, notInTail(mark(undefined, firstContinuationMark("k")))))).to.equal(undefined));

  it("compare keys as a Map does", () => {
    const find = (set, get) => run(withContinuationMark(set, "found", continuationMarks(get))).length;
    expect([find(NaN, NaN), find(0, -0), find(1, "1"), find(markKey("K"), markKey("K"))]).to.eql([
      1, 1, 0, 0,
    ]);
  });

  it("of the send site are seen by a clause, and by a plain function", () => {
    const Ask = effect("Ask", ["ask"]);
    const asking = (m) => run(mark(1, interpret(Ask, mark(2, m), { ask: () => mark(3, marks) })));
    expect(asking(Ask.ask())).to.eql([3, 2, 1]);
    expect(asking(plain([Ask], () => perform(Ask.ask())))).to.eql([3, 2, 1]);
  });

  it("around a finalizer or a wind are what its actions see", () => {
    const seen = [];
    const look = marks.flatMap((values) =>
      firstContinuationMark("k").map((first) => seen.push([first, values])),
    );
    const inside = mark(
      2,
      notInTail(
        mark(
          3,
          shift(p, (k) => mark(4, k())),
        ),
      ),
    );
    run(reset(p, mark(1, dynamicWind(look, inside, look))));
    run(reset(p, mark(1, ensure(mark(2, operators.abort(p, 0)), look))));
    const [outside, resumed] = [
      [1, [1]],
      [1, [1, 4]],
    ];
    expect(seen).to.eql([outside, outside, resumed, resumed, outside]);
  });

  it("belong to the fiber, which also sees those around its scope", async () => {
    const fiber = (value) => mark(value, then(yieldNow(), marks));
    const program = mark(0, all([fiber(1), fiber(2)]));
    expect(await runConcurrent(program)).to.eql([
      [1, 0],
      [2, 0],
    ]);
    expect(simulate(program)).to.eql([
      [1, 0],
      [2, 0],
    ]);
  });

  it("of a k are its own alone, and a peek sees them over the peeker's", () => {
    const k = run(mark(1, reset(p, mark(2, notInTail(mark(3, shift(p, pure)))))));
    const looks = [continuationMarks("k", k), firstContinuationMark("k", k), peek(k, marks)];
    expect(looks.map((look) => run(mark(4, look)))).to.eql([[3, 2], 3, [3, 2, 4]]);
  });

  it("are not listed as frames", () => {
    const k = run(reset(p, mark(1, notInTail(mark(2, shift(p, pure))))));
    expect(framesOf(k).map(({ name }) => name)).to.eql(["map", "Prompt"]);
  });

  it("refuse bad arguments", () => {
    for (const read of [continuationMarks, firstContinuationMark])
      for (const k of [undefined, null, () => expect.fail("it was called")])
        expect(() => read("k", k)).to.throw(ArgumentError, "a continuation");
    expect(() => mark(1, 2)).to.throw("The body of withContinuationMark");
    expect(() => markKey()).to.throw(ArgumentError, "a string");
  });
});

describe("a loop of continuation marks", () => {
  const inLittleSpace = (m) => run(m, { maxDepth: 50 });
  const globals = { ...operators, mark, marks, pure };
  const loopOf = (start) => `const loop = fn(function* (n) {
    ${start}
    return yield* mark(n, n === 0 ? marks : loop(n - 1));
  }); return loop;`;

  it("takes no space", () => {
    const loop = (n) => mark(n, withContinuationMark("j", -n, n === 1 ? both : lazy(() => loop(n - 1))));
    expect(inLittleSpace(loop(20_000))).to.eql([[1], [-1]]);
  });

  const starts = {
    "plain variables": "",
    boxes: "let x = 0; const add = () => x++; yield* pure(add); add();",
  };
  for (const [name, start] of Object.entries(starts))
    for (const options of [{}, { warnings: true }, { debug: true }])
      it(`takes no space in a function with ${name}, compiled with ${JSON.stringify(options)}`, () => {
        const loop = evaluate(compileAll(withImports(loopOf(start)), "loop.js", options), globals);
        expect(inLittleSpace(mark("outer", loop(5000)))).to.eql([0]);
      });

  it("keeps each mark in a native generator, or inside a try or a for…of", () => {
    expect(run(native(loopOf(""), globals)(2))).to.eql([0, 1, 2]);
    for (const around of ["try { RETURN } finally { n++; }", "for (const x of [0]) RETURN"]) {
      const text = loopOf("").replace(/return yield.*/, (line) => around.replace("RETURN", line));
      expect(run(compiled(text, globals)(2)), around).to.eql([0, 1, 2]);
    }
  });

  it("finds the first mark at every level of a deep recursion", () => {
    const Other = effect("Other", []);
    for (const wrap of [(m) => m, (m) => interpret(Other, m, {})]) {
      const count = (n) =>
        firstContinuationMark("k").flatMap((one) =>
          n === 0 ? pure(0) : wrap(count(n - 1)).map((sum) => sum + one),
        );
      expect(run(mark(1, count(50_000)))).to.equal(50_000);
    }
  });
});
