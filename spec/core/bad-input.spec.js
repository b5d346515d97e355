import { expect } from "chai";
import {
  ArgumentError,
  BareYieldError,
  bracket,
  ClauseError,
  DeadClauseError,
  effect,
  ensure,
  fn,
  forEach,
  gen,
  handle,
  handleWith,
  interpret,
  IO,
  lazy,
  mask,
  NotAnEffError,
  pure,
  run,
  runIO,
  tryCatch,
  UnhandledOperationError,
} from "eff-vm";
import { rejectionOf, thrownBy } from "../support/failures.js";
import { nativeFn, nativeGen } from "../support/native.js";
import { Amb, answering, Ask, bothWays, journal, Op, seq, stoppable, throwing } from "../support/programs.js";

/** Its words for a failed native `yield*` are those for any failed iteration, so that stays a plain TypeError. */
const isSpiderMonkey = "InternalError" in globalThis;

/** Checks the class and the message, that finalizers run, and that the next run is sound. */
function refuses(name, make, ErrorClass, ...messageParts) {
  const isBeyondEngine = isSpiderMonkey && ErrorClass === NotAnEffError && /operand of .*yield\*/.test(name);
  (isBeyondEngine ? it.skip : it)(name, () => {
    const { events, note } = journal();
    const error = thrownBy(() =>
      run(
        ensure(
          bracket(pure(), make, () => note("release")),
          note("ensure"),
        ),
      ),
    );
    expect(error).to.be.instanceOf(ErrorClass).and.have.property("name", ErrorClass.name);
    for (const part of messageParts) expect(error.message).to.match(part);
    expect(events).to.eql(["release", "ensure"]);
    expect(run(bothWays(Amb.flip()))).to.eql([true, false]);
    expect(() => run(Ask.ask())).to.throw(UnhandledOperationError, "in scope: none");
  });
}

describe("an unhandled operation", () => {
  const Unhandled = UnhandledOperationError;
  refuses(
    "is named, with the handlers in scope",
    () => answering(1, stoppable(Op.op())),
    Unhandled,
    /Op\.op/,
    /Stop, Ask/,
    /handler for Op/,
  );
  refuses(
    "does not list handlers that a clause cannot see",
    () => answering(1, interpret(Op, stoppable(Op.op()), { op: () => Amb.flip() })),
    Unhandled,
    /Amb\.flip/,
    /in scope: Ask\./,
  );
  refuses("points to a mask", () => answering(1, mask(Ask, Ask.ask())), Unhandled, /Ask\.ask/, /mask/);
  refuses("points to a namesake", () => answering(1, effect("Ask", ["ask"]).ask()), Unhandled, /same name/);
  refuses("points to runIO", () => IO.sync(() => 1), Unhandled, /IO\.sync/, /runIO/);

  it("is an exception at the send site", () => {
    expect(run(tryCatch(Op.op(), pure))).to.be.instanceOf(Unhandled);
  });

  it("rejects runIO after a wait", async () => {
    expect(
      await rejectionOf(
        runIO(
          seq(
            IO.promise(async () => 1),
            Op.op(),
          ),
        ),
      ),
    ).to.be.instanceOf(Unhandled);
  });
});

describe("a bad set of clauses", () => {
  const File = effect("File", ["read", "write"]);
  const clause = () => pure();
  const installers = {
    handle: (clauses) => handle(File, pure(), clauses),
    "handle with an exit handler": (clauses) => handle(File, pure(), pure, clauses),
    handleWith: (clauses) => handleWith(File, 0, pure(), clauses),
    interpret: (clauses) => interpret(File, pure(), clauses),
  };
  for (const [name, install] of Object.entries(installers)) {
    refuses(
      `${name}: one is missing`,
      () => install({ read: clause }),
      ClauseError,
      /File/,
      /write/,
      /a function for each of: /,
    );
    refuses(
      `${name}: one is unknown`,
      () => install({ read: clause, write: clause, wirte: clause }),
      ClauseError,
      /wirte/,
      /read, write/,
    );
    refuses(
      `${name}: one is no function`,
      () => install({ read: clause, write: pure() }),
      ClauseError,
      /File\.write/,
      /function/,
    );
    refuses(`${name}: there are none`, () => install(undefined), ClauseError, /File/, /clauses/);
  }
  refuses(
    "one that is missing is not taken from Object.prototype",
    () => handle(effect("Show", ["toString"]), pure(), {}),
    ClauseError,
    /toString/,
  );
});

describe("yield for yield*", () => {
  for (const [name, operand] of Object.entries({
    "an Eff": pure(1),
    "an operation": Op.op(),
    "a value": 1,
    nothing: undefined,
  })) {
    refuses(
      `of ${name}`,
      () =>
        nativeGen(function* starless() {
          yield operand;
        }),
      BareYieldError,
      /starless/,
      /yield\*/,
    );
  }

  it("runs the generator's own finally", () => {
    const { events, note } = journal();
    const m = nativeGen(function* () {
      try {
        yield note("bare");
      } finally {
        yield* note("finally");
      }
    });
    expect(() => run(m)).to.throw(BareYieldError);
    expect(events).to.eql(["finally"]);
  });
});

describe("something else where an Eff belongs", () => {
  const serve = (op) => handle(Op, Op.op(), { op });
  const places = {
    "the body of run": (x) => pure(run(x)),
    "the operand of yield*": (x) =>
      gen(function* () {
        yield* x;
      }),
    "the operand of a native yield*": (x) =>
      nativeGen(function* () {
        yield* x;
      }),
    "the result of flatMap": (x) => pure().flatMap(() => x),
    "the result of flatMap after a capture": (x) => bothWays(Amb.flip().flatMap(() => x)),
    "the result of lazy": (x) => lazy(() => x),
    "the result of forEach": (x) => forEach([1], () => x),
    "the body of handle": (x) => handle(Op, x, { op: pure }),
    "the body of mask": (x) => mask(Op, x),
    "the result of a clause": (x) => serve(() => x),
    "the result of an exit handler": (x) => handle(Op, pure(), () => x, { op: pure }),
    "the result of a control": (x) => serve((h) => h.control(() => x)),
    "the argument of locally": (x) => serve((h) => h.locally(x)),
    "the argument of liftH": (x) => serve((h) => h.liftH(x)),
    "the argument of continueWith": (x) => serve((h) => h.control((k) => k.continueWith(x))),
    "the body of ensure": (x) => ensure(x, pure()),
    "a finalizer": (x) => ensure(pure(), x),
    "an acquire": (x) => bracket(x, pure, pure),
    "the result of use": (x) => bracket(pure(), () => x, pure),
    "the result of release": (x) => bracket(pure(), pure, () => x),
    "the body of tryCatch": (x) => tryCatch(x, pure),
    "the result of tryCatch": (x) => tryCatch(throwing("x"), () => x),
  };
  const impostors = {
    "a promise": [Promise.resolve(1), /IO\.promise/],
    "an async function": [async () => 1, /IO\.promise/],
    "a number": [42, /pure\(/],
    "an object": [{ value: 1 }, /pure\(/],
    undefined: [undefined, /pure\(/],
  };
  for (const [place, put] of Object.entries(places)) {
    for (const [name, [impostor, fix]] of Object.entries(impostors)) {
      refuses(`${name} as ${place}`, () => put(impostor), NotAnEffError, /Eff/, fix);
    }
  }

  const bodies = {
    "an async function": async () => 1,
    "an async generator": async function* () {},
    "a plain function": () => 1,
  };
  for (const [name, body] of Object.entries(bodies)) {
    refuses(`${name} given to gen`, () => nativeGen(body), NotAnEffError, /function\*/);
    refuses(`${name} given to fn`, () => nativeFn(body)(), NotAnEffError, /function\*/);
  }
  refuses(
    "an array as the operand of yield*",
    () =>
      nativeGen(function* () {
        yield* [1];
      }),
    BareYieldError,
    /Eff/,
  );
  refuses("a generator clause with no fn", () => serve(function* () {}), NotAnEffError, /Op\.op/, /fn\(/);
  refuses(
    "an fn that was not called",
    () => pure().flatMap(() => fn(function* () {})),
    NotAnEffError,
    /fn\(f\)\(\)/,
  );
  refuses(
    "the result of a call as the operand of yield*",
    () => {
      const fetchIt = async () => 1;
      return gen(function* () {
        yield* fetchIt();
      });
    },
    NotAnEffError,
    /IO\.promise/,
  );

  it("rejects runIO", async () => {
    expect(await rejectionOf(runIO(Promise.resolve(1)))).to.be.instanceOf(NotAnEffError);
  });

  const ownMistakes = {
    "destructuring a parameter": () => (([first]) => first)(undefined),
    "new Set(5)": () => new Set(5),
    "Array.from(undefined)": () => Array.from(undefined),
  };
  for (const [name, mistake] of Object.entries(ownMistakes)) {
    it(`is not blamed for the user's own TypeError from ${name}`, () => {
      const m = nativeGen(function* () {
        return mistake();
      });
      expect(thrownBy(() => run(m)))
        .to.be.instanceOf(TypeError)
        .and.not.instanceOf(NotAnEffError);
    });
  }

  const patterns = {
    "a declaration": function* (source) {
      const [first] = source.missing;
      return yield* pure(first);
    },
    "an assignment": function* (source, first) {
      [first] = source.number;
      return yield* pure(first);
    },
    "the result of a yield*": function* (source) {
      const [[first]] = yield* pure([source.missing]);
      return first;
    },
  };
  for (const [name, body] of Object.entries(patterns)) {
    it(`is not blamed for a failed array pattern in ${name}, by the generator or by its callers`, () => {
      const failing = nativeFn(body)({ number: 5 });
      const byDriver = nativeGen(function* () {
        return yield* failing;
      });
      const byEngine = nativeGen(function* () {
        return yield* body({ number: 5 });
      });
      for (const m of [failing, byDriver, byEngine]) {
        expect(thrownBy(() => run(m)))
          .to.be.instanceOf(TypeError)
          .and.not.instanceOf(NotAnEffError);
      }
    });
  }
});

describe("a dead h", () => {
  const uses = {
    abort: (h) => h.abort(1),
    control: (h) => h.control(pure),
    control0: (h) => h.control0(pure),
    locally: (h) => h.locally(pure()),
    liftH: (h) => h.liftH(pure()),
    get: (h) => h.get(),
    set: (h) => h.set(1),
  };
  const leaking = (body) => handle(Op, body, { op: (h, use) => (use ? use() : pure(h)) });
  for (const [name, use] of Object.entries(uses)) {
    const message = [new RegExp(`h\\.${name} `), /Op\.op/, /only inside its clause/];
    refuses(`${name} under its handler`, () => leaking(Op.op().flatMap(use)), DeadClauseError, ...message);
    refuses(
      `${name} in a later clause`,
      () => leaking(Op.op().flatMap((h) => Op.op(() => use(h)))),
      DeadClauseError,
      ...message,
    );
    refuses(`${name} after its handler`, () => leaking(Op.op()).flatMap(use), DeadClauseError, ...message);
    refuses(`${name} in another run`, () => use(run(leaking(Op.op()))), DeadClauseError, ...message);
  }
});

describe("a bad argument", () => {
  refuses("an effect with no name", () => effect(["op"]), ArgumentError, /name/);
  refuses(
    "an operation listed twice",
    () => effect("Twice", ["op", "op"]),
    ArgumentError,
    /Twice/,
    /distinct/,
  );
  refuses(
    "the body before the effect",
    () => handle(pure(), Op, {}),
    ArgumentError,
    /first argument of handle must be an effect/,
  );
  refuses("an Eff given to flatMap", () => pure().flatMap(pure()), ArgumentError, /flatMap/, /function/);
  refuses("no iterable given to forEach", () => forEach(3, pure), ArgumentError, /iterable/);
  refuses("a replay that is no boolean", () => run(pure(), { replay: "yes" }), ArgumentError, /replay/);
  for (const maxDepth of [0, -1, NaN, "10"]) {
    refuses(`a maxDepth of ${maxDepth}`, () => run(pure(), { maxDepth }), ArgumentError, /maxDepth/);
  }

  it("a promise given to IO.promise, or a controller as the signal", async () => {
    expect(await rejectionOf(runIO(lazy(() => IO.promise(Promise.resolve()))))).to.be.instanceOf(
      ArgumentError,
    );
    expect(await rejectionOf(runIO(pure(), { signal: new AbortController() }))).to.be.instanceOf(
      ArgumentError,
    );
  });
});
