import { effect, fn, handle, pure, run } from "eff-vm";
import { isSafe } from "../shared.js";

const Search = effect("Search", ["pick", "fail"]);

const place = fn(function* (size) {
  let queens = null;
  for (let column = 0; column < size; column++) {
    const row = yield* Search.pick(size);
    if (!isSafe(row, queens)) return yield* Search.fail();
    queens = { head: row, tail: queens };
  }
  return queens;
});

const countSolutions = (body) =>
  handle(Search, body, () => pure(1), {
    pick: (h, size) =>
      h.control(
        fn(function* (k) {
          let count = 0;
          for (let row = 1; row <= size; row++) count += yield* k(row);
          return count;
        }),
      ),
    fail: (h) => h.abort(0),
  });

export default (n, options) => run(countSolutions(place(n)), options);
