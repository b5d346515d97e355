import { context, error, fn, writer } from "eff-vm";
import { arrow, INT, isSameType } from "../../inputs.js";

export const Types = context("Types");
export const Mistake = error("Mistake");
export const Warnings = writer("Warnings");

const expect = fn(function* (node, type) {
  if (!isSameType(yield* infer(node), type)) yield* Mistake.throw("the types differ");
});

const inferWith = fn(function* (name, type, body) {
  if ((yield* Types.find(name)).ok) yield* Warnings.tell(name);
  yield* Types.define(name, type);
  return yield* infer(body);
});

export const infer = fn(function* (node) {
  switch (node.kind) {
    case "number":
      return INT;
    case "variable": {
      const found = yield* Types.find(node.name);
      return found.ok ? found.value : yield* Mistake.throw("unbound");
    }
    case "binary":
      yield* expect(node.left, INT);
      yield* expect(node.right, INT);
      return INT;
    case "let":
      return yield* Types.withFrame(undefined, inferWith(node.name, yield* infer(node.value), node.body));
    case "lambda":
      return arrow(node.type, yield* Types.withFrame(undefined, inferWith(node.name, node.type, node.body)));
    case "apply": {
      const callee = yield* infer(node.callee);
      if (callee === INT) return yield* Mistake.throw("not a function");
      yield* expect(node.argument, callee.from);
      return callee.to;
    }
  }
});
