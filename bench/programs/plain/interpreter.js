import { script } from "../inputs.js";
import { evaluate } from "./interpreter/evaluate.js";

export default function main(n) {
  const counter = { calls: 0 };
  return evaluate(script(n), null, counter) + counter.calls;
}
