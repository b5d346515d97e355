import { pure, recover, run, runReader, runState } from "eff-vm";
import { script } from "../inputs.js";
import { Calls, Env, evaluate, Failure } from "./interpreter/evaluate.js";

export default function main(n, options) {
  const result = recover(Failure, runReader(Env, null, evaluate(script(n))), () => pure(-1));
  const { value, state: calls } = run(runState(Calls, 0, result), options);
  return value + calls;
}
