import { expect } from "chai";
import {
  bracket,
  effect,
  ensure,
  gen,
  handle,
  interpret,
  lazy,
  NonDet,
  OneShotError,
  pure,
  reader,
  runNonDetAll,
  runReader,
  tryCatch,
  UnhandledOperationError,
} from "eff-vm";
import {
  all,
  CleanupError,
  fork,
  join,
  maskCancellation,
  now,
  background,
  queue,
  race,
  runQueue,
  scope,
  simulate,
  sleep,
  timeout,
  yieldNow,
} from "eff-vm/concurrent";
import { thrownBy } from "../../support/failures.js";
import {
  act,
  after,
  cancelledEverywhere,
  everyResult,
  forever,
  inOrder,
  logged,
  raise,
  Stop,
  stoppable,
  untilCancelled,
} from "../../support/fibers.js";

const Env = reader("Env");
const Slow = effect("Slow", ["call"]);
const first = new Error("first");
const second = new Error("second");

describe("the handlers of a fiber", () => {
  it("are those around its scope, local included", () => {
    const child = fork(inOrder(yieldNow(), Env.ask()));
    const body = Env.local((n) => n + 1, scope(Env.local((n) => n * 100, child).flatMap(join)));
    expect(everyResult(runReader(Env, 1, body))).to.eql(["2"]);
  });
  it("do not include one between the scope and the fork, and the error says so", () => {
    expect(() => simulate(runReader(Env, 1, fork(Env.ask())))).to.throw(
      UnhandledOperationError,
      "around its scope",
    );
    expect(thrownBy(() => simulate(Env.ask())).message).not.to.include("forked");
  });
  it("let it block alone in a clause, and be cancelled there", () => {
    const body = logged((note) =>
      interpret(Slow, all([Slow.call(5), Slow.call(3), timeout(4, Slow.call(99))]), {
        call: (ms) =>
          ensure(
            sleep(ms),
            now().flatMap((time) => note(`${ms} at ${time}`)),
          ),
      }).map(() => {}),
    );
    for (let seed = 0; seed < 20; seed++)
      expect(simulate(body, { seed })).to.eql(["3 at 3", "99 at 4", "5 at 5"]);
  });
});

describe("a child that fails", () => {
  const beside = (failing, finalizer) => all([untilCancelled(finalizer), inOrder(sleep(1), failing)]);
  it("goes on after its siblings' finalizers", () => {
    const cleaned = (note) => inOrder(sleep(1), note("cleaned"));
    expect(everyResult(logged((note) => tryCatch(beside(raise(first), cleaned(note)), pure)))).to.eql([
      "cleaned,Error: first",
    ]);
    expect(everyResult(logged((note) => stoppable(beside(Stop.stop("stopped"), cleaned(note)))))).to.eql([
      "cleaned,stopped",
    ]);
  });
  it("is reported with a second failure", () => {
    const error = thrownBy(() => simulate(beside(raise(first), raise(second))));
    expect(error).to.be.instanceOf(CleanupError);
    expect(error.errors).to.eql([first, second]);
  });
  it("is reported with a second failure when either is an abort", () => {
    const errorsOf = (body) =>
      thrownBy(() => simulate(stoppable(body))).errors.map((error) => error.cause ?? error);
    expect(errorsOf(beside(Stop.stop("a"), raise(second)))).to.eql(["a", second]);
    expect(errorsOf(beside(raise(first), Stop.stop("b")))).to.eql([first, "b"]);
  });
  it("replaces a cancellation, however many scopes lie between", () => {
    for (const nest of [(body) => body, scope, (body) => all([scope(body)])]) {
      expect(simulate(stoppable(timeout(1, nest(untilCancelled(Stop.stop("a"))))))).to.equal("a");
      expect(thrownBy(() => simulate(timeout(1, nest(untilCancelled(raise(first))))))).to.equal(first);
    }
  });
});

describe("cancelling at every point", () => {
  const slowly = (note, name) => inOrder(note(`<${name}`), yieldNow(), note(`${name}>`));
  const use = (note) => inOrder(yieldNow(), note("used"));
  for (const [where, nest] of [
    ["a fiber", (body) => body],
    ["a scope's parent", (body) => scope(timeout(9, body))],
  ]) {
    it(`of ${where} cuts short no finalizer`, () => {
      expect(cancelledEverywhere((note) => nest(ensure(use(note), slowly(note, "f"))))).to.eql([
        "",
        "<f,f>",
        "used,<f,f>",
      ]);
    });
    it(`of ${where} cuts short no acquire, and releases`, () => {
      const body = (note) =>
        nest(
          bracket(
            slowly(note, "a"),
            () => use(note),
            () => slowly(note, "r"),
          ),
        );
      expect(cancelledEverywhere(body)).to.eql(["", "<a,a>,<r,r>", "<a,a>,used,<r,r>"]);
    });
    it(`of ${where} waits for a mask, except in its restore`, () => {
      const body = (note) =>
        nest(
          maskCancellation((restore) => inOrder(slowly(note, "m"), restore(use(note)), slowly(note, "n"))),
        );
      expect(cancelledEverywhere(body)).to.eql(["", "<m,m>", "<m,m>,used,<n,n>"]);
    });
  }
  it("keeps an outer mask in an inner restore", () => {
    const body = (note) => maskCancellation(() => maskCancellation((restore) => restore(slowly(note, "m"))));
    expect(cancelledEverywhere(body)).to.eql(["", "<m,m>"]);
  });
  it("cuts short a running finally block only in a native generator", () => {
    const block = function (note) {
      return gen(function* () {
        try {
          yield* use(note);
        } finally {
          yield* slowly(note, "f");
        }
      });
    };
    const isNative = /function\s*\*/.test(String(block));
    expect(cancelledEverywhere(block)).to.eql(["", "<f,f>", ...(isNative ? ["used,<f"] : []), "used,<f,f>"]);
  });
});

describe("cancelling the parent of a scope", () => {
  const Items = queue("Items");
  const beside = (body) => background(sleep(99), body);
  for (const [name, nest] of Object.entries({
    background: beside,
    race: (body) => race([body, sleep(99)]),
    "background in a scope": (body) => scope(beside(body)),
    "background in all": (body) => all([beside(body)]).map(([item]) => item),
  })) {
    it(`loses no item that was read inside ${name}`, () => {
      const taker = timeout(1, nest(Items.read())).flatMap((read) =>
        read.ok ? pure(read.value) : Items.read(),
      );
      const body = all([taker, inOrder(sleep(1), Items.write("x"))]).map(([item]) => item.value);
      expect(everyResult(runQueue(Items, { capacity: 0 }, body))).to.eql(["x"]);
    });
  }
  it("takes no result from a scope or an all that it cut short", () => {
    for (const body of [
      scope(fork(sleep(9))),
      all([pure(1), sleep(9)]),
      all([maskCancellation(() => sleep(2)), pure(1)], { limit: 1 }),
      race([sleep(9)]),
      timeout(5, sleep(9)),
    ])
      expect(
        simulate(logged((note) => timeout(1, inOrder(body, note("went on"))).map(({ error }) => error))),
      ).to.eql(["timeout"]);
  });
  it("reaches a busy scope that opens after the cancellation", () => {
    let turns = 0;
    const busy = forever(lazy(() => (++turns > 1000 ? raise(first) : yieldNow())));
    expect(
      simulate(
        timeout(
          1,
          inOrder(
            maskCancellation(() => sleep(2)),
            scope(busy),
          ),
        ),
      ).ok,
    ).to.equal(false);
  });
  it("unwinds 10,000 nested scopes, innermost first", () => {
    const left = [];
    const nest = (depth) =>
      depth === 10_000
        ? sleep(9)
        : ensure(
            scope(lazy(() => nest(depth + 1))),
            act(() => left.push(depth)),
          );
    expect(simulate(timeout(1, nest(0))).ok).to.equal(false);
    expect(left).to.eql(Array.from({ length: 10_000 }, (_, index) => 9_999 - index));
  }).timeout(0);
});

describe("a capture that crosses a scope", () => {
  const paused = (body) => handle(Slow, body, { call: (h) => h.control(pure) });
  const pair = all([after(2, "a"), inOrder(sleep(1), Slow.call())]);
  it("resumes once, after the scope's timers have come due", () => {
    expect(everyResult(paused(pair).flatMap((k) => inOrder(sleep(5), k("b"))))).to.eql(["a,b"]);
  });
  it("resumes in another fiber", () => {
    expect(
      everyResult(
        paused(pair)
          .flatMap((k) => fork(k("b")))
          .flatMap(join),
      ),
    ).to.eql(["a,b"]);
  });
  it("is cancelled with the fiber that resumed it", () => {
    const body = logged((note) =>
      paused(all([untilCancelled(note("left")), Slow.call()]))
        .flatMap((k) => timeout(1, k()))
        .map(({ error }) => error),
    );
    expect(simulate(body)).to.eql(["left", "timeout"]);
  });
  it("runs every child's finalizers when it is discarded", () => {
    const body = logged((note) =>
      paused(
        all([
          untilCancelled(inOrder(sleep(1), note("sibling"))),
          ensure(inOrder(sleep(1), Slow.call()), note("own")),
        ]),
      ).flatMap((k) => inOrder(k.discard(), note("after"))),
    );
    expect(everyResult(body)).to.eql(["own,sibling,after"]);
  });
  it("refuses a second resumption, but not one inside a fiber", () => {
    const choice = NonDet.choose([1, 2]).flatMap((n) => after(1, n));
    expect(() => simulate(runNonDetAll(all([choice, sleep(5)])))).to.throw(OneShotError, "resumed twice");
    expect(simulate(all([runNonDetAll(choice), after(1, 3)]))).to.eql([[1, 2], 3]);
  });
});
