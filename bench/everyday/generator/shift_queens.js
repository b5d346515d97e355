import { fn, pure, run } from "eff-vm";
import { newPrompt, reset, shift } from "eff-vm/control";

const p = newPrompt();

const sumOverRows = fn(function* (size, k) {
  let solutions = 0;
  for (let row = 1; row <= size; row++) solutions += yield* k(row);
  return solutions;
});

function isSafe(row, placed) {
  for (let distance = 1; placed !== null; placed = placed.rest, distance++)
    if (placed.row === row || Math.abs(placed.row - row) === distance) return false;
  return true;
}

const queens = fn(function* (size) {
  let placed = null;
  for (let column = 0; column < size; column++) {
    const row = yield* shift(p, (k) => sumOverRows(size, k));
    if (!isSafe(row, placed)) yield* shift(p, () => pure(0));
    placed = { row, rest: placed };
  }
  return 1;
});

export default (size) => run(reset(p, queens(size)));
