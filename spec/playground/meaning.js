// What the playground shows of a step: variables, terms, marks, trees and fibers.
import { expect } from "chai";
import { inChromium } from "./support/browsers.js";
import { COINS, HEAD, queens } from "./support/programs.js";

describe("the playground's picture", () => {
  let page;
  const { text, texts, runProgram, press, step, finished } = inChromium((opened) => ({ page } = opened));
  async function runEdited(source) {
    await runProgram(`${source}\n`);
    await finished();
  }
  const marked = async (kind) => (await texts(`.at-${kind}`)).join("");

  describe("of variables", () => {
    it("tells two continuations of one function apart", async () => {
      await runEdited(COINS);
      await press("c", 2);
      expect(await texts("#shelf .variable")).to.eql([
        "times = 2",
        'xs = ["H"]',
        "i = 1",
        "times = 2",
        "xs = []",
        "i = 0",
      ]);
      expect(await texts(".shared")).to.eql([]);
    });
    it("draws a shared object as one, with what it holds at that step", async () => {
      await runEdited(COINS.replace("xs = [...xs, x]", "xs.push(x)"));
      await press("c", 2);
      expect(await texts("#shelf .shared")).to.eql(['xs = ["H"]', 'xs = ["H"]']);
      await press("r");
      expect(await texts("#shelf .shared")).to.eql(['xs = ["H", "H"]', 'xs = ["H", "H"]']);
      await press("C", 2);
      expect(await texts("#shelf .variable")).to.include("xs = []");
      expect(await text("#output .warning")).to.match(/did to xs.*\(line 6\)/);
    });
    it("has those in scope, those that a closure changes, and those of a callback", async () => {
      await runProgram(`${HEAD}const f = (base) => gen(function* () {
        let n = 0; const up = () => n++; up();
        { const gone = 1; }
        const seen = new Map([[1, 2]]);
        const later = yield* shift(p, (k) => k(1));
        up();
      }).map((x) => base + x);
      run(reset(p, f(7)));`);
      await press("c");
      expect(await texts("#shelf .variable")).to.eql([
        "n = 1",
        "up = <function>",
        "seen = Map([[1, 2]])",
        "base = 7",
      ]);
    });
  });

  describe("of a continuation as a term", () => {
    const hole = "shift(p, (k) => k(1))";
    const terms = {
      [`gen(function* () { return 1 + (yield* ${hole}); })`]: "reset#1(1 + □)",
      [`gen(function* () { return (yield* pure(10)) - (yield* ${hole}) * (yield* pure(2)); })`]:
        "reset#1(10 - □ * (yield* pure(2)))",
      [`fn(function* f(n) { return n === 0 ? yield* ${hole} : n * (yield* f(n - 1)); })(3)`]:
        "reset#1(3 * (2 * (1 * □)))",
      [`${hole}.map((n) => 1 + n).map((n) => n * 2)`]: "reset#1((1 + □) * 2)",
      [`gen(function* f() { const x = yield* ${hole}; return x * x; })`]:
        "reset#1(f{ const x = □; return x * x; })",
      [`gen(function* f() { const { x, y } = yield* ${hole}; return x + y; })`]:
        "reset#1(f{ const { x, y } = □; return x + y; })",
      [`gen(function* f() { const x = 1; { const x = yield* ${hole}; return x; } })`]:
        "reset#1(f{ const x = □; return x; … })",
      [`gen(function* () { let x = 1; return Math.max(x++, -x) + x++ * (yield* ${hole}); })`]:
        "reset#1(1 + 2 * □)",
      [`gen(function* f() { try { return 1 + (yield* ${hole}); } finally {} })`]:
        "reset#1(f{ try { return 1 + □; … } … })",
      [`${hole}.map((n) => (p ? n : 0))`]: "reset#1(p ? □ : 0)",
      [`handle(Ask, ${hole}.map(String), { ask: pure })`]: "reset#1(handle#2(String(□)))",
    };
    for (const [body, term] of Object.entries(terms)) {
      it(`reads ${term}`, async () => {
        await runProgram(`${HEAD}run(reset(p, ${body}));`);
        await press("c");
        expect(await text(".term")).to.equal(`k1 = ${term}`);
      });
    }
  });

  describe("of the expression at work", () => {
    it("follows it into arrow clauses", async () => {
      await runProgram(
        `${HEAD}run(handle(Ask, Ask.ask(), { ask: (h) => h.control((k) => k(1).map((n) => n)) }));`,
      );
      const marks = [];
      for (let steps = 0; steps < 4; steps++) {
        await press("ArrowRight");
        marks.push(await marked("work"));
      }
      const control = "h.control((k) => k(1).map((n) => n))";
      expect(marks).to.eql(["Ask.ask()", control, control, "k(1)"]);
    });
    const faults = {
      "run(gen(function* () { return 1 + (yield* Ask.ask()); }));": "yield* Ask.ask()",
      "run(handle(Ask, Ask.ask(), {\nask: () => nope\n}));": "nope",
      "const m = 3;\nhandle(Ask, m, {});": "handle(Ask, m, {});",
    };
    for (const [source, fault] of Object.entries(faults)) {
      it(`marks the error at ${fault}`, async () => {
        await runProgram(HEAD + source);
        expect([await marked("fault"), await marked("work")]).to.eql([fault, ""]);
      });
    }
    it("gives an error another colour than a step", async () => {
      const colourOf = (selector) =>
        page.evaluate(`getComputedStyle(document.querySelector("${selector}")).backgroundColor`);
      await runProgram(HEAD + Object.keys(faults)[0]);
      const ofFault = await colourOf(".at-fault");
      await press("Home");
      expect(await colourOf(".at-work")).to.not.equal(ofFault);
    });
  });

  describe("of resumptions", () => {
    it("fills the tree in with what each call of k gave, and hides the output until then", async () => {
      await runEdited(COINS);
      expect([await texts(".node"), await text("#output")]).to.eql([["run"], ""]);
      await press("r");
      expect((await texts(".node > :first-child")).join(" ")).to.equal('run k1("H") k2("H")');
      expect(await texts(".gave")).to.eql([]);
      await press("ArrowRight");
      expect(await texts(".node")).to.eql(["run", 'k1("H")', 'k2("H") → ["HH"]', 'k2("T")']);
      await press("End");
      expect((await texts(".node")).slice(0, 2)).to.eql([
        'run → ["HH", "HT", "TH", "TT"]',
        'k1("H") → ["HH", "HT"]',
      ]);
      expect(await text("#output")).to.equal('["HH", "HT", "TH", "TT"]\n');
    });
    it("has a tree for each run", async () => {
      await runProgram(`${HEAD}for (const n of [1, 2]) console.log(run(reset(p, shift(p, (k) => k(n)))));`);
      await press("r", 2);
      expect([await texts(".run"), await text("#output")]).to.eql([["run 1 → 1k1(1) → 1"], "1\n"]);
      await press("End");
      expect(await texts(".run")).to.eql(["run 1 → 1k1(1) → 1", "run 2 → 2k2(2) → 2"]);
    });
    it("steps over a resumption, and out of one", async () => {
      await runEdited(COINS);
      await press("ArrowRight", 4);
      await press("o");
      expect(await text("#sentence")).to.match(/^k1\("T"\)/);
      await press("c");
      await press("ArrowRight");
      await press("u");
      expect(await text("#sentence")).to.match(/^k3\("T"\)/);
    });
    it("steps out past a nested run", async () => {
      await runProgram(
        `${HEAD}run(handle(Ask, gen(function* () { yield* Ask.ask(); return run(pure(5)) + 1; }), { ask: () => pure() }));`,
      );
      await press("ArrowRight");
      await press("u");
      expect(await text("#sentence")).to.include("returns 6 to prompt #1");
    });
    it("keeps the library's own values out of the tree", async () => {
      await runProgram(`${HEAD}run(runNonDetAll(NonDet.choose([1, 2])));`);
      await press("End");
      expect(await texts(".node")).to.eql(["run → [1, 2]", "k1(1) returned 1", "k1(2) returned 2"]);
    });
    it("runs eight queens to its answer, and folds the failed branches", async function () {
      this.timeout(90_000);
      await runProgram(queens(8));
      await press("r");
      expect(await text("#sentence")).to.include("[0, 4, 7, 5, 2, 6, 1, 3]");
      const before = await page.locator(".node.failed").count();
      await page.check("#fold-failed");
      expect([before, await page.locator(".node.failed").count()]).to.eql([28, 0]);
      expect(await texts("#tree .left-out")).to.include("4 failed");
      await press("r");
      expect(await text("#sentence")).to.include("[0, 5, 7, 2, 6, 3, 1, 4]");
      await press("End");
      expect(await text("#output")).to.match(/(^|\n)92\n$/);
    });
    it("gets the answer of a program that is too long to record", async function () {
      this.timeout(90_000);
      await runProgram(`${HEAD}const count = gen(function* () { let n = 0; while (n < 1e6) n += yield* Ask.ask(); return n; });
        console.log(run(handle(Ask, count, { ask: () => pure(1) })));`);
      await press("End");
      expect(await text("#output")).to.match(/^The first \d+ steps are kept.*\n1000000\n$/);
    });
  });

  describe("of output", () => {
    it("waits for timers and for a run that is not awaited", async () => {
      await runProgram(`import { IO, runIO } from "eff-vm";
        runIO(IO.promise(() => new Promise((resolve) => setTimeout(resolve, 200, 50)))).then(console.log);`);
      await press("End");
      expect([await text("#output"), await text("#sentence")]).to.eql([
        "50\n",
        "The stack is empty, and the run gives 50.",
      ]);
    });
    it("has the usual methods of a console", async () => {
      await runProgram(
        'console.group("%s!", "a", /x/); console.table([{ n: 1 }]); console.groupEnd(); console.assert(0); console.count();',
      );
      expect(await text("#output")).to.equal("a! /x/\n  0 { n: 1 }\nAssertion failed\ndefault: 1\n");
    });
  });

  describe("of fibers", () => {
    it("has a lane for each, the clock, the ready queue and what each waits for", async () => {
      await runProgram(`${HEAD}simulate(gen(function* () {
        const a = yield* fork(sleep(5), { name: "a" });
        yield* fork(sleep(9), { name: "b" });
        yield* join(a);
      }));`);
      const goTo = async (words) => {
        while (!(await text("#sentence")).includes(words)) await press("ArrowRight");
      };
      await goTo("main is taken off");
      expect(await text("#clock")).to.equal("Clock: 0 ms. Ready: a, b.");
      await goTo("at 5 ms");
      expect(await text("#clock")).to.equal("Clock: 5 ms. Ready: none.");
      expect(await texts(".lane")).to.eql([
        "main waits for a to end, at line 8, since 0 ms",
        "a runs",
        "b waits for the end of a sleep, at line 7, since 0 ms",
      ]);
      expect(new Set(await texts("#stack .row > :first-child"))).to.eql(new Set(["library", "run"]));
    });
    it("says which one has thrown", async () => {
      await runProgram(`${HEAD}simulate(fork(gen(function* () { throw 7; })).flatMap(join));`);
      expect(await texts(".lane")).to.eql(["main was ended by the exception", "fiber 1 threw 7"]);
    });
    it("steps through the first schedule that explore finds to fail", async () => {
      await runProgram(`${HEAD}const race = gen(function* () {
        const order = [];
        yield* all([1, 2].map((n) => yieldNow().map(() => order.push(n))));
        if (order[0] === 2) throw new Error("overtaken");
      });
      console.log([...explore(race)].map(({ ok }) => ok).includes(false));`);
      expect(await step()).to.equal(1);
      await press("End");
      expect(await text("#output")).to.match(
        /^true\n.*first schedule that failed: \[[\d, ]+\]\.\nIt ends with Error: overtaken\n$/,
      );
      expect([await page.locator(".lane").count(), await page.locator(".run").count()]).to.eql([3, 1]);
    });
  });
});
