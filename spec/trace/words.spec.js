// A trace speaks as the program does.
import { expect } from "chai";
import { ensure, gen, pure, invokeRestart, withRestarts } from "eff-vm";
import { fork, join, scope, simulate, sleep } from "eff-vm/concurrent";
import * as operators from "eff-vm/control";
import { formatTrace, trace, traceRuns } from "eff-vm/trace";
import { compiled } from "../compiler/load.js";

const { callCC, newPrompt, reset, shift } = operators;
const linesOf = (events) =>
  formatTrace(events)
    .replace(/ {2}\(.*:\d+\)$/gm, "")
    .split("\n");

describe("the trace of control operators", () => {
  it("names shift and reset", () => {
    const p = newPrompt();
    expect(
      linesOf(
        trace(
          reset(
            p,
            shift(p, (k) => k(1)),
          ),
        ),
      ),
    ).to.eql([
      "reset Prompt #1",
      "  shift Prompt to #1",
      "capture k1 = [#1]",
      // The body of a shift runs under a reset of its own.
      "reset Prompt #2",
      "  resume k1(1)",
      "  return 1 to #1",
      "return 1 to #2",
      "return 1 from the run",
    ]);
  });
  for (const name of ["shift0", "control", "control0"]) {
    it(`names ${name}`, () => {
      const p = newPrompt();
      expect(
        linesOf(
          trace(
            reset(
              p,
              operators[name](p, () => pure(1)),
            ),
          ),
        )[1],
      ).to.equal(`  ${name} Prompt to #1`);
    });
  }
  it("tells two prompts apart", () => {
    const [p, q] = [newPrompt(), newPrompt()];
    expect(
      linesOf(
        trace(
          reset(
            p,
            reset(
              q,
              shift(p, () => pure(1)),
            ),
          ),
        ),
      ).slice(0, 3),
    ).to.eql(["reset Prompt #1", "  reset Prompt2 #2", "    shift Prompt to #1"]);
  });
  it("names callCC", () => {
    const p = newPrompt();
    expect(
      linesOf(
        trace(
          reset(
            p,
            callCC(p, (jump) => jump(1)),
          ),
        ),
      ),
    ).to.eql([
      "reset Prompt #1",
      "  callCC Prompt to #1",
      "capture k1 = [#1]",
      "  jump(1)",
      "return 1 to #1",
      "return 1 from the run",
    ]);
  });
});

describe("the trace of a restart", () => {
  it("names it, and the offer that it unwinds to", () => {
    expect(linesOf(trace(withRestarts(invokeRestart("use", 2), { use: pure })))).to.eql([
      "handle Restarts #1",
      '  invokeRestart("use", 2)',
      "  abort to #1 with the restart use",
      "return 2 from the run",
    ]);
  });
});

describe("the trace of fibers", () => {
  function eventsOf(options) {
    const events = [];
    const stop = traceRuns((event) => events.push(event), options);
    try {
      simulate(
        scope(
          fork(
            sleep(5).map(() => 1),
            { name: "child" },
          ).flatMap(join),
        ),
      );
    } finally {
      stop();
    }
    return events;
  }

  it("has their calls, waits and switches, and nothing of the library's", () => {
    expect(linesOf(eventsOf())).to.eql([
      "switch to main at 0 ms",
      "scope()",
      "fork(child)",
      "join(child)",
      "main waits for child to end",
      "switch to child at 0 ms",
      "sleep(5)",
      "child waits for the end of a sleep",
      "switch to child at 5 ms",
      "child ends with 1",
      "switch to main at 5 ms",
      "main ends with 1",
    ]);
  });
  it("gives no fiber the line of another", () => {
    const body = compiled(
      `return gen(function* () {
      yield* fork(gen(function* () { yield* sleep(5); }));
      yield* fork(sleep(1));
      yield* sleep(9);
    });`,
      { fork, sleep },
    );
    const lines = [];
    const stop = traceRuns(({ name, position }) => name === "sleep" && lines.push(position?.line));
    simulate(body);
    stop();
    expect(lines).to.eql([5, 3, undefined]);
  });
  it("has the library's steps when asked", () => {
    const events = eventsOf({ library: true });
    expect(events.filter(({ isFolded }) => isFolded)).to.eql([]);
    expect(formatTrace(events)).to.match(/control to #\d/);
    expect(events.map(({ kind }) => kind)).to.eql(eventsOf().map(({ kind }) => kind));
  });
});

describe("a finalizer in a trace", () => {
  const bodies = {
    "with a yield*": "try { yield* pure(); } finally { yield* pure(); }",
    "with none": "try { yield* pure(); } finally { Math.abs(1); }",
    "of a try with none": "try { Math.abs(1); } finally { Math.abs(1); }",
  };
  for (const [kind, text] of Object.entries(bodies)) {
    it(`is one step for a compiled finally ${kind}`, () => {
      const body = compiled(`return gen(function* () { ${text} });`);
      expect(linesOf(trace(body))).to.eql(linesOf(trace(ensure(pure(), pure()))));
      expect(linesOf(trace(body))[0]).to.equal("finalizer");
    });
  }
});

describe("the indentation of a trace", () => {
  it("is worked out for events that were stored without a depth", () => {
    const p = newPrompt();
    const events = [
      ...trace(
        reset(
          p,
          shift(p, (k) => k(1)),
        ),
      ),
    ];
    expect(linesOf(events.map((event) => ({ ...event, depth: undefined })))).to.eql(linesOf(events));
  });
  it("is exact under more frames than an event shows", () => {
    const p = newPrompt();
    const down = (n) =>
      n === 0
        ? shift(p, () => pure(0))
        : gen(function* () {
            return 1 + (yield* down(n - 1));
          });
    expect(linesOf(trace(reset(p, reset(p, down(200)))))[2]).to.equal("    shift Prompt to #2");
  });
});
