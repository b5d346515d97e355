// Code whose coverage the test runners report, and the tests that run it.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const HEAD = `import { effect, error, fn, gen, handle, NonDet, pure, type Eff } from "eff-vm";
interface Line { price: number; count?: number }`;

/** Its tests run all of it. */
const WHOLE = `${HEAD}
export const Fail = error("Fail");
const Log = effect("Log", ["write"]);

export const total = fn(function* (lines: Line[], log: string[]) {
  let sum = 0;
  outer: for (const { price, count = 1 } of lines) {
    if (price === 0) continue outer;
    try {
      for (let i = 0; i < count; i++) sum += yield* pure(price);
      if (price < 0) {
        yield* Fail.throw(price);
      } else if (yield* pure(price > 10)) sum -= 1;
    } finally {
      log.push(yield* pure("checked"));
    }
  }
  return sum > 5 ? yield* pure(sum) : sum || (yield* pure(-1));
});

export class Basket {
  readonly lines: Line[] = [];
  constructor(private readonly limit: number) {}
  *add(price: number) {
    switch (yield* pure(price > this.limit)) {
      case true:
        return false;
      default:
        this.lines.push({ price });
    }
    return true;
  }
}

export function* parse(text: string) {
  try {
    return JSON.parse(yield* pure(text));
  } catch {
    return null;
  }
}

export const logged = (words: string[]) =>
  handle(
    Log,
    gen(function* () {
      let index = 0;
      while (index < words.length) yield* Log.write(words[index++]);
      return [] as string[];
    }),
    {
      write: (h, word: string) => h.control(fn(function* (k: (_?: unknown) => Eff<string[]>) {
        const rest = yield* k();
        return word ? [word, ...rest] : rest;
      })),
    },
  );
`;

/** Each line that says so is missed, and no other. */
const PARTLY = `${HEAD}
export const Fail = error("Fail");
export const partly = fn(function* (n: number) {
  const a = yield* pure(n);
  if (a > 5) {
    yield* pure("missed");
  }
  if (a > 6) {
    console.log("missed");
  }
  const b = a > 0 ? yield* pure(1) : 2;
  for (const each of [] as number[]) {
    yield* pure(each + "missed");
  }
  try {
    yield* pure(b);
  } catch {
    console.log("missed");
  }
  yield* Fail.throw(a);
  return "missed";
});
export class Unused {
  *method() {
    return yield* pure("missed");
  }
}
export function plain(n: number) {
  if (n > 0) return n;
  return "missed";
}
`;

/** It starts once, and each arm is taken by a resumption. */
const MANY = `${HEAD}
export const many = fn(function* () {
  let sum = 0;
  if (yield* NonDet.choose([true, false])) sum += 100;
  for (const x of [1, 2]) {
    try {
      sum += yield* NonDet.choose([0, x]);
    } finally {
      yield* pure(0);
    }
  }
  if (sum % 2) {
    return yield* pure(-sum);
  }
  return sum;
});
`;

const TEST_HEAD = `import { gen, run, runError, runNonDetAll } from "eff-vm";
  import { Basket, Fail, logged, parse, total } from "./whole"; import * as some from "./partly";`;

/** The tests are in two files, so that their counts have to be merged. All but `many.test.ts` pass uncompiled too. */
export const COVERED = {
  "whole.ts": WHOLE,
  "partly.ts": PARTLY,
  "many.ts": MANY,
  "unused.ts": MANY,
  "once-a.test.ts": `${TEST_HEAD}
    test("totals", () => {
      const sumOf = (...lines) => run(runError(Fail, total(lines, [])));
      const sums = [sumOf({ price: 0 }, { price: 20, count: 2 }), sumOf({ price: 1 }), sumOf(), sumOf({ price: -1 })];
      expect(JSON.stringify(sums).match(/-?\\d+/g)).toEqual(["39", "1", "-1", "-1"]);
      run(runError(some.Fail, some.partly(1)));
    });`,
  "once-b.test.ts": `${TEST_HEAD}
    test("the rest", () => {
      const basket = new Basket(5);
      const all = gen(function* () { return [yield* basket.add(1), yield* basket.add(9), yield* parse("1"), yield* parse("?")]; });
      expect([run(all), run(logged(["a", ""]))]).toEqual([[true, false, 1, null], ["a"]]);
    });
    afterAll(() => void some.plain(1));`,
  "many.test.ts": `${TEST_HEAD} import { many } from "./many";
    test("resumes", () => expect(run(runNonDetAll(many()))).toEqual([100, 102, -101, -103, 0, 2, -1, -3]));`,
};

export const MISSED_LINES = PARTLY.split("\n").flatMap((line, index) =>
  line.includes("missed") ? index + 1 : [],
);
export const NO_MISSES = { statements: [], branches: [], functions: [] };

/** Istanbul's JSON report, by the names of the files. */
export function coverageOf(project) {
  const report = JSON.parse(readFileSync(join(project, "coverage", "coverage-final.json"), "utf8"));
  return Object.fromEntries(
    Object.entries(report).map(([path, file]) => [path.slice(project.length + 1), file]),
  );
}

/** The lines on which what was missed starts. */
export function missesIn({ s, b, f, statementMap, branchMap, fnMap }) {
  const missed = (counts, lineOf) =>
    Object.entries(counts)
      .flatMap(([id, count]) => [count].flat().flatMap((each) => (each > 0 ? [] : lineOf(id))))
      .sort((x, y) => x - y);
  return {
    statements: missed(s, (id) => statementMap[id].start.line),
    branches: missed(b, (id) => branchMap[id].loc.start.line),
    functions: missed(f, (id) => fnMap[id].loc.start.line),
  };
}
