// A value is a bigint, a string, a boolean, a list, a procedure or a generator. A list is null or a pair.
import { fail } from "./errors.js";

export const cons = (head, tail) => ({ type: "list", head, tail });
export const toList = (items) => items.reduceRight((tail, head) => cons(head, tail), null);

export function typeOf(value) {
  if (value === null) return "list";
  return typeof value === "bigint" ? "integer" : (value.type ?? typeof value);
}

/** `call(args, at)` gives an Eff. With an arity of null, it takes any number of arguments. */
export const procedure = (name, arity, call) => ({ type: "procedure", name, arity, call });

/** A captured continuation, as a procedure of one argument. */
export const continuation = (k) => procedure("the continuation", 1, ([value]) => k(value));

export const arityMessage = (name, arity, args) =>
  `${name} takes ${arity} argument${arity === 1 ? "" : "s"}, but got ${args.length}`;

export function apply(callee, args, at) {
  if (typeOf(callee) !== "procedure") return fail(`${show(callee)} is not a procedure`, at);
  const { name, arity, call } = callee;
  if (arity === null || arity === args.length) return call(args, at);
  return fail(arityMessage(name, arity, args), at);
}

/** A procedure that checks its arguments. `types` has a type for each, or is one type for any number. */
export function primitive(name, types, call) {
  const isFixed = Array.isArray(types);
  return procedure(name, isFixed ? types.length : null, (args, at) => {
    for (const [index, arg] of args.entries()) {
      const type = isFixed ? types[index] : types;
      if (type === "any" || type === typeOf(arg)) continue;
      return fail(`${name} needs ${type === "integer" ? "an" : "a"} ${type}, but got ${show(arg)}`, at);
    }
    return call(args, at);
  });
}

// `show` and `equal` keep their own stacks, because a guest can nest lists to any depth.
export function show(value) {
  let text = "";
  const pending = [{ value }];
  while (pending.length > 0) {
    const { value, rest } = pending.pop();
    if (rest === null) text += ")";
    else if (rest || value?.type === "list") {
      const { head, tail } = rest ?? value;
      text += rest ? " " : "(";
      pending.push({ rest: tail }, { value: head });
    } else if (value === null) text += "()";
    else if (value.type) text += `<${value.type}>`;
    else text += typeof value === "string" ? JSON.stringify(value) : value;
  }
  return text;
}

export const display = (value) => (typeof value === "string" ? value : show(value));

export function equal(left, right) {
  const pending = [[left, right]];
  while (pending.length > 0) {
    const [a, b] = pending.pop();
    if (a === b) continue;
    if (a?.type !== "list" || b?.type !== "list") return false;
    pending.push([a.tail, b.tail], [a.head, b.head]);
  }
  return true;
}
