import { isDigit } from "../../inputs.js";

// A parser calls `found(value, end)` once for each way to read the text from `at`.

function digits(text, at, found) {
  for (let value = 0; isDigit(text.charAt(at)); at++) {
    value = value * 10 + Number(text.charAt(at));
    found(value, at + 1);
  }
}

function factor(text, at, found) {
  digits(text, at, found);
  if (text.charAt(at) !== "(") return;
  sum(text, at + 1, (value, end) => {
    if (text.charAt(end) === ")") found(value, end + 1);
  });
}

function product(text, at, found) {
  factor(text, at, (left, next) => {
    const multiply = (right, end) => found(left * right, end);
    if (text.charAt(next) === "*") product(text, next + 1, multiply);
    product(text, next, multiply);
    found(left, next);
  });
}

function sum(text, at, found) {
  product(text, at, (left, next) => {
    if (text.charAt(next) === "+") sum(text, next + 1, (right, end) => found(left + right, end));
    found(left, next);
  });
}

export function formula(text, found) {
  sum(text, 0, (value, end) => {
    if (end === text.length) found(value);
  });
}
