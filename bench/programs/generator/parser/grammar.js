import { effect, fn, gen, NonDet, pure } from "eff-vm";
import { isDigit } from "../../inputs.js";

/** `next` takes a character, and gives "" at the end. */
export const Input = effect("Input", ["next"]);

const expect = fn(function* (char) {
  if ((yield* Input.next()) !== char) yield* NonDet.empty();
});

const digits = fn(function* (before) {
  const char = yield* Input.next();
  if (!isDigit(char)) return yield* NonDet.empty();
  const value = before * 10 + Number(char);
  return yield* NonDet.oneOf(digits(value), pure(value));
});

const bracketed = gen(function* () {
  yield* expect("(");
  const value = yield* sum;
  yield* expect(")");
  return value;
});

const after = fn(function* (char, parser) {
  yield* expect(char);
  return yield* parser;
});

const factor = NonDet.oneOf(digits(0), bracketed);

const product = gen(function* () {
  return (yield* factor) * (yield* NonDet.oneOf(after("*", product), product, pure(1)));
});

const sum = gen(function* () {
  return (yield* product) + (yield* NonDet.oneOf(after("+", sum), pure(0)));
});

export const formula = gen(function* () {
  const value = yield* sum;
  yield* expect("");
  return value;
});
