// A small Prolog. Store holds the bindings, NonDet tries the clauses, and Cut is the cut.
import { Cut, fn, forEach, NonDet, runCut, runStore, searchResults, Store } from "eff-vm";

// A term is an atom, a "Variable", or [functor, ...arguments]. A clause is [head, ...goals].
const list = (...items) => items.reduceRight((tail, head) => [".", head, tail], "[]");
const PROGRAM = [
  [["append", "[]", "Ys", "Ys"]],
  [
    ["append", [".", "X", "Xs"], "Ys", [".", "X", "Zs"]],
    ["append", "Xs", "Ys", "Zs"],
  ],
  [
    ["member", "X", "Xs"],
    ["append", "Before", [".", "X", "After"], "Xs"],
  ],
  [["first", "X", "Xs"], ["member", "X", "Xs"], "!"],
  [["not", "Goal"], "Goal", "!", "fail"],
  [["not", "Goal"]],
  [
    ["only", "X", "Xs", "Ys"],
    ["member", "X", "Xs"],
    ["not", ["member", "X", "Ys"]],
  ],
];

const isVariableName = (term) => typeof term === "string" && /^[A-Z]/.test(term);

/** Gives each variable of `written` a reference, which holds `null` until it is bound. */
const instantiate = fn(function* (written, variables) {
  if (Array.isArray(written)) return yield* forEach(written, (part) => instantiate(part, variables));
  if (!isVariableName(written)) return written;
  if (!variables.has(written)) variables.set(written, { ref: yield* Store.ref(null) });
  return variables.get(written);
});

const resolve = fn(function* (term) {
  const bound = term.ref ? yield* Store.get(term.ref) : null;
  return bound === null ? term : yield* resolve(bound);
});

const unify = fn(function* (first, second) {
  const [a, b] = [yield* resolve(first), yield* resolve(second)];
  if (a === b) return;
  if (a.ref || b.ref) return yield* a.ref ? Store.set(a.ref, b) : Store.set(b.ref, a);
  yield* NonDet.guard(Array.isArray(a) && Array.isArray(b) && a.length === b.length);
  yield* forEach(a, (part, index) => unify(part, b[index]));
});

const tryClauses = fn(function* (goal) {
  const clause = yield* NonDet.choose(PROGRAM.filter(([[functor]]) => functor === goal[0]));
  const [head, ...goals] = yield* instantiate(clause, new Map());
  yield* unify(head, goal);
  yield* forEach(goals, (each) => (each === "!" ? Cut.cut() : solve(each)));
});

// A cut reaches as far as the call of its own predicate.
const solve = (goal) => resolve(goal).flatMap((called) => runCut(tryClauses(called)));

const show = fn(function* (given, isTail = false) {
  const term = yield* resolve(given);
  if (term === "[]") return isTail ? "]" : "[]";
  if (!Array.isArray(term)) return term.ref ? "_" : term;
  return `${isTail ? ", " : "["}${yield* show(term[1])}${yield* show(term[2], true)}`;
});

function ask(title, query) {
  const variables = new Map();
  const answer = instantiate(query, variables)
    .flatMap(solve)
    .flatMap(() => forEach(variables, ([name, term]) => show(term).map((shown) => `${name} = ${shown}`)));
  console.log(`?- ${title}.`);
  for (const bindings of searchResults(runStore(answer))) console.log(`   ${bindings.join(", ")}`);
}

ask("append(Xs, Ys, [a, b])", ["append", "Xs", "Ys", list("a", "b")]);
ask("first(X, [a, b, c])", ["first", "X", list("a", "b", "c")]);
ask("only(X, [a, b, c, d], [b, d])", ["only", "X", list("a", "b", "c", "d"), list("b", "d")]);
