import { expect } from "chai";
import { gen, run, runIO } from "eff-vm";
import { program, withoutFile } from "./support.js";

function thrownBy(body) {
  try {
    run(body);
  } catch (error) {
    return error;
  }
  expect.fail("It did not throw.");
}

const trailOf = ({ stack }) => withoutFile(stack).match(/(?<=\n {4}through ).*/g) ?? [];

describe("an error under a plain run", () => {
  const nested = (middle) => `const inner = fn(function* inner() { ${middle}; throw new Error("no"); });
const outer = fn(function* outer() { return 1 + (yield* inner()); });`;

  it("lists the functions and handlers that were on the JavaScript stack", () => {
    const body = program(
      `${nested("yield* Ask.ask()")} return interpret(Ask, outer(), { ask: () => pure() });`,
    );
    expect(trailOf(thrownBy(body))).to.eql(["inner", "outer (3:50)", "the handler of Ask"]);
  });
  it("lists the same after a capture", () => {
    const body = program(
      `${nested("yield* Ask.ask()")} return handle(Ask, outer(), { ask: (h) => h.control((k) => k()) });`,
    );
    expect(trailOf(thrownBy(body))).to.eql(["inner", "outer (3:50)", "the handler of Ask"]);
  });
  it("lists the same after a wait", async () => {
    const body = program(
      `${nested("yield* IO.promise(async () => 1)")} return interpret(Ask, outer(), { ask: pure });`,
    );
    expect(trailOf(await runIO(body).catch((error) => error))).to.eql([
      "inner",
      "outer (3:50)",
      "the handler of Ask",
      "the handler of IO",
    ]);
  });
  it("starts at a send in tail position", () => {
    const body = program("return gen(function* last() {\n  return yield* Ask.ask();\n});");
    expect(trailOf(thrownBy(body))).to.eql(["last (3:10)"]);
  });
  it("gives the position of a clause", () => {
    const body = program(`const Log = effect("Log", ["log"]);
return handle(Ask, Ask.ask(), {
  ask: () => Log.log("asked"),
});`);
    expect(trailOf(thrownBy(body))).to.eql(["a clause of Ask (4:3)", "the handler of Ask"]);
  });
  it("counts a recursion, and stops after 80 lines", () => {
    const down = (n) =>
      program(`const down = fn(function* down(n) { if (n === 0) yield* Ask.ask(); return 1 + (yield* down(n - 1)); });
return down(${n});`);
    expect(trailOf(thrownBy(down(5)))).to.eql(["down (2:50)", "down (2:80), 5 times"]);
    expect(trailOf(thrownBy(down(5000)))).to.eql(["down (2:50)", "down (2:80), 79 times", "…"]);
  });
  it("names a generator that is resumed twice", () => {
    const body = program(`const native = (0, eval)("(function" + "* picky(m) { return yield* m; })");
return runNonDetAll(fn(native)(NonDet.choose([1, 2])));`);
    expect(trailOf(thrownBy(body))[0]).to.equal("picky");
  });

  it("is thrown as it is, if its stack cannot be read", () => {
    const error = thrownBy(
      program(
        `return gen(function* () { throw Object.defineProperty(new Error("own"), "stack", { get() { throw 1; } }); });`,
      ),
    );
    expect(error.message).to.equal("own");
  });

  const replacing = {
    finally: 'gen(function* () { try { throw new Error("first"); } finally { throw new Error("second"); } })',
    "finally that waits": `handle(Ask, gen(function* () { try { throw new Error("first"); } finally { yield* Ask.ask(); throw new Error("second"); } }),
      { ask: (h) => h.control((k) => k()) })`,
    ensure: 'ensure(lazy(() => { throw new Error("first"); }), lazy(() => { throw new Error("second"); }))',
  };
  for (const [name, text] of Object.entries(replacing)) {
    it(`shows the one that the error of a ${name} has replaced`, () => {
      const error = thrownBy(program(`return ${text};`));
      expect(error.message).to.equal("second");
      expect(error.stack).to.match(/A finalizer threw that in place of [^]*first/);
    });
  }
  it("has replaced nothing if the finalizer caught it", () => {
    const body = program(`let kept;
return gen(function* () {
  try { try { throw new Error("first"); } finally { try { throw (kept = new Error("second")); } catch {} } } catch {}
  throw kept;
});`);
    expect(thrownBy(body).stack).to.not.include("in place of");
  });
});

describe("an unhandled operation", () => {
  const messageOf = (text) =>
    thrownBy(program(`const Log = effect("Log", ["log"]); return ${text};`)).message;

  it("of a clause, whose handler is inside, says to swap the two", () => {
    const text = "interpret(Ask, interpret(Log, Ask.ask(), { log: pure }), { ask: () => Log.log() })";
    expect(messageOf(text)).to.match(/handler of Log is inside that of Ask.*swap the two/);
  });
  it("says nothing of swapping if there is no such handler", () => {
    expect(messageOf("interpret(Ask, Ask.ask(), { ask: () => Log.log() })")).to.not.include("swap");
  });
  it("speaks of masks only under one", () => {
    expect(messageOf("interpret(Log, mask(Log, Log.log()), { log: pure })")).to.include("mask of Log");
    expect(messageOf("Log.log()")).to.not.include("mask");
  });
  it("tells two effects of one name apart", () => {
    expect(messageOf('interpret(effect("Log", ["log"]), Log.log(), { log: pure })')).to.include(
      "another effect of the same name",
    );
  });
});

describe("what is no Eff", () => {
  const messageOf = (text) => thrownBy(program(`return ${text};`)).message;

  it("is told to be called, if it is a function", () => {
    expect(messageOf("gen(function* () { yield* Ask.ask; })")).to.include("Is a call missing");
  });
  it("points to forEach, if it is an array of them", () => {
    expect(messageOf("gen(function* () { yield* [pure()]; })")).to.include("yield* forEach(effs");
  });
  it("points to IO.promise, if the body is async", () => {
    expect(thrownBy(gen(async function* () {})).message).to.match(/IO.promise.*in place of await.*runIO/);
  });
});

describe("a syntax error", () => {
  it("for yield* in a callback points to forEach", () => {
    expect(() => program("gen(function* () { [1].forEach((n) => { yield* Ask.ask(n); }); });")).to.throw(
      "forEach(items",
    );
  });
  it("for await in a body points to IO.promise", () => {
    expect(() => program("gen(function* () { const n = await fetch(); });")).to.throw("IO.promise");
  });
});
