import { handle, run } from "eff-vm";
import { counter, timedSends, underFrames } from "./shared.js";

const Counter = counter("Counter");

export default function main(n, options, clock) {
  const body = underFrames(n, timedSends(Counter, clock));
  return run(handle(Counter, body, { next: (h, count) => h.control((k) => k(count + 1)) }));
}
