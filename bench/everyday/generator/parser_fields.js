import { condition, fn, handleCondition, pure, run } from "eff-vm";
import { expressionTokens, MODULUS } from "../shared.js";

const Expected = condition("Expected");

class Parser {
  position = 0;

  constructor(tokens) {
    this.tokens = tokens;
  }

  peek() {
    return this.tokens[this.position];
  }

  next() {
    return this.tokens[this.position++];
  }

  expression = fn(function* () {
    let value = yield* this.term();
    while (this.peek() === "+" || this.peek() === "-") {
      const sign = this.next() === "+" ? 1 : -1;
      value = (value + MODULUS + sign * (yield* this.term())) % MODULUS;
    }
    return value;
  });

  term = fn(function* () {
    let value = yield* this.factor();
    while (this.peek() === "*") {
      this.next();
      value = (value * (yield* this.factor())) % MODULUS;
    }
    return value;
  });

  factor = fn(function* () {
    if (typeof this.peek() === "number") return this.next();
    yield* this.expect("(");
    const value = yield* this.expression();
    yield* this.expect(")");
    return value;
  });

  expect = fn(function* (token) {
    if (this.next() !== token) yield* Expected.signal(token);
  });
}

const parseMany = fn(function* (tokens, n) {
  let total = 0;
  for (let i = 0; i < n; i++) total = (total + (yield* new Parser(tokens).expression())) % MODULUS;
  return total;
});

export const parseTimes = (tokens, n) => run(handleCondition(Expected, parseMany(tokens, n), () => pure()));

export default (n) => parseTimes(expressionTokens(10), n);
