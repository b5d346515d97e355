import { readCourse } from "../../../scripts/course.js";

export const CHAPTERS = readCourse().pages.filter(({ source }) => source);
export const COINS = CHAPTERS.find(({ title }) => title.includes("Many resumptions")).source;

export const TOSS = `import { effect, evalState, fn, handle } from "eff-vm";
import { pure, run, state } from "eff-vm";

const Amb = effect("Amb", ["flip"]);
const Heads = state("Heads");

const toss = fn(function* (times: number) {
  for (let i = 0; i < times; i++) {
    if (yield* Amb.flip()) yield* Heads.modify((n) => n + 1);
  }
  return yield* Heads.get();
});

const bothWays = fn(function* (k) {
  const ifHeads = yield* k(true);
  const ifTails = yield* k(false);
  return [...ifHeads, ...ifTails];
});

const counted = evalState(Heads, 0, toss(2));
console.log(run(handle(Amb, counted, (n) => pure([n]), {
  flip: (h) => h.control(bothWays),
})));
`;

export const HEAD = `import { effect, fn, gen, handle, NonDet, pure, run, runNonDetAll } from "eff-vm";
import { newPrompt, reset, shift } from "eff-vm/control";
import { all, explore, fork, join, simulate, sleep, yieldNow } from "eff-vm/concurrent";
const Ask = effect("Ask", ["ask"]), p = newPrompt();
`;

export const queens = (n) => `${HEAD}const queens = fn(function* (n) {
  let board = [];
  for (let row = 0; row < n; row++) {
    const column = yield* NonDet.choose([...Array(n).keys()]);
    if (board.some((c, r) => c === column || Math.abs(c - column) === row - r)) yield* NonDet.empty();
    board = [...board, column];
  }
  return board;
});
console.log(run(runNonDetAll(queens(${n}))).length);`;
