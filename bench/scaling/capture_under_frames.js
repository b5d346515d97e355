import { handle, lazy, run } from "eff-vm";
import { counter, timedSends } from "./shared.js";

const Counter = counter("Counter");

const underFrames = (n, body) =>
  n === 0 ? body : lazy(() => underFrames(n - 1, body)).map((value) => value);

export default function main(n, options, clock) {
  const body = underFrames(n, timedSends(Counter, clock));
  return run(handle(Counter, body, { next: (h, count) => h.control((k) => k(count + 1)) }));
}
