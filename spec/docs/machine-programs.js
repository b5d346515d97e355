// Random programs for the machine of the course's last chapter. They go further than the chapter's own: a clause may
// use its `h` anywhere, even inside another clause, and a continuation is resumed under new handlers or in a later run.

/** After this many sends, or resumptions, a program's clauses just answer, or resume only once. So it ends soon. */
const FUEL = 16;
const DEPTH = 4;

/**
 * Runs the program of `seed` on `vm`. Gives the `log` of which handler served each send, its `result` or `error`, and
 * the features that it `used`. Only a program that `keepsValues` needs `handleWith`.
 */
export function runRandomProgram(vm, seed, { keepsValues }) {
  const { effect, handle, handleWith, pure, run } = vm;
  const effects = ["A", "B", "C"].map((name) => effect(name, ["op"]));
  const Pause = effect("Pause", ["pause"]);
  const log = [];
  const used = new Set();
  let state = seed;
  let handlers = 0;
  let resumptions = 0;

  const pick = (options) => {
    state = (state * 48271) % 2147483647;
    return options[(state >> 8) % options.length];
  };
  const both = (m, n) => m.flatMap((x) => n.map((y) => `${x}${y}`));
  const delay = (make) => pure().flatMap(make);
  // Two handlers of each effect, because a half-run clause may come to belong to the inner one.
  const answering = (name, body) =>
    [...effects, ...effects].reduce(
      (m, E, index) => handle(E, m, pure, { op: () => pure(`${name}.${index}`) }),
      body,
    );

  const resume = (k, x) => delay(() => (resumptions++, k(x)));
  /** `h.locally(m)` or `h.liftH(m)`, with a note if something was resumed between its start and its end. */
  const atSite = (h, primitive, m) =>
    delay(() => {
      const before = resumptions;
      used.add(primitive);
      return h[primitive](m).map((x) => {
        if (resumptions > before) used.add(`${primitive} across a resumption`);
        return x;
      });
    });

  // Each of these makes a term: a function from the `h` of every clause around it to a computation.
  function leaf() {
    const E = pick([...effects, ...effects, Pause]);
    return () => (E === Pause ? Pause.pause() : E.op());
  }

  function sequence(depth, clauses) {
    const [m, n] = [term(depth - 1, clauses), term(depth - 1, clauses)];
    return (hs) => both(m(hs), n(hs));
  }

  function handler(depth, clauses) {
    const [E, name] = [pick(effects), `#${++handlers}`];
    const keeps = keepsValues && pick([true, false]);
    const clause = pick([site, site, capture, term])(depth - 1, clauses + 1);
    const body = sequence(depth, clauses);
    return (hs) => {
      const op = (h) => {
        if (log.push(name) > FUEL) return pure(name);
        const m = clause([...hs, h]);
        return keeps ? both(m, count(h)) : m;
      };
      return keeps ? handleWith(E, 0, body(hs), { op }) : handle(E, body(hs), (x) => pure(`(${x})`), { op });
    };
  }

  const count = (h) => h.get().flatMap((n) => h.set(n + 1).map(() => n));

  function site(depth, clauses) {
    const [primitive, which] = [pick(["locally", "liftH"]), pick([-1, -1, 0])];
    const m = term(depth, clauses);
    return (hs) => atSite(hs.at(which), primitive, m(hs));
  }

  function capture(depth, clauses) {
    const [primitive, name] = [pick(["control", "control", "control0"]), `#${++handlers}`];
    const body = pick([
      (k) => resume(k, "x"),
      (k) => (resumptions > FUEL ? resume(k, "x") : both(resume(k, "x"), resume(k, "y"))),
      (k) => answering(name, resume(k, "z")),
      () => pure("dropped"),
    ]);
    const rest = term(depth - 1, clauses);
    return (hs) => both(hs.at(-1)[primitive](body), rest(hs));
  }

  function term(depth, clauses) {
    if (depth <= 0) return leaf();
    const inClause = clauses > 0 ? [() => site(depth - 1, clauses), capture] : [];
    return pick([sequence, handler, handler, ...inClause])(depth, clauses);
  }

  // A pause ends the run. The next run resumes it, with other handlers outside.
  const pausing = handle(Pause, handler(DEPTH, 0)([]), (result) => pure({ result }), {
    pause: (h) => h.control((k) => pure({ k })),
  });
  try {
    let step = run(answering("run0", pausing));
    for (let runs = 1; step.k; runs++) step = run(answering(`run${runs}`, resume(step.k, "p")));
    return { log, used, result: step.result };
  } catch (error) {
    return { log, used, error };
  }
}
