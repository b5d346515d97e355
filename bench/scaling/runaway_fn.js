import { fn } from "eff-vm";
import { runToLimit } from "./shared.js";

const forever = fn(function* (n) {
  return 1 + (yield* forever(n + 1));
});

export default (n) => runToLimit(forever(n));
