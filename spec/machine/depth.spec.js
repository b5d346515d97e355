import { expect } from "chai";
import { execFileSync } from "node:child_process";
import {
  DepthLimitError,
  ensure,
  fn,
  forEach,
  handle,
  interpret,
  IO,
  lazy,
  pure,
  run,
  runIO,
  tryCatch,
} from "eff-vm";
import { rejectionOf } from "../support/failures.js";
import { answering, Ask, journal, Op, seq, Stop, stoppable, throwing } from "../support/programs.js";

const MILLION = 1_000_000;
const small = { maxDepth: 5000 };

const byGenerator = fn(function* (n) {
  return n === 0 ? 0 : 1 + (yield* byGenerator(n - 1));
});
const byMap = (n, bottom = pure(0)) =>
  n === 0 ? bottom : lazy(() => byMap(n - 1, bottom)).map((m) => m + 1);
const repeat = (n, step) => (n === 0 ? pure("done") : step.flatMap(() => repeat(n - 1, step)));

describe("a deep program", () => {
  it("recurses 1,000,000 deep by generators", () => {
    expect(run(byGenerator(MILLION))).to.equal(MILLION);
  });

  it("recurses 1,000,000 deep by map, and is captured there", () => {
    expect(run(handle(Op, byMap(MILLION, Op.op()), { op: (h) => h.control((k) => k(1)) }))).to.equal(
      MILLION + 1,
    );
  });

  it("nests 1,000,000 flatMaps to the left", () => {
    let m = pure(0);
    const next = (n) => pure(n + 1);
    for (let i = 0; i < MILLION; i++) m = m.flatMap(next);
    expect(run(m)).to.equal(MILLION);
  });

  it("forwards through 50,000 handlers", () => {
    let m = Ask.ask();
    for (let i = 0; i < 50_000; i++) m = interpret(Ask, m, { ask: () => Ask.ask().map((n) => n + 1) });
    expect(run(answering(0, m))).to.equal(50_000);
  });

  it("unwinds 50,000 finalizers by an abort or an exception", () => {
    for (const leave of [Stop.stop("left"), throwing("left")]) {
      const { events, note } = journal();
      let m = leave;
      for (let i = 0; i < 50_000; i++) m = ensure(m, note(i));
      expect(run(stoppable(tryCatch(m, pure)))).to.equal("left");
      expect(events.length).to.equal(50_000);
      expect(events.every((event, i) => event === i)).to.equal(true);
    }
  });
});

describe("maxDepth", () => {
  const nestHandlers = () => answering(0, lazy(nestHandlers));
  const runaways = {
    generators: byGenerator(Infinity),
    map: byMap(Infinity),
    handlers: nestHandlers(),
    clauses: handle(Op, Op.op(), { op: (h) => h.liftH(Op.op()) }),
    locally: handle(Op, Op.op(), { op: (h) => h.locally(Op.op()) }),
    "calls that each start a run": (function descend() {
      return lazy(() => (run(byMap(600)), descend())).map((x) => x);
    })(),
    resumptions: handle(Op, repeat(Infinity, Op.op()), { op: (h) => h.control((k) => k().map((x) => x)) }),
  };
  for (const [name, runaway] of Object.entries(runaways)) {
    it(`stops a runaway recursion of ${name}, runs the finalizers, and spares the next run`, () => {
      const { events, note } = journal();
      expect(() => run(ensure(runaway, note("left")), small)).to.throw(DepthLimitError, /5000.*maxDepth/);
      expect(events).to.eql(["left"]);
      expect(run(byGenerator(20_000))).to.equal(20_000);
    });
  }

  it("stops generator methods that delegate to one another", function () {
    // Only V8's stack shows that it was generators that overflowed. Bun gives its own RangeError.
    if (process.versions.bun) this.skip();
    class Walker {
      *walk() {
        return 1 + (yield* this.walk());
      }
    }
    const walking = fn(function* () {
      return yield* new Walker().walk();
    });
    expect(() => run(walking(), { maxDepth: 50_000 })).to.throw(DepthLimitError);
  });

  it("leaves the overflow of a plain function as it is", () => {
    const plainly = () => 1 + plainly();
    const calling = fn(function* () {
      return (yield* pure(1)) + plainly();
    });
    expect(() => run(calling())).to.throw(RangeError, /call stack/);
  });

  it("stops large frames before they fill a small heap, twice, and lets those that fit run", function () {
    if (!process.getBuiltinModule || process.versions.bun) this.skip();
    const program = `import { lazy, pure, run } from "eff-vm";
      const deep = (n) => lazy(() => {
        const held = new Array(500).fill(n);
        return n === 0 ? pure(0) : deep(n - 1).map((sum) => sum + held.length / 500);
      });
      for (const n of [1e9, 1e9, 24_000])
        try { console.log(run(deep(n))); } catch (error) { console.log(error.name); }`;
    const flags = ["--max-old-space-size=128", "--input-type=module", "--eval", program];
    expect(`${execFileSync(process.execPath, flags)}`).to.equal("DepthLimitError\nDepthLimitError\n24000\n");
  }).timeout(30_000);

  it("has a default", () => {
    expect(() => run(byMap(Infinity))).to.throw(DepthLimitError, /maxDepth/);
  });

  it("allows what is within it, and overshoots by at most an eighth and a few hundred calls", () => {
    for (const recurse of [byGenerator, byMap]) {
      expect(run(recurse(4990), small)).to.equal(4990);
      expect(() => run(recurse(5000 + 625 + 600), small)).to.throw(DepthLimitError);
    }
  });

  it("runs the finalizer of every level that was entered", () => {
    let open = 0;
    const close = lazy(() => pure(open--));
    const enter = () => lazy(() => (open++, ensure(lazy(enter), close)));
    expect(() => run(enter(), small)).to.throw(DepthLimitError);
    // The limit may strike between counting a level and entering it.
    expect(open).to.be.within(0, 1);
  });

  it("counts the handlers that a resumption brings, though nothing suspends after it", () => {
    const nest = (n) => (n === 0 ? Op.op() : lazy(() => answering(0, nest(n - 1))));
    const k = run(handle(Op, nest(3000), { op: (h) => h.control(pure) }));
    for (let i = 0; i < 4; i++) expect(() => run(k(1), { maxDepth: 1000 })).to.throw(DepthLimitError);
  });

  it("can be caught, and still holds afterwards", () => {
    const attempt = tryCatch(byMap(Infinity), (error) => pure(error.name));
    expect(
      run(
        forEach([attempt, byMap(4000), attempt], (m) => m),
        small,
      ),
    ).to.eql(["DepthLimitError", 4000, "DepthLimitError"]);
  });

  it("holds across waits", async () => {
    const descend = () =>
      IO.promise(async () => {})
        .flatMap(descend)
        .map((x) => x);
    // Several limits, since each makes the measuring fall on another step of the loop.
    for (let maxDepth = 500; maxDepth < 512; maxDepth++)
      expect(await rejectionOf(runIO(descend(), { maxDepth }))).to.be.instanceOf(DepthLimitError);
  });

  const loop = repeat(100_000, Op.op());
  const shallow = (m) => handle(Op, m, { op: (h) => h.control0((k) => shallow(k())) });
  const flat = {
    "tail calls": repeat(100_000, pure()),
    "clauses that return": interpret(Op, loop, { op: () => seq(pure(), pure()) }),
    "tail resumptions": handle(Op, loop, { op: (h) => h.control((k) => k()) }),
    "tail resumptions after control0": shallow(loop),
    forEach: forEach(Array(100_000), pure).map(() => "done"),
  };
  for (const [name, m] of Object.entries(flat)) {
    it(`is not used up by ${name}`, () => {
      expect(run(m, { maxDepth: 100 })).to.equal("done");
    });
  }
});
