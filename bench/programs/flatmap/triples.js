import { effect, handle, pure, run } from "eff-vm";
import { hashTriple, MODULUS } from "../shared.js";

const Amb = effect("Amb", ["flip", "fail"]);

const choice = (n) => (n < 1 ? Amb.fail() : Amb.flip().flatMap((heads) => (heads ? pure(n) : choice(n - 1))));

const triple = (n) =>
  choice(n).flatMap((a) =>
    choice(a - 1).flatMap((b) =>
      choice(b - 1).flatMap((c) => (a + b + c === n ? pure(hashTriple(a, b, c)) : Amb.fail())),
    ),
  );

const bothWays = (k) => k(true).flatMap((x) => k(false).map((y) => (x + y) % MODULUS));

export default (n, options) =>
  run(handle(Amb, triple(n), { flip: (h) => h.control(bothWays), fail: (h) => h.abort(0) }), options);
