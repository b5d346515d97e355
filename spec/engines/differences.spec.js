// What differs between engines and hosts. scripts/check-engines.sh runs this on each.
import { expect } from "chai";
import {
  BareYieldError,
  bracket,
  ensure,
  fn,
  gen,
  handle,
  IO,
  lazy,
  pure,
  run,
  runIO,
  tryCatch,
} from "eff-vm";
import { UnhandledOperationError } from "eff-vm";
import { fork, join, scope, simulate, sleep } from "eff-vm/concurrent";
import { showErrorChains } from "eff-vm/trace";
import { thrownBy } from "../support/failures.js";
import { nativeFn, nativeGen } from "../support/native.js";
import { Amb, answering, Ask, bothWays, Op } from "../support/programs.js";

const resuming = (body) => handle(Op, body, { op: (h, value) => h.control((k) => k(value)) });

describe("a yield* that hands on a new result object", () => {
  /** Does on any engine what JavaScriptCore does. */
  const rewrapped = (m) => ({
    [Symbol.iterator]() {
      const inner = m[Symbol.iterator]();
      const next = (answer) => {
        const { done, value } = inner.next(answer);
        return { done, value };
      };
      return { next };
    },
  });

  it("suspends and resumes", () => {
    const m = nativeGen(function* () {
      return [yield* rewrapped(Op.op(1)), yield* rewrapped(pure(2)), yield* rewrapped(Op.op())];
    });
    expect(run(resuming(m))).to.eql([1, 2, undefined]);
  });

  it("is replayed", () => {
    const m = nativeGen(function* () {
      return `${yield* rewrapped(pure("is"))} ${yield* rewrapped(Amb.flip())}`;
    });
    expect(run(bothWays(m), { replay: true })).to.eql(["is true", "is false"]);
  });

  it("waits for a promise", async () => {
    const m = nativeGen(function* () {
      return yield* rewrapped(IO.promise(async () => 1));
    });
    expect(await runIO(m)).to.equal(1);
  });

  it("is still told from a bare yield of the same Eff", () => {
    const op = Op.op(1);
    const m = nativeGen(function* () {
      yield* rewrapped(op);
      yield op;
    });
    for (const replay of [false, true]) expect(() => run(resuming(m), { replay })).to.throw(BareYieldError);
  });
});

describe("a native yield* of what is no Eff", () => {
  it("is a TypeError, whatever the engine's words", () => {
    for (const operand of [42, undefined, Promise.resolve()]) {
      const body = nativeFn(function* (m) {
        yield* m;
      });
      expect(() => run(body(operand))).to.throw(TypeError);
    }
  });
});

describe("the JavaScript stack", () => {
  const layers = {
    "native generators": nativeFn(function* (m) {
      return [yield* m][0];
    }),
    generators: fn(function* (m) {
      return [yield* m][0];
    }),
    handlers: (m) => answering(0, m),
    clauses: (m) => handle(Op, Op.op(), { op: () => m.map((value) => value) }),
    guards: (m) => tryCatch(ensure(m, pure()), pure),
    brackets: (m) => bracket(pure(), () => m, pure),
  };

  function room() {
    let calls = 0;
    const descend = () => (calls++, descend() + 1);
    thrownBy(descend);
    return calls;
  }
  const below = (calls, action) => (calls === 0 ? action() : below(calls - 1, action) + 0);

  for (const [name, layer] of Object.entries(layers)) {
    it(`holds nested ${name}, with some of it in use already`, () => {
      const nested = (n) => (n === 0 ? pure(1) : layer(lazy(() => nested(n - 1))));
      expect(below(Math.min(room() >> 3, 2000), () => run(nested(5000)))).to.equal(1);
    });
  }
});

describe("an error's stack", () => {
  it("takes a chain, with no gap before it", () => {
    const m = nativeGen(function* thrower() {
      throw new Error("no");
    });
    const stop = showErrorChains();
    const { stack } = thrownBy(() => run(answering(0, m)));
    stop();
    expect(stack).to.match(/\S\n {4}through thrower\n {4}through the handler of Ask$/);
  });

  it("need not hold the message for a fiber's advice to be given", () => {
    const m = scope(answering(0, fork(Ask.ask()).flatMap(join)));
    const error = thrownBy(() => simulate(m));
    expect(error).to.be.instanceOf(UnhandledOperationError);
    expect(error.message).to.include("A forked fiber sees only");
    expect(error.stack).to.be.a("string");
  });
});

describe("a host with nothing but the language", () => {
  const GLOBALS = ["AbortController", "performance", "queueMicrotask", "setImmediate", "setTimeout"];

  function withoutHost(action) {
    const saved = GLOBALS.map((name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)]);
    for (const name of GLOBALS) delete globalThis[name];
    try {
      expect(GLOBALS.filter((name) => name in globalThis)).to.eql([]);
      return action();
    } finally {
      for (const [name, property] of saved) if (property) Object.defineProperty(globalThis, name, property);
    }
  }

  it("has run and simulate", () => {
    const m = gen(function* () {
      return yield* Op.op("resumed");
    });
    expect(withoutHost(() => run(resuming(m)))).to.equal("resumed");
    const sleeper = fork(sleep(10).map(() => "woke")).flatMap(join);
    expect(withoutHost(() => simulate(sleeper))).to.equal("woke");
  });
});
