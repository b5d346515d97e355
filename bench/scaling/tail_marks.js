import { lazy, run } from "eff-vm";
import { firstContinuationMark, withContinuationMark } from "eff-vm/control";

const loop = (turn, n) =>
  withContinuationMark(
    "turn",
    turn,
    turn === n ? firstContinuationMark("turn") : lazy(() => loop(turn + 1, n)),
  );

export default (n) => run(loop(0, n));
