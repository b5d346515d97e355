// A test whose mock is made of each kind of thing that the compiler changes.
import { SUMS } from "../project.js";

const BODY = "{ let n = yield* NonDet.choose([1, 2]); n += yield* NonDet.choose([10, 20]); return n; }";

/** Statements that give the mock. They take the package from the expression `effVm`. */
export const making = (effVm) => `
  const { effect, fn, gen, handle, NonDet } = ${effVm};
  const Ask = effect("Ask", ["ask"]);
  function* declared() ${BODY}
  class Service { *method() ${BODY} }
  const literal = { *method() ${BODY} };
  const asking = gen(function* () { return yield* Ask.ask(); });
  return {
    all: [
      fn(function* () ${BODY}),
      () => gen(function* () ${BODY}),
      declared,
      () => new Service().method(),
      () => literal.method(),
      () => handle(Ask, asking, { ask: (h) => h.control(fn(function* (k) { return yield* k(yield* declared()); })) }),
      () => handle(Ask, gen(function* () { yield* Ask.ask(); return yield* declared(); }), { ask: (h) => h.control((k) => k(0)) }),
    ],
  };`;

export const NAMES = "{ gen as wrap, run, runNonDetAll }";

export const CHECK = `test("resumes in the mock", () => {
  const sums = all.map((make) => run(runNonDetAll(wrap(function* () { return yield* make(); }))).join());
  expect(sums).toEqual(Array(7).fill("${SUMS}"));
});`;

export const MOCKED = { "real.js": "", "other.js": "" };
