import { isSafe } from "../shared.js";

function solutions(size, column, queens) {
  if (column === size) return 1;
  let count = 0;
  for (let row = 1; row <= size; row++) {
    if (isSafe(row, queens)) count += solutions(size, column + 1, { head: row, tail: queens });
  }
  return count;
}

export default (n) => solutions(n, 0, null);
