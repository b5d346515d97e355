import { handle, run } from "eff-vm";
import { counter, countTo } from "./shared.js";

const Counter = counter("Counter");

export default (n) =>
  run(handle(Counter, countTo(Counter, n), { next: (h, count) => h.control((k) => k(count + 1)) }));
