// Prints the bytes that each kind of loop keeps for a turn, under the driver that is named. It needs --expose-gc.
import { coroutine, fn, gen, IO, pure, run, runCoroutine, runIO, runStore, Store, toIterator } from "eff-vm";
import { runConcurrent, yieldNow } from "eff-vm/concurrent";

const TURNS = 10_000;
const Tick = coroutine("Tick");
const tick = Tick.yield();
const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
const item = (turn) => new Array(60).fill(turn);

function* items() {
  for (let turn = 0; ; turn++) yield item(turn);
}

const repeat = fn(function* (change, wait) {
  const before = heap();
  for (let turn = 0; turn < TURNS; turn++) {
    yield* change(item(turn));
    yield* wait;
  }
  return heap() - before;
});

const walk = fn(function* (waitFor) {
  const before = heap();
  for (const [turn] of items()) {
    if (turn === TURNS) return heap() - before;
    yield* waitFor(turn);
  }
});

const loops = {
  box: fn(function* (wait) {
    let last = [];
    return (yield* repeat((next) => pure((last = next)), wait)) + last.length;
  }),
  innerBox: fn(function* (wait) {
    let calls = 0;
    [1].forEach(() => calls++);
    return (yield* loops.box(wait)) + calls;
  }),
  forOf: (wait) => walk(() => wait),
  store: (wait) => runStore(Store.ref([]).flatMap((ref) => repeat((next) => Store.set(ref, next), wait))),
  owned: (wait) =>
    runStore(Store.own({}).flatMap((owned) => repeat((next) => pure((owned.last = String(next))), wait))),
};
const oneShotLoops = { ...loops, forOfThatWaitsOnce: (wait) => walk((turn) => (turn === 0 ? wait : pure())) };

const drain = fn(function* (status) {
  while (!status.done) status = yield* runCoroutine(Tick, status.resume());
  return status.value;
});
const recur = ({ done, value, resume }) => (done ? pure(value) : runCoroutine(Tick, resume()).flatMap(recur));

const drivers = {
  runIO: [oneShotLoops, (loop) => runIO(loop(IO.promise(async () => {})))],
  fibers: [oneShotLoops, (loop) => runConcurrent(loop(yieldNow()))],
  toIterator: [
    oneShotLoops,
    (loop) => {
      const iterator = toIterator(Tick, loop(tick));
      for (let step = iterator.next(); ; step = iterator.next()) if (step.done) return step.value;
    },
  ],
  "a loop of runCoroutine": [loops, (loop) => run(runCoroutine(Tick, loop(tick)).flatMap(drain))],
  "a recursion of runCoroutine": [loops, (loop) => run(runCoroutine(Tick, loop(tick)).flatMap(recur))],
  "runCoroutine after a wait": [
    loops,
    (loop) =>
      runIO(
        gen(function* () {
          const status = yield* runCoroutine(Tick, loop(tick));
          yield* IO.promise(async () => {});
          return yield* drain(status);
        }),
      ),
  ],
};

const [kinds, drive] = drivers[process.argv[2]];
const kept = {};
for (const [name, loop] of Object.entries(kinds)) kept[name] = Math.round((await drive(loop)) / TURNS);
console.log(JSON.stringify(kept));
