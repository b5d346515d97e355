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

export const COLOURS = [0, 1, 2, 3];

/** In the map to colour, each region borders on the one before it and the one three before. `colours` is a list, last first. */
export function fits(colour, colours) {
  for (let back = 1; colours !== null && back <= 3; back++, colours = colours.tail) {
    if (back !== 2 && colours.head === colour) return false;
  }
  return true;
}

export const INT = { from: null, to: null };
export const arrow = (from, to) => ({ from, to });
export const isSameType = (x, y) =>
  x === INT || y === INT ? x === y : isSameType(x.from, y.from) && isSameType(x.to, y.to);

const lambda = (name, type, body) => ({ kind: "lambda", name, type, body });
const apply = (callee, argument) => ({ kind: "apply", callee, argument });
const [f, g, x, twice] = ["f", "g", "x", "twice"].map(variable);
const successor = lambda("x", INT, binary("+", x, number(1)));

/**
 * What the type checker reads, in turn. The last two are wrong.
 *
 *     let twice = \f: int -> int. \x: int. f (f x) in twice (twice (\x: int. x + 1)) 5
 *     \f: int -> int. \g: int -> int. \x: int. let a = f x in let b = g a in let a = a + b in a + x
 *     let f = \x: int. x + 1 in f 1 + f f
 *     \x: int. let a = x + x in a + b
 */
export const terms = [
  bind(
    "twice",
    lambda("f", arrow(INT, INT), lambda("x", INT, apply(f, apply(f, x)))),
    apply(apply(twice, apply(twice, successor)), number(5)),
  ),
  lambda(
    "f",
    arrow(INT, INT),
    lambda(
      "g",
      arrow(INT, INT),
      lambda(
        "x",
        INT,
        bind("a", apply(f, x), bind("b", apply(g, a), bind("a", binary("+", a, b), binary("+", a, x)))),
      ),
    ),
  ),
  bind("f", successor, binary("+", apply(f, number(1)), apply(f, f))),
  lambda("x", INT, bind("a", binary("+", x, x), binary("+", a, b))),
];
