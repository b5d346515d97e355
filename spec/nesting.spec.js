// Every operator and handler, inside itself. NESTING=1000000 goes ten times as deep.
import { expect } from "chai";
import * as lib from "eff-vm";
import * as control from "eff-vm/control";

const { lazy, NonDet, pure, run } = lib;
const depth = Number(process.env.NESTING ?? 100_000);

const [S, R, X, W, C] = [
  lib.state("S"),
  lib.reader("R"),
  lib.error("X"),
  lib.writer("W"),
  lib.coroutine("C"),
];
const [I, O, Env, Problem, Op] = [
  lib.input("I"),
  lib.output("O"),
  lib.context("Env"),
  lib.condition("Problem"),
  lib.effect("Op", ["op"]),
];
const p = control.newPrompt();
const Identity = control.monad("Identity", { unit: (value) => value, bind: (m, next) => next(m) });
const value = (m) => m.map((result) => result.value);
const first = (m) => m.map(([result]) => result);
const after = (step, m) => step.flatMap(() => m);

/** Each gives what `m` gives, and uses its own effect on the way in. */
const LEVELS = {
  handle: (m) => lib.handle(Op, after(Op.op(), m), { op: (h) => h.control((k) => k()) }),
  interpret: (m) => lib.interpret(Op, after(Op.op(), m), { op: pure }),
  locally: (m) => lib.handle(Op, Op.op(), { op: (h) => h.locally(m) }),
  liftH: (m) => lib.handle(Op, Op.op(), { op: (h) => h.liftH(m) }),
  mask: (m) => lib.mask(Op, m),
  intercept: (m) => lib.intercept(Op, m, {}),
  rename: (m) => lib.rename(Op, Op, m),
  reinterpret: (m) => lib.reinterpret(Op, m, (hidden) => lib.interpret(Op, hidden, { op: pure })),
  tryCatch: (m) => lib.tryCatch(m, pure),
  ensure: (m) => lib.ensure(m, pure()),
  onFailure: (m) => lib.onFailure(m, pure()),
  onExit: (m) => lib.onExit(m, pure),
  bracket: (m) => lib.bracket(pure(), () => m, pure),
  onCapture: (m) => lib.onCapture(() => {}, m),
  forEach: (m) => first(lib.forEach([m], (item) => item)),
  fold: (m) => lib.fold([m], 0, (_, item) => item),
  runState: (m) => lib.evalState(S, 0, after(S.put(1), m)),
  runStatePassing: (m) => value(lib.runStatePassing(S, 0, after(S.put(1), m))),
  runStateInCell: (m) => lib.runStateInCell(S, { value: 0 }, after(S.put(1), m)),
  transaction: (m) => lib.transaction(S, m),
  runStore: (m) => lib.runStore(after(lib.Store.ref(0), m)),
  local: (m) => R.local((env) => env, after(R.ask(), m)),
  runReaderFrom: (m) => lib.runReaderFrom(R, pure(0), after(R.ask(), m)),
  catch: (m) => X.catch(m, pure),
  "catch, in its catcher": (m) => X.catch(X.throw(), () => m),
  recoverEach: (m) => lib.recoverEach([X], m, [pure]),
  mapError: (m) => lib.mapError(X, X, String, m),
  fromExceptions: (m) => lib.fromExceptions(X, String, lib.toExceptions(X, String, m)),
  runWriter: (m) => value(lib.runWriter(W, after(W.tell(1), m))),
  listen: (m) => value(W.listen(m)),
  censor: (m) => W.censor(String, m),
  pass: (m) =>
    lib.pass(
      W,
      m.map((result) => ({ value: result, edit: (items) => items })),
    ),
  runNonDetAll: (m) => first(lib.runNonDetAll(after(NonDet.choose([1]), m))),
  runNonDetFirst: (m) => value(lib.runNonDetFirst(after(NonDet.choose([1, 2]), m))),
  runNonDetFair: (m) => first(lib.runNonDetFair(after(NonDet.choose([1]), m))),
  runCut: (m) => lib.runCut(after(lib.Cut.cut(), m)),
  once: (m) => lib.once(m),
  runCoroutine: (m) => value(lib.runCoroutine(C, m)),
  feed: (m) => value(lib.feed(C, [1], after(C.yield(1), m))),
  connect: (m) => lib.connect(C, I, C.yield(1), after(I.read(), m)),
  runInputList: (m) => lib.runInputList(I, [1], after(I.read(), m)),
  runOutputList: (m) => value(lib.runOutputList(O, after(O.write(1), m))),
  runFresh: (m) => lib.runFresh(after(lib.Fresh.token(), m)),
  runResources: (m) => lib.runResources(after(lib.Resources.defer(pure()), m)),
  withFrame: (m) => Env.withFrame(undefined, after(Env.define("x", 1), m)),
  handleCondition: (m) => lib.handleCondition(Problem, m, () => pure(1)),
  withRestarts: (m) => lib.withRestarts(m, { again: pure }),
  reset: (m) => control.reset(p, m),
  shift: (m) =>
    control.reset(
      p,
      after(
        control.shift(p, (k) => k()),
        m,
      ),
    ),
  shift0: (m) =>
    control.reset(
      p,
      after(
        control.shift0(p, (k) => k()),
        m,
      ),
    ),
  control: (m) =>
    control.reset(
      p,
      after(
        control.control(p, (k) => k()),
        m,
      ),
    ),
  control0: (m) =>
    control.reset(
      p,
      after(
        control.control0(p, (k) => k()),
        m,
      ),
    ),
  callCC: (m) => control.callCC(p, () => m),
  "callCC, left by its jump": (m) => control.callCC(p, (jump) => m.flatMap(jump)),
  dynamicWind: (m) => control.dynamicWind(pure(), m, pure()),
  reify: (m) => control.reify(Identity, after(control.reflect(Identity, 1), m)),
};

const underHandlers = (m) =>
  control.reset(p, m).pipe(
    (body) => lib.runContext(Env, lib.evalState(S, 0, lib.runReader(R, 0, body))),
    (body) => value(value(lib.runError(X, lib.runWriter(W, body)))),
  );

describe(`nested ${depth} deep`, function () {
  this.timeout(Math.max(depth, 60_000));

  for (const [name, level] of Object.entries(LEVELS)) {
    it(name, () => {
      const nest = (n) => lazy(() => (n === 0 ? pure(0) : level(nest(n - 1)).map((count) => count + 1)));
      expect(run(underHandlers(nest(depth)), { maxDepth: 10 * depth })).to.equal(depth);
    });
  }
});
