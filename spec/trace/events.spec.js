import { expect } from "chai";
import { effect, ensure, handle, handleWith, lazy, mask, pure, run, tryCatch } from "eff-vm";
import {
  explainEvent,
  formatMermaid,
  formatTrace,
  resumptionTree,
  showErrorChains,
  trace,
  traceRuns,
} from "eff-vm/trace";
import { compiled, native } from "../compiler/load.js";

const Ask = effect("Ask", ["ask"]);
const Log = effect("Log", ["log"]);
const asking = (ask, body = Ask.ask()) => handle(Ask, body, { ask });
const logging = (body) => handle(Log, body, { log: () => pure() });
const failing = (error) =>
  lazy(() => {
    throw error;
  });
const both = (h) => h.control((k) => k(1).flatMap((a) => k(2).map((b) => [a, b])));

const eventsOf = (body) => [...trace(body)];
const kindsOf = (body) =>
  eventsOf(body)
    .map(({ kind }) => kind)
    .join(" ");
const all = (kind, body) => eventsOf(body).filter((event) => event.kind === kind);
const marksOf = ({ segments }) =>
  segments.map(({ mark, prompt }) => (prompt ? `#${prompt}` : mark)).join(" ");
const framesOf = ({ segments }) => segments.flatMap(({ frames }) => frames);
const servedBy = ({ targets }) => Object.fromEntries(targets.map(({ effect, prompt }) => [effect, prompt]));

const guarded = ensure(Ask.ask(), pure());
const PROGRAMS = [
  [asking(() => pure(1)), "handle send return return return"],
  [asking((h) => h.abort(1), guarded), "handle send abort finalizer return"],
  [asking((h) => h.liftH(pure(1))), "handle send liftH return return return"],
  [asking((h) => h.locally(pure(1))), "handle send locally return return return"],
  [asking((h) => h.control(() => pure(1))), "handle send control capture return"],
  [asking((h) => h.control0(() => pure(1))), "handle send control0 capture return"],
  [
    asking((h) => h.control((k) => k.discard()), guarded),
    "handle send control capture discard finalizer return",
  ],
  [asking((h) => h.control(() => pure(1)), guarded), "handle send control capture return dropped"],
  [mask(Ask, pure(1)), "mask return"],
  [tryCatch(failing(1), pure), "throw return"],
  [ensure(failing(1), pure()), "throw finalizer throw"],
];

describe("the events of a trace", () => {
  for (const [body, kinds] of PROGRAMS) it(kinds, () => expect(kindsOf(body)).to.equal(kinds));

  it("are numbered plain data, the same each time, with a sentence for each", () => {
    for (const body of [...PROGRAMS.map(([body]) => body), asking(both), Ask.ask(1n, Symbol(), NaN)]) {
      const events = eventsOf(body);
      expect(JSON.parse(JSON.stringify(events))).to.eql(eventsOf(body));
      expect(events.map(({ step }) => step)).to.eql(events.map((_, index) => index + 1));
      for (const event of events) expect(explainEvent(event)).to.match(/\w.*\.$/);
    }
  });
  it("have the prompts, their values and the targets", () => {
    const inner = handleWith(Ask, 5, Ask.ask("x", [1]), { ask: (h) => h.get() });
    const [send] = all("send", asking(pure, logging(inner)));
    expect(send).to.deep.include({ operation: "Ask.ask", args: ['"x"', "[1]"], prompt: 3 });
    expect(marksOf(send.stack)).to.equal("#3 #2 #1 boundary");
    expect(send.stack.segments[0]).to.include({ effect: "Ask", value: "5" });
    expect(send.targets).to.eql([
      { effect: "Ask", prompt: 3 },
      { effect: "Log", prompt: 2 },
    ]);
  });
  it("show the targets that liftH, locally and mask choose", () => {
    const under = (name) => all(name, logging(asking((h) => h[name](pure()), logging(Ask.ask()))))[0];
    expect(servedBy(under("liftH"))).to.eql({ Log: 1, Ask: 2 });
    expect(servedBy(under("locally"))).to.eql({ Log: 3, Ask: 2 });
    expect(servedBy(all("mask", logging(logging(mask(Log, pure()))))[0])).to.eql({ Log: 1 });
  });
  for (const [name, captured, resumed] of [
    ["control", "#3 #2", "#3 #2 #1 boundary"],
    ["control0", "#3 boundary", "#3 #1 boundary"],
  ]) {
    it(`show the slice that ${name} lifts off, and its copy`, () => {
      const body = logging(asking((h) => h[name]((k) => k(1)), logging(Ask.ask())));
      const prompts = (stack) => marksOf(stack).match(/#\d/g);
      const [capture] = all("capture", body);
      expect(marksOf(all(name, body)[0].stack)).to.equal("#3 #2 #1 boundary");
      expect(marksOf(capture.captured)).to.equal(captured);
      expect(marksOf(capture.stack)).to.equal("#1 boundary");
      expect(prompts(all("resume", body)[0].stack)).to.eql(resumed.match(/#\d/g));
    });
  }
  it("tell the three ways to resume apart", () => {
    const by = (use) =>
      all(
        "resume",
        asking((h) => h.control(use)),
      )[0].by;
    expect([(k) => k(1), (k) => k.throw(1), (k) => k.continueWith(pure())].map(by)).to.eql([
      "value",
      "throw",
      "computation",
    ]);
  });
  it("show the top 80 entries of a deep stack", () => {
    const deep = (n) => (n === 0 ? Ask.ask() : lazy(() => deep(n - 1)).map((x) => x));
    const stackAt = (n) =>
      all(
        "send",
        asking(() => pure(), deep(n)),
      )[0].stack;
    expect(stackAt(78).isTruncated).to.equal(false);
    expect(stackAt(500).isTruncated).to.equal(true);
    expect(framesOf(stackAt(500))).to.have.length(80);
  });
  it("show values without running the program's getters", () => {
    const shown = (value) => eventsOf(pure(value))[0].value;
    const cycle = [];
    cycle.push(cycle);
    expect(
      shown({
        get x() {
          return expect.fail();
        },
      }),
    ).to.equal("{ x: <getter> }");
    expect(shown(cycle)).to.equal("[[[[…]]]]");
    expect(shown(-0)).to.equal("-0");
    expect(shown(new RangeError())).to.equal("RangeError()");
    expect(shown([{ "a\nb": 1 }, Symbol("a\nb")])).to.equal("[{ a\\nb: 1 }, Symbol(a\\nb)]");
  });
  it("come only as they are asked for, even from an endless program", () => {
    let rounds = 0;
    const forever = lazy(() => (rounds++, Log.log().flatMap(() => forever)));
    const events = trace(logging(forever));
    expect(rounds).to.equal(0);
    for (const { step } of events) if (step === 6) break;
    expect(rounds).to.equal(3);
  });
  it("report as dropped only an unused continuation with finalizers", () => {
    const dropped = (use, body) =>
      all(
        "dropped",
        asking((h) => h.control(use), body),
      );
    expect(dropped(() => pure(), guarded)[0]).to.deep.include({
      continuation: 1,
      pending: [{ name: "ensure" }],
    });
    expect(dropped(() => pure(), Ask.ask())).to.eql([]);
    expect(dropped((k) => k(1), guarded)).to.eql([]);
    expect(dropped((k) => k.discard(), guarded)).to.eql([]);
  });
});

describe("a trace of compiled code", () => {
  // The loader puts one line before this text.
  const SOURCE = `const inner = fn(function* () {
  return 1 + (yield* Ask.ask());
});
const outer = gen(function* () {
  try { return 1 + (yield* inner()); }
  finally { yield* pure(); }
});
return outer;`;
  const body = compiled(SOURCE, { Ask });
  const at = (line, column) => ({ file: "sample.js", line, column });

  it("names each frame, with the position of its yield*", () => {
    const [send] = all(
      "send",
      asking(() => pure(1), body),
    );
    expect(send.position).to.eql(at(3, 15));
    expect(framesOf(send.stack)).to.eql([
      { name: "inner", position: at(3, 15) },
      { name: "outer", position: at(6, 21) },
    ]);
  });
  it("shows one throw for an exception that passes a finally block", () => {
    const throws = all(
      "throw",
      asking(() => failing(1), body),
    );
    expect(throws.map(({ from }) => from)).to.eql(["code", "run"]);
  });
  it("shows a finally block that runs, and one that is dropped", () => {
    expect(
      all(
        "finalizer",
        asking((h) => h.abort(), body),
      ),
    ).to.have.length(1);
    const [{ pending }] = all(
      "dropped",
      asking((h) => h.control(() => pure()), body),
    );
    expect(pending).to.eql([{ name: "outer", position: at(6, 21) }]);
  });
});

describe("a printed trace", () => {
  it("is indented text", () => {
    expect(formatTrace(trace(asking(both))).split("\n")).to.eql([
      "handle Ask #1",
      "  send Ask.ask() to #1",
      "  control to #1",
      "capture k1 = [#1]",
      "resume k1(1)",
      "return 1 to #1",
      "resume k1(2)",
      "return 2 to #1",
      "return [1, 2] from the run",
    ]);
  });
  it("is a tree in which a resumption hangs from the branch that captured it", () => {
    const tree = resumptionTree(
      trace(
        asking(
          both,
          Ask.ask().flatMap((a) => Ask.ask().map((b) => a * 10 + b)),
        ),
      ),
    );
    expect(tree.map(({ parent }) => parent)).to.eql([null, 0, 1, 1, 0, 4, 4]);
    expect(tree.map(({ outcome }) => outcome)).to.eql([
      "[[11, 12], [21, 22]]",
      undefined,
      "11",
      "12",
      undefined,
      "21",
      "22",
    ]);
  });
  it("is Mermaid, with the program's text escaped", () => {
    expect(
      formatMermaid(
        trace(
          asking(
            (h) => h.control((k) => k("<b>")),
            Ask.ask().map(() => 1),
          ),
        ),
      ),
    ).to.equal('flowchart TD\n  b0["run → 1"]\n  b0 --> b1["k1(#34;#60;b#62;#34;) → 1"]');
  });
});

describe("traceRuns", () => {
  it("numbers every run until it is stopped", () => {
    const seen = [];
    const stop = traceRuns(({ run, value }) => seen.push([run, value]));
    run(lazy(() => pure(run(pure(1)) + 1)));
    stop();
    run(pure(3));
    expect(seen).to.eql([
      [2, "1"],
      [1, "2"],
    ]);
  });
  it("leaves out the listener's own runs", () => {
    const seen = [];
    const stop = traceRuns(({ kind }) => seen.push(run(logging(pure(kind)))));
    try {
      expect(run(asking(both))).to.eql([1, 2]);
    } finally {
      stop();
    }
    expect(seen.join(" ")).to.equal(kindsOf(asking(both)));
  });
});

describe("the chain of an error", () => {
  const SOURCE = `const inner = fn(function* inner() { yield* pure(); throw error; });
return gen(function* outer() { return 1 + (yield* inner()); });`;
  const chainOf = (error) => error.stack.split("\n    through ").slice(1);
  function withChains(body) {
    const stop = showErrorChains();
    try {
      expect(() => run(body)).to.throw();
    } finally {
      stop();
    }
  }

  for (const [load, outer] of [
    [native, "outer"],
    [compiled, "outer (sample.js:3:44)"],
  ]) {
    it(`lists ${load.name} functions and handlers, innermost first`, () => {
      const error = new Error("no");
      withChains(logging(asking(pure, load(SOURCE, { error }))));
      expect(chainOf(error)).to.eql(["inner", outer, "the handler of Ask", "the handler of Log"]);
    });
  }
  it("goes on through the run around a nested one", () => {
    const error = new Error("no");
    withChains(logging(lazy(() => run(asking(pure, failing(error))))));
    expect(chainOf(error)).to.eql(["the handler of Ask", "the handler of Log"]);
  });
  it("is that of the last run, for an error that is thrown in many", () => {
    const error = new Error("no");
    withChains(logging(failing(error)));
    withChains(asking(pure, failing(error)));
    expect(chainOf(error)).to.eql(["the handler of Ask"]);
  });
  it("is left off a caught error and a frozen one", () => {
    const [caught, frozen] = [new Error(), Object.freeze(new Error())];
    withChains(tryCatch(logging(failing(caught)), () => logging(failing(frozen))));
    expect([caught, frozen].flatMap(chainOf)).to.eql([]);
  });
  it("is there under a plain run too", () => {
    const error = new Error();
    expect(() => run(logging(failing(error)))).to.throw(error);
    expect(chainOf(error)).to.eql(["the handler of Log"]);
  });
});
