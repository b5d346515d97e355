import { Context, Effect, Ref } from "effect";
import { dividesByZero, extend, functions, lookUp, operate } from "../../inputs.js";

export const Env = Context.Service("Env");
export const Calls = Context.Service("Calls");

export const evaluate = Effect.fnUntraced(function* (node) {
  switch (node.kind) {
    case "number":
      return node.value;
    case "variable": {
      const binding = lookUp(yield* Env, node.name);
      return binding === null ? yield* Effect.fail(`${node.name} is unbound`) : binding.value;
    }
    case "binary": {
      const left = yield* evaluate(node.left);
      const right = yield* evaluate(node.right);
      if (dividesByZero(node.operator, right)) return yield* Effect.fail("division by zero");
      return operate(node.operator, left, right);
    }
    case "let": {
      const value = yield* evaluate(node.value);
      return yield* Effect.updateService(evaluate(node.body), Env, (env) => extend(env, node.name, value));
    }
    case "if":
      return yield* evaluate((yield* evaluate(node.test)) !== 0 ? node.yes : node.no);
    case "try":
      return yield* Effect.catch(evaluate(node.body), () => evaluate(node.fallback));
    case "call": {
      const a = yield* evaluate(node.first);
      const b = yield* evaluate(node.second);
      yield* Ref.update(yield* Calls, (calls) => calls + 1);
      return yield* Effect.provideService(
        evaluate(functions.get(node.name)),
        Env,
        extend(extend(null, "a", a), "b", b),
      );
    }
  }
});
