import { expect } from "chai";
import { ArgumentError, forEach, gen } from "eff-vm";
import { queue, sleep } from "eff-vm/concurrent";
import {
  flush,
  monitor,
  observers,
  receive,
  runObservers,
  self,
  send,
  shutdown,
  spawn,
  spawnObserver,
  withObserverQueue,
} from "eff-vm/process";
import { gives, givesSimulated, nextDown } from "../support/servers.js";

const News = observers("News");
const Inbox = queue("Inbox");
const withNews = (body) => runObservers(News, body);

describe("observers", () => {
  it(
    "get each event once, until they are forgotten",
    gives(
      [1],
      function* () {
        const me = yield* self();
        yield* forEach([me, me], (pid) => News.register(pid));
        yield* News.notify(1);
        yield* News.forget(me);
        yield* News.notify(2);
        return yield* flush();
      },
      withNews,
    ),
  );

  it(
    "are dropped when dead",
    gives(
      [1, 0, 0],
      function* () {
        const size = News.list().map(({ length }) => length);
        const pid = yield* spawn(receive());
        yield* News.register(pid);
        const before = yield* size;
        yield* monitor(pid);
        yield* shutdown(pid);
        yield* nextDown;
        const after = yield* size;
        yield* News.register(pid);
        return [before, after, yield* size];
      },
      withNews,
    ),
  );

  it(
    "run a callback in order",
    gives(
      [10, 20],
      function* () {
        const me = yield* self();
        yield* News.register(yield* spawnObserver((n) => send(me, n * 10)));
        yield* forEach([1, 2], (n) => News.notify(n));
        return [yield* receive(), yield* receive()];
      },
      withNews,
    ),
  );

  for (const [whenFull, expected] of [
    ["wait", [1, 2, 3]],
    ["drop", [1, 2, undefined]],
  ])
    it(
      `fill a bounded queue, then ${whenFull}`,
      givesSimulated(
        [expected, []],
        function* () {
          const next = sleep(1)
            .flatMap(() => Inbox.tryRead())
            .map((item) => item?.value);
          const read = yield* withObserverQueue(Inbox, { capacity: 2, whenFull }, (observer) =>
            gen(function* () {
              yield* News.register(observer);
              yield* forEach([1, 2, 3], (n) => News.notify(n));
              return [yield* next, yield* next, yield* next];
            }),
          );
          return [read, yield* News.list()];
        },
        withNews,
      ),
    );

  it("refuse bad arguments", () => {
    expect(() => spawnObserver(1)).to.throw(ArgumentError);
    for (const options of [{ capacity: -1 }, { whenFull: "grow" }, 2])
      expect(() => withObserverQueue(Inbox, options, self)).to.throw(ArgumentError);
  });
});
