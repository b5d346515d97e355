// Hindley-Milner inference. A type variable is a Store reference, so trying an overload undoes its unifications.
import { context, fn, forEach, NonDet, pure, run, runContext, runNonDetAll, runStore, Store } from "eff-vm";

const Types = context("Types");

const named = (name, ...args) => ({ name, args });
const [int, text, bool] = ["int", "text", "bool"].map((name) => named(name));
const arrow = (...types) => types.reduceRight((to, from) => named("->", from, to));

/** Its reference holds `{ type }` once it is solved, and until then the `level` of the outermost `let` that can see it. */
const newVariable = (level) => Store.ref({ level }).map((ref) => ({ ref }));

const resolve = fn(function* (type) {
  const solution = type.ref && (yield* Store.get(type.ref)).type;
  return solution ? yield* resolve(solution) : type;
});

/** Fails if `variable` occurs in `given`, whose variables can now be seen from `level`. */
const admit = fn(function* (variable, level, given) {
  const type = yield* resolve(given);
  yield* NonDet.guard(type !== variable);
  if (type.ref) yield* Store.modify(type.ref, (open) => ({ level: Math.min(open.level, level) }));
  else yield* forEach(type.args, (arg) => admit(variable, level, arg));
});

const unify = fn(function* (first, second) {
  const [a, b] = [yield* resolve(first), yield* resolve(second)];
  if (a === b) return;
  if (a.ref) {
    yield* admit(a, (yield* Store.get(a.ref)).level, b);
    return yield* Store.set(a.ref, { type: b });
  }
  if (b.ref) return yield* unify(b, a);
  yield* NonDet.guard(a.name === b.name);
  yield* forEach(a.args, (arg, index) => unify(arg, b.args[index]));
});

/** `given` with its solved variables filled in, and each other one replaced by what `replace` gives. */
const mapVariables = fn(function* (given, replace) {
  const type = yield* resolve(given);
  return type.ref
    ? yield* replace(type)
    : named(type.name, ...(yield* forEach(type.args, (arg) => mapVariables(arg, replace))));
});

/** The variables that were made inside the `let` of a scheme are new at each use. */
const instantiate = fn(function* ({ type, above }, level) {
  const copies = new Map();
  return yield* mapVariables(
    type,
    fn(function* (variable) {
      if ((yield* Store.get(variable.ref)).level <= above) return variable;
      if (!copies.has(variable)) copies.set(variable, yield* newVariable(level));
      return copies.get(variable);
    }),
  );
});

const binding = (name, schemes, body) =>
  Types.withFrame(
    undefined,
    Types.define(name, schemes).flatMap(() => body),
  );

// A term is a number, a name, ["fn", name, body], ["let", name, value, body], or [function, ...arguments].
const infer = fn(function* (term, level) {
  if (typeof term === "number") return int;
  if (typeof term === "string") {
    const { value: overloads = [] } = yield* Types.find(term);
    return yield* instantiate(yield* NonDet.choose(overloads), level);
  }
  const [head, name, ...rest] = term;
  if (head === "fn") {
    const type = yield* newVariable(level);
    return arrow(type, yield* binding(name, [{ type, above: Infinity }], infer(rest[0], level)));
  }
  if (head === "let")
    return yield* binding(
      name,
      [{ type: yield* infer(rest[0], level + 1), above: level }],
      infer(rest[1], level),
    );
  const [callee, ...args] = yield* forEach(term, (part) => infer(part, level));
  const result = yield* newVariable(level);
  yield* unify(callee, arrow(...args, result));
  return result;
});

const show = ({ name, args }, isLeft) => {
  const shown = name === "->" ? `${show(args[0], true)} -> ${show(args[1])}` : name;
  return isLeft && name === "->" ? `(${shown})` : shown;
};

function showing(type) {
  const letters = new Map();
  const letter = (variable) =>
    pure(named(letters.set(variable, letters.get(variable) ?? "abcdef"[letters.size]).get(variable)));
  return mapVariables(type, letter).map(show);
}

const PRIMITIVES = {
  add: [arrow(int, int, int), arrow(text, text, text)],
  print: [arrow(int, text), arrow(bool, text)],
  hello: [text],
  yes: [bool],
};

function typesOf(term) {
  const primitives = Object.entries(PRIMITIVES).map(([name, types]) => [
    name,
    types.map((type) => ({ type, above: 0 })),
  ]);
  return Types.withFrame(
    undefined,
    Types.load(primitives).flatMap(() => infer(term, 0).flatMap(showing)),
  ).pipe((m) => runContext(Types, m), runStore, runNonDetAll, run);
}

const terms = {
  compose: ["fn", "f", ["fn", "g", ["fn", "x", ["f", ["g", "x"]]]]],
  "one id at two types": ["let", "id", ["fn", "x", "x"], ["add", ["id", "hello"], ["print", ["id", "yes"]]]],
  double: ["fn", "x", ["add", "x", "x"]],
  "double, printed": ["fn", "x", ["print", ["add", "x", "x"]]],
  "self-application": ["fn", "x", ["x", "x"]],
};
for (const [name, term] of Object.entries(terms))
  console.log(`${name}: ${typesOf(term).join(", or ") || "no type"}`);
