import { fn } from "eff-vm";
import { runToLimit } from "./shared.js";

const resource = { cost: 1, [Symbol.dispose]() {} };
const forever = fn(function* (n) {
  using held = resource;
  return held.cost + (yield* forever(n + 1));
});

export default (n) => runToLimit(forever(n));
