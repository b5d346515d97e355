import { expect } from "chai";
import {
  catchIf,
  connect,
  context,
  coroutine,
  error,
  feed,
  fromExceptions,
  input,
  many,
  mapError,
  once,
  output,
  pass,
  pure,
  reader,
  recoverEach,
  Resources,
  run,
  runContext,
  runInputCallback,
  runNonDetFair,
  runOutputCallback,
  runReaderFrom,
  runResources,
  runState,
  runStateInCell,
  runStateInPart,
  runStateWith,
  runWriter,
  runWriterInState,
  searchResults,
  state,
  toExceptions,
  transaction,
  writer,
} from "eff-vm";

const S = state("S");
const Log = writer("Log");
const Fail = error("Fail");
const Co = coroutine("Co");
const In = input("In");
const Env = context("Env");
const m = pure(1);

describe("a bad argument to a standard effect", () => {
  const mistakes = {
    "update's function": () =>
      run(
        runState(
          S,
          0,
          S.update((s) => s + 1),
        ),
      ),
    "argument of modify": () => S.modify(1),
    "cell of runStateInCell": () => runStateInCell(S, 0, m),
    "get of runStateWith": () => runStateWith(S, () => m, pure, m),
    "lens.set of runStateInPart": () => runStateInPart(S, S, { get: pure }, m),
    "effect of transaction": () => transaction(m),
    "source of runReaderFrom": () => runReaderFrom(reader("R"), S, m),
    "total of runWriterInState": () => runWriterInState(Log, 0, pure, m),
    "body of pass": () => run(runWriter(Log, pass(Log, m))),
    "to of mapError": () => mapError(Fail, String, m),
    "predicate of catchIf": () => catchIf(Fail, m, pure, pure),
    "catcher of recoverEach": () => recoverEach([Fail], m, [m]),
    "one effect twice": () => recoverEach([Fail, Fail], m, [pure, pure]),
    "convert of fromExceptions": () => fromExceptions(Fail, m),
    "convert of toExceptions": () => toExceptions(Fail, m),
    "body of once": () => once([1]),
    "item of many": () => many(() => m),
    "limit of runNonDetFair": () => runNonDetFair(m, { limit: 1.5 }),
    "options of runNonDetFair": () => runNonDetFair(m, 3),
    "body of searchResults": () => searchResults(1),
    "items of feed": () => feed(Co, 1, m),
    "producer of connect": () => connect(Co, In, [1], m),
    "next of runInputCallback": () => runInputCallback(In, [], m),
    "callback of runOutputCallback": () => runOutputCallback(output("Out"), [], m),
    "finalizer of Resources.defer": () => run(runResources(Resources.defer())),
    "release of Resources.acquire": () => Resources.acquire(m, m),
    "[name, value] pairs": () => Env.load(["ab"]),
    "modifyTop's function": () =>
      run(
        runContext(
          Env,
          Env.withFrame(
            0,
            Env.modifyTop(() => {}),
          ),
        ),
      ),
  };
  for (const [words, mistake] of Object.entries(mistakes)) {
    it(`is reported: ${words}`, () => {
      expect(mistake).to.throw(TypeError, words);
    });
  }
});
