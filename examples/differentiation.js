// Reverse-mode differentiation with no tape: each clause runs the rest of the program, then passes its gradient back.
import { effect, fn, handle, pure, run } from "eff-vm";

const Arithmetic = effect("Arithmetic", ["add", "multiply", "sin"]);
const { add, multiply, sin } = Arithmetic;

const number = (value) => ({ value, gradient: 0 });

/** Each of `slopes` is an operand, with the derivative of `value` with respect to it. */
const step = (h, value, ...slopes) =>
  h.control((k) => {
    const result = number(value);
    return k(result).map((answer) => {
      for (const [operand, slope] of slopes) operand.gradient += slope * result.gradient;
      return answer;
    });
  });

function differentiate(f, point) {
  const inputs = point.map(number);
  const startBack = (result) => {
    result.gradient = 1;
    return pure(result.value);
  };
  const value = run(
    handle(Arithmetic, f(...inputs), startBack, {
      add: (h, a, b) => step(h, a.value + b.value, [a, 1], [b, 1]),
      multiply: (h, a, b) => step(h, a.value * b.value, [a, b.value], [b, a.value]),
      sin: (h, a) => step(h, Math.sin(a.value), [a, Math.cos(a.value)]),
    }),
  );
  return { value, gradient: inputs.map(({ gradient }) => gradient) };
}

const polynomial = fn(function* (x, y) {
  const square = yield* multiply(x, x);
  return yield* add(yield* multiply(square, y), y);
});

const tenthPower = fn(function* (x) {
  let product = number(1);
  for (let i = 0; i < 10; i++) product = yield* multiply(product, x);
  return product;
});

const sineOfSquare = (x) => multiply(x, x).flatMap(sin);

const rounded = (n) => Number(n.toFixed(4));
for (const [name, f, point] of [
  ["x²y + y", polynomial, [3, 4]],
  ["x¹⁰", tenthPower, [2]],
  ["sin(x²)", sineOfSquare, [1]],
]) {
  const { value, gradient } = differentiate(f, point);
  console.log(
    `${name} at (${point.join(", ")}) is ${rounded(value)}, with gradient (${gradient.map(rounded).join(", ")})`,
  );
}
