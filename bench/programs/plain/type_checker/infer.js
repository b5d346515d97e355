import { arrow, extend, INT, isSameType, lookUp } from "../../inputs.js";

function expect(node, type, types, warnings) {
  if (!isSameType(infer(node, types, warnings), type)) throw "the types differ";
}

function inferWith(name, type, body, types, warnings) {
  if (lookUp(types, name) !== null) warnings.push(name);
  return infer(body, extend(types, name, type), warnings);
}

export function infer(node, types, warnings) {
  switch (node.kind) {
    case "number":
      return INT;
    case "variable": {
      const found = lookUp(types, node.name);
      if (found === null) throw "unbound";
      return found.value;
    }
    case "binary":
      expect(node.left, INT, types, warnings);
      expect(node.right, INT, types, warnings);
      return INT;
    case "let":
      return inferWith(node.name, infer(node.value, types, warnings), node.body, types, warnings);
    case "lambda":
      return arrow(node.type, inferWith(node.name, node.type, node.body, types, warnings));
    case "apply": {
      const callee = infer(node.callee, types, warnings);
      if (callee === INT) throw "not a function";
      expect(node.argument, callee.from, types, warnings);
      return callee.to;
    }
  }
}
