/* The rules of an Input, as one property of every source. A stray rejection or `error` event fails the run. */
import { expect } from "chai";
import {
  connect,
  coroutine,
  ensure,
  forEach,
  input,
  IO,
  lazy,
  pure,
  runInputAsync,
  runInputCallback,
  runInputList,
  toAsyncIterator,
  tryCatch,
} from "eff-vm";
import { all, race, runConcurrent, timeout, yieldNow } from "eff-vm/concurrent";
import fc from "fast-check";
import { Readable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import { act, inOrder, raise } from "../../support/fibers.js";

const [Out, In, Inner] = [coroutine("Out"), input("In"), input("Inner")];
const [BROKEN, STUCK] = [new Error("broken"), new Error("cannot close")];

/** Time is counted in turns of the event loop, which keeps the runs quick. */
async function turns(count) {
  for (let i = 0; i < count; i++) await turn();
}
const pause = (count) => (count === 0 ? pure() : IO.promise(() => turns(count)));

/** The items are 0, 1, 2…, each after its delay, and the last delay is that of the end or the failure. */
function scripted({ delays, fails, failsToClose }) {
  const script = { length: delays.length - 1, made: 0, hasStarted: false, hasEnded: false, closings: 0 };
  script.now = () => {
    if (script.made < script.length) return { done: false, value: script.made++ };
    script.hasEnded = true;
    if (fails) throw BROKEN;
    return { done: true, value: undefined };
  };
  script.next = () => ((script.hasStarted = true), turns(delays[script.made]).then(script.now));
  script.close = async () => {
    if (script.hasEnded) return;
    await turns(2);
    script.closings++;
    if (failsToClose) throw STUCK;
  };
  return script;
}

function* generator(script) {
  for (let next = script.now(); !next.done; next = script.now()) yield next.value;
}

async function* asyncGenerator(script) {
  try {
    for (let next = await script.next(); !next.done; next = await script.next()) yield next.value;
  } finally {
    await script.close();
  }
}

const yieldEach = (next) =>
  next.flatMap(({ done, value }) => (done ? pure() : Out.yield(value).flatMap(() => yieldEach(next))));
const producer = (script) => ensure(yieldEach(IO.promise(script.next)), IO.promise(script.close));

const webStream = (script) =>
  new ReadableStream(
    {
      pull: (to) => script.next().then(({ done, value }) => (done ? to.close() : to.enqueue(value))),
      cancel: script.close,
    },
    { highWaterMark: 0 },
  );

const nodeStream = (script) =>
  new Readable({
    objectMode: true,
    highWaterMark: 0,
    read() {
      script.next().then(
        ({ done, value }) => this.push(done ? null : value),
        (error) => this.destroy(error),
      );
    },
    destroy: (error, done) => void script.close().then(() => done(error), done),
  });

const SOURCES = {
  "a list": (script, body) => runInputList(In, generator(script), body),
  "a callback": (script, body) => {
    const items = generator(script);
    return runInputCallback(In, () => items.next(), body);
  },
  connect: (script, body) => connect(Out, In, producer(script), body),
  "two stages of connect": (script, body) =>
    connect(Out, Inner, producer(script), connect(Out, In, yieldEach(Inner.read()), body)),
  "connect after an async generator": (script, body) =>
    runInputAsync(Inner, asyncGenerator(script), connect(Out, In, yieldEach(Inner.read()), body)),
  "an async generator": (script, body) => runInputAsync(In, asyncGenerator(script), body),
  toAsyncIterator: (script, body) => runInputAsync(In, toAsyncIterator(Out, producer(script)), body),
  "a web stream": (script, body) => runInputAsync(In, webStream(script), body),
  "a Node stream": (script, body) => runInputAsync(In, nodeStream(script), body),
};

const ATTEMPTS = {
  plain: (read) => read,
  timeout: (read) => timeout(0, read),
  race: (read, delay) => race([read, pause(delay)]),
  nested: (read, delay) => race([pause(delay), timeout(60_000, race([read, read]))]),
  late: (read, delay) => inOrder(pause(delay), yieldNow(), read),
};

const delay = fc.nat(3);
const attempt = fc.tuple(fc.constantFrom(...Object.keys(ATTEMPTS)), delay);
const plans = fc.record({
  delays: fc.array(delay, { minLength: 1, maxLength: 7 }),
  fails: fc.boolean(),
  failsToClose: fc.boolean(),
  readers: fc.array(fc.array(attempt, { maxLength: 4 }), { minLength: 1, maxLength: 3 }),
  readsToTheEnd: fc.boolean(),
});

async function followsTheRules(serve, plan) {
  const script = scripted(plan);
  const seen = [];
  const read = tryCatch(
    In.read().map(({ done, value }) => (done ? "done" : value)),
    (error) => (error === BROKEN ? pure("broken") : raise(error)),
  ).flatMap((got) => act(() => seen.push(got)));
  const readers = plan.readers.map((attempts) =>
    forEach(attempts, ([kind, delay]) => ATTEMPTS[kind](read, delay)),
  );
  const rest = lazy(() => forEach(Array(plan.readsToTheEnd ? script.length + 2 : 0), () => read));
  const outcome = await runConcurrent(serve(script, inOrder(all(readers), rest, pure("left")))).catch(
    (error) => error,
  );

  const last = plan.fails ? "broken" : "done";
  expect(seen).to.eql(seen.map((_, index) => (index < script.length ? index : last)));
  if (plan.readsToTheEnd) expect(seen.slice(-2)).to.eql([last, last]);
  if (script.hasStarted && !script.hasEnded) expect(script.closings).to.equal(1);
  const hasUnreadFailure = plan.fails && script.hasEnded && !seen.includes("broken");
  if (plan.failsToClose && script.closings > 0) expect(outcome).to.equal(STUCK);
  else if (hasUnreadFailure) expect(outcome).to.be.oneOf(["left", BROKEN]);
  else expect(outcome).to.equal("left");
}

describe("the rules of an Input", () => {
  for (const [name, serve] of Object.entries(SOURCES)) {
    it(`hold for ${name}`, () =>
      fc.assert(
        fc.asyncProperty(plans, (plan) => followsTheRules(serve, plan)),
        { seed: 27, numRuns: 200 },
      ));
  }
});
