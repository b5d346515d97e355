// The views say nothing false: of dead ends, sharing, the ends of bodies, deadlocks and terms.
import { expect } from "chai";
import { inChromium } from "./support/browsers.js";
import { CHAPTERS, HEAD } from "./support/programs.js";

const MORE = `${HEAD}import { evalState, runStore, shared, state, Store } from "eff-vm";
import { abort, control0 } from "eff-vm/control"; import { runConcurrent } from "eff-vm/concurrent";
`;

describe("the playground's views", () => {
  let page;
  const { text, texts, runProgram, press } = inChromium((opened) => ({ page } = opened));
  const run = (source) => runProgram(MORE + source);
  const search = (body) => `run(runNonDetAll(gen(function* f() { ${body} })));`;
  async function goTo(words) {
    await press("Home");
    for (let left = 60; !(await text("#sentence")).includes(words); left--) {
      expect(left, `a step with "${words}"`).to.be.above(0);
      await press("ArrowRight");
    }
  }
  async function folded() {
    await press("End");
    await page.check("#fold-failed");
    return texts("#tree .left-out");
  }

  describe("of dead ends", () => {
    it("fold no branch that gave a result by abort", async () => {
      await runProgram(`${CHAPTERS.find(({ title }) => title.includes("Four operators")).source}\n`);
      expect([await folded(), await texts(".node.failed")]).to.eql([[], []]);
    });
    it("tell failures from branches that gave nothing, and keep a solution that leaves", async () => {
      await run(`for (const leave of [(x) => abort(p, x), (x) => shift(p, () => pure(x))])
        run(reset(p, runNonDetAll(gen(function* () {
          const x = yield* NonDet.choose([1, 2, 3, 4, 5]);
          yield* NonDet.guard(x > 1);
          if (x === 2) yield* NonDet.choose([]);
          if (x === 3) return;
          if (x === 4) return [];
          yield* leave([x]);
        }))).map(String));`);
      expect(await folded()).to.eql(["2 failed", "1 gave nothing", "2 failed", "1 gave nothing"]);
      expect((await texts(".node > :first-child")).join(" ")).to.equal("run 1 k1(4) k1(5) run 2 k2(4) k2(5)");
    });
    it("follow a handler of the program's own", async () => {
      await run(`const Amb = effect("Amb", ["flip", "fail", "stop"]);
        run(handle(Amb, gen(function* () {
          const [a, b] = [yield* Amb.flip(), yield* Amb.flip()];
          return a ? yield* Amb.fail() : yield* Amb.stop(b ? undefined : 7);
        }), { fail: (h) => h.abort(0), stop: (h, x) => h.abort(x),
          flip: (h) => h.control((k) => k(true).flatMap((a) => k(false).map((b) => (a ?? 0) + b))) }));`);
      expect(await folded()).to.eql(["1 failed", "1 gave nothing"]);
    });
  });

  describe("of sharing", () => {
    it("have a prompt's value as it is now", async () => {
      await run(`const S = state("S");
        run(runNonDetAll(evalState(S, [], gen(function* () {
          const x = yield* NonDet.choose([1, 2]);
          (yield* S.get()).push(x);
        }))));`);
      await goTo("k1(2)");
      expect([await texts("#shelf .prompt .shared"), await texts("#stack .prompt .shared")]).to.eql([
        ["[1]"],
        ["[1]"],
      ]);
    });
    it("find an object inside others", async () => {
      await run(
        search(`let box = { in: new Map([["a", []]]) };
        const x = yield* NonDet.choose([1, 2]);
        box = { in: new Map(box.in) };
        box.in.get("a").push(x);
        yield* NonDet.guard(false);`),
      );
      await goTo("NonDet.empty");
      expect(await texts(".shared")).to.eql(Array(2).fill('box.in.get("a") = [1]'));
      expect(
        new Set(await page.$$eval(".shared", (all) => all.map((each) => each.dataset.object))).size,
      ).to.equal(1);
    });
    it("have the outer variables that branches change, and no others", async () => {
      await run(`let count = 0, early = 0; const seen = [], fixed = [1, 2];
        function solve() {
          let last;
          ${search("early++; const x = yield* NonDet.choose(fixed); count++; seen.push(x); last = x;")}
        }
        solve();`);
      await goTo("k1(2)");
      expect(await texts(".outer .shared")).to.eql(["count = 1", "seen = [1]", "last = 1"]);
    });
    const owning = `gen(function* () {
      const bag = yield* Store.own({ items: [], log: shared([]) }), late = [];
      const x = yield* NonDet.choose([1, 2]);
      yield* Store.own(late);
      bag.items.push(x); bag.log.push(x); late.push(x);
      yield* NonDet.guard(false);
    })`;
    it("draw what a Store owns as the branch's own", async () => {
      await run(`run(runNonDetAll(runStore(${owning})));`);
      await goTo("NonDet.empty");
      expect(await texts("#shelf .own")).to.eql(["bag = { items: [], log: [] }", "late = []"]);
      expect(await texts("#stack .own")).to.eql(["bag = { items: [1], log: [1] }", "late = [1]"]);
      expect(await texts(".shared")).to.eql(["bag.log = [1]", "bag.log = [1]"]);
    });
    it("draw it as shared if the Store is outside the search", async () => {
      await run(`run(runStore(runNonDetAll(${owning})));`);
      await goTo("NonDet.empty");
      expect(await texts("#shelf .shared")).to.eql(["bag = { items: [1], log: [1] }", "late = [1]"]);
      expect(await texts(".own")).to.eql([]);
    });
  });

  describe("of the end of a body", () => {
    it("have its last variables, however it ends", async () => {
      await run(
        search(`const x = yield* NonDet.choose([1, 2, 3, 4]); let y = x * 10;
        if (x === 1) return ++y; else if (x === 2) return
        if (x === 3) { const y = "in"; return yield* pure(y); }
        const z = [y] // the end\n`),
      );
      await goTo("returns 11");
      expect(await texts("#stack .ended span")).to.eql(["f", "returns at line 8", "x = 1", "y = 11"]);
      await press("End");
      expect(await page.$$eval("li li .node", (all) => all.map(({ title }) => title))).to.eql([
        "x = 1, y = 11",
        "x = 2, y = 20",
        'x = 3, y = "in"',
        "x = 4, y = 40, z = [40]",
      ]);
    });
  });

  for (const runner of ["simulate", "await runConcurrent"]) {
    it(`have a step for a deadlock under ${runner}, and no lane that runs on`, async () => {
      await run(`${runner}(gen(function* () {
        const a = yield* fork(gen(function* () { yield* yieldNow(); yield* join(b); }), { name: "a" });
        const b = yield* fork(join(a), { name: "b" });
        yield* join(a);
      }));`);
      expect(
        (await texts(".lane.ended")).map((lane) =>
          /^(\w+) .*deadlock.*waited for (\w+)/.exec(lane)?.slice(1),
        ),
      ).to.eql([
        ["main", "a"],
        ["a", "b"],
        ["b", "a"],
      ]);
      await goTo("deadlock");
      expect(await text("#sentence")).to.include("a waits for b to end");
      expect([await page.locator(".lane.waiting").count(), await text("#clock")]).to.satisfy(
        ([count, clock]) => count === 3 && clock.endsWith("Ready: none."),
      );
    });
  }

  describe("of terms", () => {
    it("have no comments, and keep the spaces of strings", async () => {
      await run(`run(reset(p, gen(function* f() {
        const s = "x   y"
        const t = s + "a  // b" + /* why */ (yield* shift(p, (k) => k(1)) /* how */) // what
        return \`\${t}  !\`
      })));`);
      await press("c");
      expect(await page.innerText(".term")).to.equal(
        'k1 = reset#1(f{ const t = "x   ya  // b" + □; return `${t}  !` })',
      );
    });
    const deep = (operator, call) => `const f = fn(function* (n) {
      return n === 0 ? yield* ${operator}(p, (k) => k(0)) : 1 + (yield* ${call}); });`;
    it("put what is too deep inside its prompt, with no row that never was", async () => {
      await run(`${deep("shift", "f(n - 1)")} run(reset(p, f(100)));`);
      await press("c");
      expect(await text(".term")).to.match(/^k1 = reset#1\(…\(1 \+ \(1 \+ /);
      expect((await texts("#shelf .row")).slice(-2)).to.eql(["… more frames", "#1 Prompt"]);
      await run(`${deep("control0", "f(n - 1)")} run(reset(p, f(100)));`);
      await goTo("k1(0)");
      expect(await text(".term")).to.match(/^k1 = …\(1 \+ /);
      expect((await texts("#shelf .row")).slice(-2)).to.eql(["… more frames", "(no prompt)"]);
      expect((await texts("#stack .row")).slice(-2)).to.eql(["… more frames", "run"]);
    });
    it("keep the outermost prompt of a slice with many marks", async () => {
      await run(`${deep("shift", "handle(Ask, f(n - 1), { ask: pure })")} run(reset(p, f(60)));`);
      await press("c");
      expect(await text(".term")).to.match(/^k1 = reset#1\(…\(/);
    });
  });
});
