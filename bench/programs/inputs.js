// What the applications work on, in every JavaScript system. The Effekt programs have copies.

const number = (value) => ({ kind: "number", value });
const variable = (name) => ({ kind: "variable", name });
const binary = (operator, left, right) => ({ kind: "binary", operator, left, right });
const bind = (name, value, body) => ({ kind: "let", name, value, body });
const branch = (test, yes, no) => ({ kind: "if", test, yes, no });
const attempt = (body, fallback) => ({ kind: "try", body, fallback });
const call = (name, first, second) => ({ kind: "call", name, first, second });

const [a, b, middle] = ["a", "b", "middle"].map(variable);

/**
 * The script that the interpreter runs. Each function takes `a` and `b`.
 *
 *     gcd   = if b then gcd(b, a % b) else a
 *     score = try gcd(a, 360) + b / (a % 7) catch 1
 *     total = if b - a < 2 then score(a, 100)
 *             else let middle = (a + b) / 2 in total(a, middle) + total(middle, b)
 */
export const functions = new Map([
  ["gcd", branch(b, call("gcd", b, binary("%", a, b)), a)],
  [
    "score",
    attempt(binary("+", call("gcd", a, number(360)), binary("/", b, binary("%", a, number(7)))), number(1)),
  ],
  [
    "total",
    branch(
      binary("<", binary("-", b, a), number(2)),
      call("score", a, number(100)),
      bind(
        "middle",
        binary("/", binary("+", a, b), number(2)),
        binary("+", call("total", a, middle), call("total", middle, b)),
      ),
    ),
  ],
]);

export const script = (n) => call("total", number(0), number(n));

/** An environment is a linked list of bindings. */
export const extend = (env, name, value) => ({ name, value, outer: env });

export function lookUp(env, name) {
  while (env !== null && env.name !== name) env = env.outer;
  return env;
}

export const dividesByZero = (operator, right) => right === 0 && (operator === "/" || operator === "%");

export function operate(operator, left, right) {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "/":
      return Math.floor(left / right);
    case "%":
      return left % right;
    case "<":
      return left < right ? 1 : 0;
  }
}

/**
 * What the parser reads, in turn. Two are malformed. Factors side by side multiply, so "12" is also 1 times 2:
 * the grammar is ambiguous, and the parser must go back into alternatives that have succeeded.
 *
 *     sum     = product ("+" sum | nothing)
 *     product = factor ("*" product | product | nothing)
 *     factor  = digit+ | "(" sum ")"
 */
export const formulas = [
  "1+2*3",
  "12(3+4)+5",
  "(1+2)(3+4)(5+6)",
  "2*(3+4*(5+6*(7+8)))",
  "365*24+7",
  "(8+9*(10+2)",
  "((4))+3(2+1)*9+6",
  "7*6+5*+4",
];

export const isDigit = (char) => char >= "0" && char <= "9";

/** The shop's prices, by item. */
export const prices = [120, 45, 300, 80, 15, 220, 60];

export const nextSeed = (seed) => (seed * 75 + 74) % 65537;
