import { effect, handle, pure, run } from "eff-vm";
import { isSafe } from "../shared.js";

const Search = effect("Search", ["pick", "fail"]);

function place(size, column, queens) {
  if (column === size) return pure(queens);
  return Search.pick(size).flatMap((row) =>
    isSafe(row, queens) ? place(size, column + 1, { head: row, tail: queens }) : Search.fail(),
  );
}

const everyRow = (k, row, size, count) =>
  row > size ? pure(count) : k(row).flatMap((found) => everyRow(k, row + 1, size, count + found));

const countSolutions = (body) =>
  handle(Search, body, () => pure(1), {
    pick: (h, size) => h.control((k) => everyRow(k, 1, size, 0)),
    fail: (h) => h.abort(0),
  });

export default (n, options) => run(countSolutions(place(n, 0, null)), options);
