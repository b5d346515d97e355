import { assert } from "chai";
import { effect, handle, mask, pure, run } from "eff-vm";
import { callCC, newPrompt, reset } from "eff-vm/control";
import { trace } from "eff-vm/trace";
import { branchesOf, compiled, resuming } from "../compiler/load.js";
import { dice } from "../compiler/random/dice.js";

const Pause = effect("Pause", ["pause"]);
const Unused = effect("Unused", ["op"]);

const performer = `
  const act = fn(function* (actions, world) {
    let own = 0;
    world.closures.push(() => ++own);
    for (const [action, operand] of actions) {
      if (action === "own") world.log.push((own += 10));
      else if (action === "closure") world.callClosure(operand);
      else if (action === "block") { let inner = 100; world.closures.push(() => ++inner); }
      else if (action === "pause") yield* world.pause();
      else if (action === "resume") yield* world.resume(operand);
      else if (action === "call") yield* world.around(act(operand, world));
      else if (action === "try") try { yield* world.around(act(operand, world)); } catch {}
      else if (action === "tail") return yield* act(operand, world);
      else throw "thrown";
    }
    world.log.push(own);
  });
  return act;`;

function randomActions(random, depth) {
  const simple = ["own", "own", "closure", "closure", "closure", "block", "pause", "pause", "resume"];
  const nesting = depth === 0 ? [] : ["call", "call", "call", "try", "try", "tail"];
  return Array.from({ length: 1 + random.below(6) }, () => {
    const action = random.below(25) === 0 ? "throw" : random.pick([...simple, ...nesting]);
    return [action, nesting.includes(action) ? randomActions(random, depth - 1) : random.below(1000)];
  });
}

/** Resumes continuations in any order, also inside one another, and calls closures from everywhere. */
function logOf(perform, seed, around) {
  const random = dice(seed);
  const [log, closures, paused] = [[], [], []];
  let nestedLeft = 4;
  const world = {
    log,
    closures,
    around,
    pause: Pause.pause,
    callClosure: (n) => log.push(closures[n % closures.length]()),
    resume: (n) => (paused.length > 0 && nestedLeft-- > 0 ? paused[n % paused.length]() : pure()),
  };
  const attempt = (m) => {
    try {
      run(m);
    } catch (error) {
      if (error !== "thrown") throw error;
    }
  };
  const body = perform([...randomActions(random, 3), ["call", randomActions(random, 3)]], world);
  attempt(handle(Pause, body, { pause: (h) => h.control((k) => pure(paused.push(k))) }));
  for (let turn = 0; turn < 25 && paused.length > 0; turn++) {
    if (random.below(2) === 0) world.callClosure(random.below(1000));
    attempt((random.below(2) === 0 ? paused.at(-1) : random.pick(paused))());
  }
  return log.join();
}

describe("calls with boxes inside one another", () => {
  it("give the same answers whether or not they share a mark", () => {
    const perform = compiled(performer);
    for (let seed = 0; seed < 400; seed++) {
      const apart = logOf(perform, seed, (m) => mask(Unused, m));
      assert.equal(
        logOf(perform, seed, (m) => m),
        apart,
        `seed ${seed}`,
      );
    }
  });

  for (const [how, ending] of [
    ["returned", "return count;"],
    ["thrown", "throw count;"],
  ]) {
    it(`leave the variables of a call that has ${how} to all later branches`, () => {
      const counts = branchesOf(`
        let outer = 0, next;
        const counter = fn(function* () { let n = 0; const count = () => ++n; yield* later(); ${ending} });
        try { next = yield* counter(); } catch (thrown) { next = thrown; }
        yield* flip;
        return [(() => ++outer)(), next()].join();`);
      assert.sameMembers(counts, ["1,1", "1,2"]);
    });
  }

  it("leave the variables of a call that a jump has left to all later branches", () => {
    const counts = branchesOf(
      `const counter = fn(function* (jump) { let n = 0; yield* jump(() => ++n); });
      return yield* reset(prompt, gen(function* () {
        let outer = 0;
        const next = yield* callCC(prompt, counter);
        yield* flip;
        return [(() => ++outer)(), next()].join();
      }));`,
      { callCC, reset, prompt: newPrompt() },
    );
    assert.sameMembers(counts, ["1,1", "1,2"]);
  });

  const recursion = `const f = fn(function* (n) { (() => n--)(); return n < 0 ? yield* later(0) : 1 + (yield* f(n)); });`;

  it("put one mark in a continuation, however deep they go", () => {
    const marksAt = (depth) => {
      const body = compiled(`${recursion} return f(${depth});`, { later: Pause.pause });
      let marks = 0;
      const k = run(handle(Pause, body, { pause: (h) => h.control(pure) }));
      for (let mark = k().a.prompt; mark !== null; mark = mark.parent) marks++;
      assert.equal(run(k(0)), depth);
      return marks;
    };
    assert.equal(marksAt(5000), marksAt(0));
  });

  it("count once each towards the depth limit", () => {
    assert.equal(run(resuming(compiled(`${recursion} return f(9000);`)), { maxDepth: 10_000 }), 9000);
  });

  it("show a trace only their own frames", () => {
    const events = [...trace(resuming(compiled(`${recursion} return f(3);`)))];
    const names = events.flatMap(({ stack }) =>
      stack.segments.flatMap(({ frames }) => frames.map(({ name }) => name)),
    );
    assert.include(names, "f");
    assert.notInclude(names, "ensure");
  });
});
