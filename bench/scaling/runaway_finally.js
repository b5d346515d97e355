import { fn } from "eff-vm";
import { runToLimit } from "./shared.js";

const calls = { open: 0 };
const forever = fn(function* (n) {
  calls.open++;
  try {
    return 1 + (yield* forever(n + 1));
  } finally {
    calls.open--;
  }
});

export default (n) => runToLimit(forever(n));
