import { interpret, run } from "eff-vm";
import { firstContinuationMark, withContinuationMark } from "eff-vm/control";
import { counter, timedSends, underFrames } from "./shared.js";

const Counter = counter("Counter");

export default function main(n, options, clock) {
  const body = withContinuationMark("step", 1, underFrames(n, timedSends(Counter, clock)));
  return run(
    interpret(Counter, body, { next: (count) => firstContinuationMark("step").map((step) => count + step) }),
  );
}
