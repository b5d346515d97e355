import { run } from "eff-vm";
import { counter, counting, timedSends } from "./shared.js";

const Outermost = counter("Outermost");

export default function main(n, options, clock) {
  let body = timedSends(Outermost, clock);
  for (let i = 0; i < n; i++) body = counting(counter(`Between${i}`), body);
  return run(counting(Outermost, body));
}
