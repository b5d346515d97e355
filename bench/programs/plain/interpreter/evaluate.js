import { dividesByZero, extend, functions, lookUp, operate } from "../../inputs.js";

/** Failures are thrown as strings: as in the other systems, they take no stack trace. */
export function evaluate(node, env, counter) {
  switch (node.kind) {
    case "number":
      return node.value;
    case "variable": {
      const binding = lookUp(env, node.name);
      if (binding === null) throw `${node.name} is unbound`;
      return binding.value;
    }
    case "binary": {
      const left = evaluate(node.left, env, counter);
      const right = evaluate(node.right, env, counter);
      if (dividesByZero(node.operator, right)) throw "division by zero";
      return operate(node.operator, left, right);
    }
    case "let":
      return evaluate(node.body, extend(env, node.name, evaluate(node.value, env, counter)), counter);
    case "if":
      return evaluate(evaluate(node.test, env, counter) !== 0 ? node.yes : node.no, env, counter);
    case "try":
      try {
        return evaluate(node.body, env, counter);
      } catch {
        return evaluate(node.fallback, env, counter);
      }
    case "call": {
      const a = evaluate(node.first, env, counter);
      const b = evaluate(node.second, env, counter);
      counter.calls++;
      return evaluate(functions.get(node.name), extend(extend(null, "a", a), "b", b), counter);
    }
  }
}
