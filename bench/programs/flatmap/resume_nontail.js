import { effect, handle, pure, run } from "eff-vm";
import { mix } from "../shared.js";

const Operator = effect("Operator", ["op"]);

const perform = (i, result) =>
  i === 0 ? pure(result) : Operator.op(i).flatMap(() => perform(i - 1, result));

const mixAfter = (body) =>
  handle(Operator, body, { op: (h, i) => h.control((k) => k().map((rest) => mix(i, rest))) });

const rounds = (n, count, result) =>
  count === 0 ? pure(result) : mixAfter(perform(n, result)).flatMap((next) => rounds(n, count - 1, next));

export default (n, options) => run(rounds(n, 1000, 0), options);
