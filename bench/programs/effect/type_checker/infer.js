import { Context, Effect } from "effect";
import { arrow, extend, INT, isSameType, lookUp } from "../../inputs.js";

export const Types = Context.Service("Types");
export const Warnings = Context.Service("Warnings");

const expect = Effect.fnUntraced(function* (node, type) {
  if (!isSameType(yield* infer(node), type)) yield* Effect.fail("the types differ");
});

const inferWith = Effect.fnUntraced(function* (name, type, body) {
  const types = yield* Types;
  if (lookUp(types, name) !== null) yield* (yield* Warnings).tell(name);
  return yield* Effect.provideService(infer(body), Types, extend(types, name, type));
});

export const infer = Effect.fnUntraced(function* (node) {
  switch (node.kind) {
    case "number":
      return INT;
    case "variable": {
      const found = lookUp(yield* Types, node.name);
      return found === null ? yield* Effect.fail("unbound") : found.value;
    }
    case "binary":
      yield* expect(node.left, INT);
      yield* expect(node.right, INT);
      return INT;
    case "let":
      return yield* inferWith(node.name, yield* infer(node.value), node.body);
    case "lambda":
      return arrow(node.type, yield* inferWith(node.name, node.type, node.body));
    case "apply": {
      const callee = yield* infer(node.callee);
      if (callee === INT) return yield* Effect.fail("not a function");
      yield* expect(node.argument, callee.from);
      return callee.to;
    }
  }
});
