import { fn, NonDet, run, runNonDetAll, runStore, Store } from "eff-vm";

const cells = fn(function* (count) {
  const refs = [];
  for (let i = 0; i < count; i++) refs.push(yield* Store.ref(false));
  return refs;
});

const queens = fn(function* (size) {
  const rows = Array.from({ length: size }, (_, row) => row);
  const [inRow, rising, falling] = [yield* cells(size), yield* cells(2 * size), yield* cells(2 * size)];
  for (let column = 0; column < size; column++) {
    const row = yield* NonDet.choose(rows);
    const [a, b, c] = [inRow[row], rising[row + column], falling[row - column + size]];
    if ((yield* Store.get(a)) || (yield* Store.get(b)) || (yield* Store.get(c))) yield* NonDet.empty();
    yield* Store.set(a, true);
    yield* Store.set(b, true);
    yield* Store.set(c, true);
  }
});

export default (size) => run(runNonDetAll(runStore(queens(size)))).length;
