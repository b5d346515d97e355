import { expect } from "chai";
import fc from "fast-check";
import {
  checkpointLoop,
  compactJournal,
  ensure,
  evalState,
  fn,
  forEach,
  journalPosition,
  lazy,
} from "eff-vm";
import { NonDet, pure, run, runNonDetAll, state, tryCatch } from "eff-vm";
import { life, lived, World } from "../support/journals.js";

const Sum = state("Sum");

const { program } = fc.letrec((tie) => ({
  program: fc.oneof(
    { maxDepth: 4 },
    fc.tuple(fc.constant("ask"), fc.nat(20)),
    fc.tuple(
      fc.constantFrom("then", "if", "catch", "ensure", "branch", "loop"),
      tie("program"),
      tie("program"),
    ),
    fc.tuple(fc.constantFrom("then", "loop"), tie("program"), tie("program")),
  ),
}));

/** Each operation carries its position, so that the handler's log tells them apart. */
const evaluate = fn(function* ([form, a, b], x) {
  if (form === "ask") return yield* World.ask(yield* journalPosition(), a + x);
  if (form === "then") return yield* evaluate(b, yield* evaluate(a, x));
  if (form === "if") return (yield* evaluate(a, x)) % 2 === 0 ? yield* evaluate(b, x) : x;
  if (form === "catch") return yield* tryCatch(evaluate(a, x), (error) => evaluate(b, error.code));
  if (form === "ensure") return yield* ensure(evaluate(a, x), evaluate(b, x));
  if (form === "branch") {
    const add = (part) => evaluate(part, x).flatMap((n) => Sum.modify((sum) => sum + n));
    const branches = runNonDetAll(NonDet.choose([a, b]).flatMap(add));
    return yield* evalState(
      Sum,
      0,
      branches.flatMap(() => Sum.get()),
    );
  }
  return yield* checkpointLoop({ left: 3, x }, ({ left, x }) =>
    left === 0
      ? evaluate(b, x).map((value) => ({ done: true, value }))
      : evaluate(a, x).map((next) => ({ done: false, state: { left: left - 1, x: next } })),
  );
});

const answer = (position, n) =>
  lazy(() => {
    if ((position + n) % 11 === 0) throw Object.assign(new Error("unlucky"), { code: n, stack: "" });
    return pure((position + 3 * n) % 101);
  });

describe("random journals", () => {
  it("give the same result from any cut of the past, and perform nothing that is recorded", () => {
    let [cuts, shortened] = [0, 0];
    const holds = (tree) => {
      const body = tryCatch(evaluate(tree, 0), (error) => pure(error.code ?? error));
      const whole = lived(body, { answer });
      expect(whole.value).to.be.a("number");
      const stride = Math.ceil(whole.entries.length / 20);
      for (let cut = whole.entries.length; cut >= 0; cut -= stride, cuts++) {
        const start = whole.entries.slice(0, cut);
        for (const past of [start, compactJournal(start)]) {
          const rest = life(body, { past, answer });
          expect(run(rest.eff)).to.equal(whole.value);
          expect(rest.performed).to.eql(whole.performed.filter((position) => position >= cut));
          expect(JSON.stringify(rest.entries.slice(past.length))).to.equal(
            JSON.stringify(whole.entries.slice(cut)),
          );
          if (past.length < cut) shortened++;
        }
      }
    };
    fc.assert(fc.property(program, holds), { seed: 30, numRuns: 150 });
    expect(cuts).to.be.above(500);
    expect(shortened).to.be.above(200);
  });

  it("keep random values, as arguments and as outcomes", () => {
    const values = fc.anything({
      ...{ withBigInt: true, withDate: true, withMap: true, withSet: true, withNullPrototype: true },
      key: fc.constantFrom("$", "value", "a", "1", ""),
    });
    const holds = (value) => {
      const body = forEach([value], (given) => World.ask(given));
      const first = lived(body, { answer: pure });
      // Chai cannot compare Maps that hold objects with no prototype.
      for (const [copy] of [first.value, lived(body, { past: first.entries }).value])
        expect(fc.stringify(copy)).to.equal(fc.stringify(value));
    };
    fc.assert(fc.property(values, holds), { seed: 30, numRuns: 500 });
  });
});
