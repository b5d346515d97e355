import { error, fn, reader, state } from "eff-vm";
import { dividesByZero, extend, functions, lookUp, operate } from "../../inputs.js";

export const Env = reader("Env");
export const Calls = state("Calls");
export const Failure = error("Failure");

export const evaluate = fn(function* (node) {
  switch (node.kind) {
    case "number":
      return node.value;
    case "variable": {
      const binding = lookUp(yield* Env.ask(), node.name);
      return binding === null ? yield* Failure.throw(`${node.name} is unbound`) : binding.value;
    }
    case "binary": {
      const left = yield* evaluate(node.left);
      const right = yield* evaluate(node.right);
      if (dividesByZero(node.operator, right)) return yield* Failure.throw("division by zero");
      return operate(node.operator, left, right);
    }
    case "let": {
      const value = yield* evaluate(node.value);
      return yield* Env.local((env) => extend(env, node.name, value), evaluate(node.body));
    }
    case "if":
      return yield* evaluate((yield* evaluate(node.test)) !== 0 ? node.yes : node.no);
    case "try":
      return yield* Failure.catch(evaluate(node.body), () => evaluate(node.fallback));
    case "call": {
      const a = yield* evaluate(node.first);
      const b = yield* evaluate(node.second);
      yield* Calls.modify((calls) => calls + 1);
      return yield* Env.local(() => extend(extend(null, "a", a), "b", b), evaluate(functions.get(node.name)));
    }
  }
});
