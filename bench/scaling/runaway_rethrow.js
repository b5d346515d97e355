import { fn } from "eff-vm";
import { runToLimit } from "./shared.js";

const forever = fn(function* (n) {
  try {
    return 1 + (yield* forever(n + 1));
  } catch (error) {
    if (error instanceof SyntaxError) return 0;
    throw error;
  }
});

export default (n) => runToLimit(forever(n));
