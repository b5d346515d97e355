import { expect } from "chai";
import { bracket, handle, IO, pure, ReleasedError, run, runIO } from "eff-vm";
import { journal, Op, seq } from "../support/programs.js";

const holding = (body, release = pure()) =>
  bracket(
    pure(),
    () => body,
    () => release,
  );
const stepping = (m) => handle(Op, m, { op: (h) => h.control((k) => pure(k)) });

describe("nested brackets", () => {
  it("release innermost first, across waits", async () => {
    const { events, note } = journal();
    const wait = IO.promise(async () => {});
    await runIO(
      holding(
        seq(holding(holding(wait, note(3)), seq(wait, note(2))), holding(wait, note(4)), wait),
        note(1),
      ),
    );
    expect(events).to.eql([3, 2, 4, 1]);
  });

  it("may be resumed between an inner release and the outer one, many times", () => {
    const k = run(stepping(holding(seq(holding(pure()), Op.op(), Op.op()))));
    expect([run(k()), run(k())].map((next) => typeof next)).to.eql(["function", "function"]);
  });

  it("refuse a resumption once the inner one has released", () => {
    const inner = run(stepping(holding(seq(holding(Op.op()), Op.op()))));
    run(inner());
    expect(() => run(inner())).to.throw(ReleasedError);
  });

  it("refuse a resumption once another branch has released only the outer one", () => {
    const { events, note } = journal();
    const inside = holding(holding(seq(Op.op(), note("used"))));
    const k = run(stepping(holding(Op.op().flatMap((goesIn) => (goesIn ? inside : pure())))));
    const inner = run(k(true));
    run(k(false));
    expect(() => run(inner())).to.throw(ReleasedError);
    expect(events).to.eql([]);
  });
});
