import { output, pure } from "eff-vm";
import { fail } from "../errors.js";
import { cons, display, equal, primitive, toList } from "../values.js";

export const Print = output("Print");

const INTEGERS = ["integer", "integer"];
const total = (name, types, f) => primitive(name, types, (args) => pure(f(args)));
const division = (name, f) =>
  primitive(name, INTEGERS, ([a, b], at) => (b === 0n ? fail("division by zero", at) : pure(f(a, b))));
const part = (name) =>
  primitive(name, ["list"], ([list], at) => (list ? pure(list[name]) : fail(`${name} of an empty list`, at)));

export const primitives = [
  total("+", "integer", (terms) => terms.reduce((a, b) => a + b, 0n)),
  total("*", "integer", (factors) => factors.reduce((a, b) => a * b, 1n)),
  total("-", INTEGERS, ([a, b]) => a - b),
  division("quotient", (a, b) => a / b),
  division("remainder", (a, b) => a % b),
  total("<", INTEGERS, ([a, b]) => a < b),
  total(">", INTEGERS, ([a, b]) => a > b),
  total("=", ["any", "any"], ([a, b]) => equal(a, b)),
  total("not", ["any"], ([value]) => value === false),
  total("list", "any", toList),
  total("cons", ["any", "list"], ([head, tail]) => cons(head, tail)),
  total("empty?", ["list"], ([list]) => list === null),
  part("head"),
  part("tail"),
  total("text", "any", (values) => values.map(display).join("")),
  primitive("print", "any", (values) => Print.write(values.map(display).join(" ")).map(() => null)),
];
