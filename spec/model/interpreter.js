// Runs the programs of programs.js on an API: the library's or the reference's.
import { EFFECT_COUNT } from "./programs.js";

/** Clauses, bodies of controls and uses of cells each spend one, and do nothing once it is gone. */
const FUEL = 60;

class Boom extends Error {
  constructor(number) {
    super();
    this.name = `Boom ${number}`;
  }
}

/** Any value that takes a wrong turn changes all that are computed from it. */
const mix = (a, b) => ((a ?? 11) * 31 + (b ?? 13) + 1) % 1_000_003;

/**
 * Gives the trace of `program`: its side effects, and each run's result or error. The `form` "gen" writes
 * sequences, catches and finalizers as native generators, and "flatMap" uses none.
 */
export function traceOf(program, api, form) {
  const { pure, lazy } = api;
  const effects = Array.from({ length: EFFECT_COUNT }, (_, i) => api.effect(`E${i}`, ["op"]));
  const run = (m) => api.run(m, { replay: form === "gen" });
  const trace = [];
  const cells = { h: [], k: [] };
  let fuel = FUEL;

  const act = (action) => lazy(() => pure(action()));
  const log = (label, value) => act(() => void trace.push(`${label} ${value}`));
  const fueled = (make) => (fuel-- > 0 ? make() : pure(0));

  // A scope holds `x`, the latest value; the `h`s and `k`s, innermost first; and what the operation `carried`.
  const given = (scope, value) => ({ ...scope, x: mix(scope.x, value) });
  const naming = (scope, kind, value) => ({ ...scope, [kind]: [value, ...scope[kind]] });

  function using(kind, which, scope, use) {
    const orNothing = (found) => (found === undefined ? pure(scope.x) : use(found));
    if (which.cell !== undefined) return lazy(() => fueled(() => orNothing(cells[kind][which.cell])));
    return orNothing(scope[kind][which] ?? scope[kind][0]);
  }

  function store(kind, cell, scope) {
    return act(() => void (cells[kind][cell] = scope[kind][0] ?? cells[kind][cell]));
  }

  function pad(length, isTail, m) {
    if (length === 0) return m;
    const rest = () => pad(length - 1, isTail, m);
    return isTail ? lazy(rest) : rest().flatMap((value) => pure(mix(value, 0)));
  }

  function install({ effect, using, body, exit, clause }, scope) {
    const answer = (inner, x, carried) => fueled(() => build(clause, { ...given(inner, x), carried }));
    if (using === "interpret")
      return api.interpret(effects[effect], build(body, scope), { op: (...args) => answer(scope, ...args) });
    const onExit = (value, kept) =>
      log("exit", `${value} ${kept}`).flatMap(() => build(exit, given(scope, value)));
    return api[using](
      effects[effect],
      ...(using === "handleWith" ? [scope.x] : []),
      build(body, scope),
      ...(exit === null ? [] : [onExit]),
      { op: (h, ...args) => answer(naming(scope, "h", h), ...args) },
    );
  }

  const withH = (use) => (node, scope) => using("h", node.h, scope, (h) => use(h, node, scope));
  const withK = (use) => (node, scope) => using("k", node.k, scope, (k) => use(k, node, scope));
  const region = withH((h, { is, body }, scope) => h[is](build(body, scope)));
  const capture = withH((h, { is, body }, scope) =>
    h[is]((k) => fueled(() => build(body, naming(scope, "k", k)))),
  );
  const logged = (label, value, node, scope) => log(label, value).flatMap(() => build(node, scope));

  const builders = {
    value: ({ number }, { x }) => pure(mix(x, number)),
    log: ({ number }, { x }) => log(`log ${number}`, x),
    throw: ({ number }) =>
      lazy(() => {
        throw new Boom(number);
      }),
    sequence: ({ steps: [first, ...rest] }, scope) =>
      rest.length === 0
        ? build(first, scope)
        : build(first, scope).flatMap((value) =>
            log("step", value).flatMap(() => builders.sequence({ steps: rest }, given(scope, value))),
          ),
    tryCatch: ({ body, onError }, scope) =>
      api.tryCatch(build(body, scope), (error) => logged("caught", error.name, onError, scope)),
    ensure: ({ body, finalizer }, scope) =>
      api.ensure(build(body, scope), logged("finally", scope.x, finalizer, scope)),
    bracket: ({ acquire, body, release }, scope) =>
      api.bracket(
        build(acquire, scope),
        (resource) => logged("use", resource, body, given(scope, resource)),
        (resource) => logged("release", resource, release, given(scope, resource)),
      ),
    pad: ({ length, isTail, body }, scope) => pad(length, isTail, build(body, scope)),
    run: ({ body }, scope) => act(() => run(build(body, scope))),

    handle: install,
    mask: ({ effect, body }, scope) => api.mask(effects[effect], build(body, scope)),
    send: ({ effect, carries }, scope) => {
      if (carries !== undefined) return effects[effect].op(scope.x, build(carries, scope));
      return scope.x % 3 === 0 ? effects[effect].op() : effects[effect].op(scope.x);
    },
    carried: (_, scope) => scope.carried ?? pure(scope.x),

    locally: region,
    liftH: region,
    control: capture,
    control0: capture,
    abort: withH((h, _, { x }) => h.abort(x)),
    get: withH((h) => h.get()),
    set: withH((h, _, { x }) => h.set(x)),
    storeH: ({ cell }, scope) => store("h", cell, scope),

    resume: withK((k, { number }, { x }) => k(mix(x, number))),
    continueWith: withK((k, { body }, scope) => k.continueWith(build(body, scope))),
    throwInto: withK((k, { number }) => k.throw(new Boom(number))),
    discard: withK((k) => k.discard()),
    storeK: ({ cell }, scope) => store("k", cell, scope),
  };

  // These nest inside one generator, as a user's statements would.
  const statements = {
    *throw({ number }) {
      throw new Boom(number);
    },
    *sequence({ steps }, scope) {
      for (const step of steps.slice(0, -1)) {
        const value = yield* inline(step, scope);
        yield* log("step", value);
        scope = given(scope, value);
      }
      return yield* inline(steps.at(-1), scope);
    },
    *tryCatch({ body, onError }, scope) {
      try {
        return yield* inline(body, scope);
      } catch (error) {
        yield* log("caught", error.name);
        return yield* inline(onError, scope);
      }
    },
    *ensure({ body, finalizer }, scope) {
      try {
        return yield* (statements[body.is] ?? build)(body, scope);
      } finally {
        yield* log("finally", scope.x);
        yield* inline(finalizer, scope);
      }
    },
  };

  // A `finally` gets a `gen` of its own. An abort that enters one goes on only when the whole `gen` ends, and
  // JavaScript would first run whatever follows a native `yield*` of it, or a `catch` around it.
  function inline(node, scope) {
    return node.is in statements && node.is !== "ensure"
      ? statements[node.is](node, scope)
      : build(node, scope);
  }

  function build(node, scope) {
    if (form !== "gen" || !(node.is in statements)) return builders[node.is](node, scope);
    return api.gen(function* () {
      return yield* statements[node.is](node, scope);
    });
  }

  for (const expression of program) {
    try {
      trace.push(`result ${run(build(expression, { x: 1, h: [], k: [] }))}`);
    } catch (error) {
      trace.push(`error ${error.name}`);
    }
  }
  return trace;
}
