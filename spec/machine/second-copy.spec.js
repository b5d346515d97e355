import { expect } from "chai";
import * as core from "eff-vm";
import * as concurrent from "eff-vm/concurrent";
import * as control from "eff-vm/control";
import * as processes from "eff-vm/process";
import { trace } from "eff-vm/trace";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { compiled } from "../compiler/load.js";
import { rejectionOf, thrownBy } from "../support/failures.js";
import { nativeGen } from "../support/native.js";
import { captured, Op } from "../support/programs.js";

const { ArgumentError, NotAnEffError, pure, run } = core;
const TWO_COPIES = /two copies of eff-vm.*npm ls eff-vm/;

describe("a second copy of the package", () => {
  let folder, other;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "eff-vm-copy-"));
    cpSync(dirname(fileURLToPath(import.meta.resolve("eff-vm"))), folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    const load = (entry) => import(pathToFileURL(join(folder, `${entry}.js`)).href);
    const [index, control, concurrent, processes] = await Promise.all(
      ["index", "control", "concurrent", "process"].map(load),
    );
    other = { ...index, control, concurrent, processes };
  });

  after(() => rmSync(folder, { recursive: true, force: true }));

  it("works on its own, even inside a run of this one", () => {
    expect(other.pure).not.to.equal(pure);
    const m = nativeGen(function* () {
      return other.run(other.pure(1)) + (yield* pure(2));
    });
    expect(run(m)).to.equal(3);
  });

  const Count = core.state("Count");
  const Failure = core.error("Failure");
  const serve = (op) => core.handle(Op, Op.op(), { op });
  const byNativeYield = (m) =>
    nativeGen(function* () {
      return yield* m;
    });
  const places = {
    run: (m) => m,
    trace: (m) => trace(m),
    "a native yield*": byNativeYield,
    "a compiled yield*": (m) => compiled("return gen(function* () { return [yield* m]; });", { m }),
    "a helper's yield*": (m) =>
      core.gen(function* () {
        return yield* Object.create({
          *[Symbol.iterator]() {
            yield* m;
          },
        });
      }),
    flatMap: (m) => pure().flatMap(() => m),
    lazy: (m) => core.lazy(() => m),
    forEach: (m) => core.forEach([1], () => m),
    handle: (m) => core.handle(Op, m, { op: pure }),
    mask: (m) => core.mask(Op, m),
    "a clause": (m) => serve(() => m),
    "a clause of interpret": (m) => core.interpret(Op, Op.op(), { op: () => m }),
    "an exit handler": (m) => core.handle(Op, pure(), () => m, { op: pure }),
    "a control": (m) => serve((h) => h.control(() => m)),
    locally: (m) => serve((h) => h.locally(m)),
    continueWith: (m) => run(captured(Op.op())).continueWith(m),
    ensure: (m) => core.ensure(pure(), m),
    bracket: (m) => core.bracket(m, pure, pure),
    evalState: (m) => core.evalState(Count, 0, m),
    catch: (m) => core.runError(Failure, Failure.catch(m, pure)),
    catchIf: (m) => core.runError(Failure, core.catchIf(Failure, Boolean, m, pure)),
    runNonDetAll: (m) => core.runNonDetAll(m),
    reset: (m) => control.reset(control.newPrompt(), m),
    fork: (m) => concurrent.fork(m),
    all: (m) => concurrent.all([m]),
  };
  for (const [place, put] of Object.entries(places)) {
    it(`is named when its Eff comes to ${place}`, () => {
      expect(() => run(put(other.pure(1)))).to.throw(NotAnEffError, TWO_COPIES);
    });
  }

  it("is named under replay and by runIO", async () => {
    expect(() => run(byNativeYield(other.pure(1)), { replay: true })).to.throw(NotAnEffError, TWO_COPIES);
    expect((await rejectionOf(core.runIO(other.IO.sync(() => 1)))).message).to.match(TWO_COPIES);
  });

  it("is named when its yield* yields the Eff itself, as that of the first release does", () => {
    const m = other.pure(1);
    m[Symbol.iterator] = function* () {
      yield m;
    };
    expect(() => run(byNativeYield(m))).to.throw(NotAnEffError, TWO_COPIES);
  });

  it("is named when its continuation is resumed", () => {
    const Pause = other.effect("Pause", ["pause"]);
    const k = other.run(other.handle(Pause, Pause.pause(), { pause: (h) => h.control(other.pure) }));
    for (const m of [k(1), k.throw(1), k.discard()]) expect(() => run(m)).to.throw(NotAnEffError, TWO_COPIES);
  });

  const madeThere = {
    "effect, in handle": () => core.handle(other.effect("Op", ["op"]), pure(), { op: pure }),
    "effect, in mask": () => core.mask(other.IO, pure()),
    "effect, in rename": () => core.rename(Op, other.effect("Op", ["op"]), pure()),
    State: () => core.evalState(other.state("Count"), 0, pure()),
    Reader: () => core.runReader(other.reader("Name"), 0, pure()),
    Error: () => core.catchIf(other.error("Failure"), Boolean, pure(), pure),
    Writer: () => core.runWriter(other.writer("Log"), pure()),
    prompt: () => control.reset(other.control.newPrompt(), pure()),
    monad: () => control.reify(other.control.monad("Id", { unit: (x) => x, bind: (x, f) => f(x) }), pure()),
  };
  for (const [name, use] of Object.entries(madeThere)) {
    it(`is named when this one is given its ${name}`, () => {
      expect(() => run(use())).to.throw(TypeError, TWO_COPIES);
    });
  }

  it("is named when this one is given its fiber, its pid or its service", async () => {
    const fiber = await other.concurrent.runConcurrent(other.concurrent.fork(other.pure()));
    expect(() => concurrent.join(fiber)).to.throw(ArgumentError, TWO_COPIES);

    const pid = await other.concurrent.runConcurrent(other.processes.runProcesses(other.processes.self()));
    const Ping = processes.protocol("Ping", { ping: "call" });
    const service = other.processes.implement(Ping, { ping: other.pure });
    for (const use of [() => processes.send(pid, "hello"), () => processes.serve([service])]) {
      const error = await rejectionOf(concurrent.runConcurrent(processes.runProcesses(core.lazy(use))));
      expect(error.message).to.match(TWO_COPIES);
    }
  });

  it("is not blamed for other mistakes", () => {
    const bare = nativeGen(function* () {
      yield pure(1);
    });
    const mistakes = [
      () => run(bare),
      () => run({ flatMap: pure }),
      () => core.mask({ name: "Op" }, pure()),
      () => concurrent.join({}),
    ];
    for (const mistake of mistakes) expect(thrownBy(mistake).message).not.to.include("copies");
  });
});
