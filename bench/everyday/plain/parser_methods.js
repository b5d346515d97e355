import { expressionTokens, MODULUS } from "../shared.js";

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

  expression() {
    let value = this.term();
    while (this.peek() === "+" || this.peek() === "-") {
      const sign = this.next() === "+" ? 1 : -1;
      value = (value + MODULUS + sign * this.term()) % MODULUS;
    }
    return value;
  }

  term() {
    let value = this.factor();
    while (this.peek() === "*") {
      this.next();
      value = (value * this.factor()) % MODULUS;
    }
    return value;
  }

  factor() {
    if (typeof this.peek() === "number") return this.next();
    this.expect("(");
    const value = this.expression();
    this.expect(")");
    return value;
  }

  expect(token) {
    if (this.next() !== token) throw new SyntaxError(`Expected ${token}`);
  }
}

export function parseTimes(tokens, n) {
  let total = 0;
  for (let i = 0; i < n; i++) total = (total + new Parser(tokens).expression()) % MODULUS;
  return total;
}

export default (n) => parseTimes(expressionTokens(10), n);
