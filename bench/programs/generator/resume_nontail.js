import { effect, fn, handle, run } from "eff-vm";
import { mix } from "../shared.js";

const Operator = effect("Operator", ["op"]);

const perform = fn(function* (n, result) {
  for (let i = n; i > 0; i--) yield* Operator.op(i);
  return result;
});

const mixAfter = (body) =>
  handle(Operator, body, {
    op: (h, i) =>
      h.control(
        fn(function* (k) {
          return mix(i, yield* k());
        }),
      ),
  });

const rounds = fn(function* (n) {
  let result = 0;
  for (let round = 0; round < 1000; round++) result = yield* mixAfter(perform(n, result));
  return result;
});

export default (n, options) => run(rounds(n), options);
