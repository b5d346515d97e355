import { evalState, handle, peek, run, state } from "eff-vm";
import { counter, timedSends, underFrames } from "./shared.js";

const Counter = counter("Counter");
const Step = state("Step");

export default function main(n, options, clock) {
  const body = evalState(Step, 1, underFrames(n, timedSends(Counter, clock)));
  const next = (h, count) => h.control((k) => peek(k, Step.get()).flatMap((step) => k(count + step)));
  return run(handle(Counter, body, { next }));
}
