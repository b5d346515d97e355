import { effect, fn, handle, run } from "eff-vm";
import { hashTriple, MODULUS } from "../shared.js";

const Amb = effect("Amb", ["flip", "fail"]);

const choice = fn(function* (n) {
  if (n < 1) return yield* Amb.fail();
  if (yield* Amb.flip()) return n;
  return yield* choice(n - 1);
});

const triple = fn(function* (n) {
  const a = yield* choice(n);
  const b = yield* choice(a - 1);
  const c = yield* choice(b - 1);
  if (a + b + c !== n) return yield* Amb.fail();
  return hashTriple(a, b, c);
});

const bothWays = fn(function* (k) {
  return ((yield* k(true)) + (yield* k(false))) % MODULUS;
});

export default (n, options) =>
  run(handle(Amb, triple(n), { flip: (h) => h.control(bothWays), fail: (h) => h.abort(0) }), options);
