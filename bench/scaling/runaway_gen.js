import { gen } from "eff-vm";
import { runToLimit } from "./shared.js";

// The costliest frame: every call makes a generator function, and so a prototype, of its own.
const forever = (n) =>
  gen(function* () {
    return 1 + (yield* forever(n + 1));
  });

export default (n) => runToLimit(forever(n));
