// A symbolic executor. Its state is an ordinary class, changed in place, and `Store.own` gives each path its own.
import { fn, NonDet, run, runNonDetAll, runStore, Store } from "eff-vm";
import type { Eff } from "eff-vm";

type Term = number | string | readonly [left: Term, operator: "+" | ">" | "<=", right: Term];
type Statement =
  | { readonly set: string; readonly to: Term }
  | { readonly if: Term; readonly then: readonly Statement[] }
  | { readonly assert: Term };
type Inputs = Readonly<Record<string, number>>;

function evaluate(term: Term, inputs: Inputs): number {
  if (typeof term !== "object") return typeof term === "number" ? term : inputs[term];
  const [left, right] = [evaluate(term[0], inputs), evaluate(term[2], inputs)];
  return term[1] === "+" ? left + right : Number(term[1] === ">" ? left > right : left <= right);
}

const not = (test: Term): Term => [test, "<=", 0];

/** In place of a real solver, this tries every x and y from 1 to 9. */
function solve(constraints: readonly Term[]): Inputs | undefined {
  const digits = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const candidates = digits.flatMap((x) => digits.map((y) => ({ x, y })));
  return candidates.find((inputs) => constraints.every((test) => evaluate(test, inputs)));
}

/** It knows nothing of effects, and has no method that copies it. */
class Path {
  readonly variables = new Map<string, Term>();
  readonly constraints: Term[] = [];
  readonly turns: string[] = [];
  counterexample: Inputs | undefined;

  assign(name: string, term: Term): void {
    this.variables.set(name, this.inTermsOfInputs(term));
  }

  /** Gives whether any input leads this way. */
  assume(test: Term, holds: boolean): boolean {
    this.turns.push(holds ? "then" : "else");
    this.constraints.push(this.inTermsOfInputs(holds ? test : not(test)));
    return solve(this.constraints) !== undefined;
  }

  check(test: Term): void {
    this.counterexample ??= solve([...this.constraints, this.inTermsOfInputs(not(test))]);
  }

  describe(): string {
    const inputs = this.counterexample;
    return `${this.turns.join(" ")}: ${inputs ? `fails for x = ${inputs.x}, y = ${inputs.y}` : "safe"}`;
  }

  private inTermsOfInputs(term: Term): Term {
    if (typeof term === "object")
      return [this.inTermsOfInputs(term[0]), term[1], this.inTermsOfInputs(term[2])];
    return typeof term === "string" ? (this.variables.get(term) ?? term) : term;
  }
}

const execute: (block: readonly Statement[], path: Path) => Eff<void, NonDet> = fn(function* (
  block: readonly Statement[],
  path: Path,
) {
  for (const statement of block) {
    if ("set" in statement) path.assign(statement.set, statement.to);
    else if ("assert" in statement) path.check(statement.assert);
    else {
      const holds = yield* NonDet.choose([true, false]);
      yield* NonDet.guard(path.assume(statement.if, holds));
      if (holds) yield* execute(statement.then, path);
    }
  }
});

const explore = fn(function* (program: readonly Statement[]) {
  const path = yield* Store.own(new Path());
  yield* execute(program, path);
  return path;
});

// Two items cost x and y. Can the discounts make them free?
const takeOff = (amount: number): Statement => ({ set: "discount", to: ["discount", "+", amount] });
const checkout: Statement[] = [
  { set: "discount", to: 0 },
  { if: ["x", ">", 3], then: [takeOff(3)] },
  { if: ["y", ">", "x"], then: [takeOff(1)] },
  { if: ["y", ">", 2], then: [takeOff(4)] },
  { assert: [["x", "+", "y"], ">", "discount"] },
];

// runStore is inside the search, and gives a copy of each path as it ends.
const paths = run(runNonDetAll(runStore(explore(checkout))));
for (const path of paths) console.log(path.describe());
console.log(`${paths.length} paths, ${paths.filter((path) => path.counterexample).length} bugs`);
