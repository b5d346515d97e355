// A short tour of eff-vm: `npm start`.
import { coroutine, effect, fn, handle, NonDet, pure, run, runNonDetAll, toIterator } from "eff-vm";

console.log("1. Backtracking: one continuation, resumed once for each choice");

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

const rightTriangle = fn(function* (longest) {
  const c = yield* NonDet.choose(range(1, longest));
  const b = yield* NonDet.choose(range(1, c));
  const a = yield* NonDet.choose(range(1, b));
  yield* NonDet.guard(a * a + b * b === c * c);
  return `${a}² + ${b}² = ${c}²`;
});

for (const triangle of run(runNonDetAll(rightTriangle(15)))) console.log(`   ${triangle}`);

console.log("2. A coroutine: it yields from any depth, and runs only as far as it is asked to");

const Moves = coroutine("Moves");

const hanoi = fn(function* (disks, from, to, spare) {
  if (disks === 0) return;
  yield* hanoi(disks - 1, from, spare, to);
  yield* Moves.yield(`disk ${disks}: ${from} → ${to}`);
  yield* hanoi(disks - 1, spare, to, from);
});

const [first, second, third] = toIterator(Moves, hanoi(64, "A", "C", "B"));
console.log(`   64 disks: ${first}, ${second}, ${third}, …`);

console.log("3. A resumable exception: the handler decides whether the code that failed goes on");

const Malformed = effect("Malformed", ["signal"]);

const total = fn(function* (fields) {
  let sum = 0;
  for (const field of fields) sum += /^\d+$/.test(field) ? Number(field) : yield* Malformed.signal(field);
  return `the total is ${sum}`;
});

const fields = ["12", "oops", "30"];
console.log(`   resume: ${run(handle(Malformed, total(fields), { signal: () => pure(0) }))}`);
console.log(
  `   abort:  ${run(handle(Malformed, total(fields), { signal: (h, field) => h.abort(`gave up at "${field}"`) }))}`,
);
