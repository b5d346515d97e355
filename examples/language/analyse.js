// Turns nodes into code, a function from a scope to an Eff. So syntax errors come before anything runs.
import { fn, forEach, pure } from "eff-vm";
import { asCall } from "./calls.js";
import { fail, syntaxError } from "./errors.js";
import { apply, procedure } from "./values.js";

/** The special forms by keyword, as `{ usage, min, max, analyse }`. The features fill it. */
export const forms = new Map();

export const malformed = (usage, node) => syntaxError(`expected ${usage}`, node);

/** A new scope inside `scope`. */
export function extend(scope, names, values) {
  const variables = new Map(names.map((name, index) => [name, values[index]]));
  return { variables, outer: scope };
}

/** Calls `use` with the variables of the nearest scope that has the name of `node`. */
export function withVariable(scope, node, use) {
  while (scope && !scope.variables.has(node.name)) scope = scope.outer;
  return scope ? use(scope.variables) : fail(`${node.name} is not defined`, node);
}

export function nameOf(node) {
  if (node.name === undefined) throw malformed("a name", node);
  if (forms.has(node.name)) throw syntaxError(`${node.name} is a keyword, not a name`, node);
  return node.name;
}

export function namesOf(nodes) {
  const names = nodes.map(nameOf);
  const repeated = nodes.find((node, index) => names.indexOf(node.name) < index);
  if (repeated) throw syntaxError(`${repeated.name} is given twice`, repeated);
  return names;
}

/** The items of a list node, which must number from `min` to `max`. */
export function itemsOf(node, usage, min = 0, max = Infinity) {
  if (!node.items || node.items.length < min || node.items.length > max) throw malformed(usage, node);
  return node.items;
}

export function analyse(node) {
  if ("value" in node) return () => pure(node.value);
  if ("name" in node) {
    const name = nameOf(node);
    return fn(function* (scope) {
      return yield* withVariable(scope, node, (variables) => pure(variables.get(name)));
    });
  }
  if (node.items.length === 0) return () => pure(null);
  const form = forms.get(node.items[0].name);
  if (form)
    return form.analyse(itemsOf(node, form.usage, form.min + 1, (form.max ?? Infinity) + 1).slice(1), node);
  const parts = node.items.map(analyse);
  return fn(function* (scope) {
    const [callee, ...args] = yield* forEach(parts, (part) => part(scope));
    return yield* apply(callee, args, node);
  });
}

/** Runs the nodes in turn. The last is a tail call. */
export function analyseBody(nodes) {
  const steps = nodes.map(analyse);
  const last = steps.pop();
  return fn(function* (scope) {
    for (const step of steps) yield* step(scope);
    return yield* last(scope);
  });
}

/** Gives a function from a scope to a closure over it. */
export function analyseProcedure(name, parameters, nodes) {
  const names = namesOf(parameters);
  const body = analyseBody(nodes);
  return (scope) =>
    procedure(name, names.length, (args, at) => asCall(name, at, body(extend(scope, names, args))));
}
