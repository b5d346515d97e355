import { condition, fn, handleCondition, invokeRestart, pure, run, withRestarts } from "eff-vm";
import { lines, MODULUS } from "../shared.js";

const BadLine = condition("BadLine");

const parseLine = fn(function* (line) {
  const number = Number(line);
  return Number.isNaN(number) ? yield* BadLine.signal(line) : number;
});

const sumLines = fn(function* (n) {
  let total = 0;
  for (let i = 0; i < n; i++) {
    const number = yield* withRestarts(parseLine(lines[i % lines.length]), {
      useValue: (value) => pure(value),
      skip: () => pure(0),
    });
    total = (total + number) % MODULUS;
  }
  return total;
});

export default (n) =>
  run(handleCondition(BadLine, sumLines(n), (line) => invokeRestart("useValue", line.length)));
