import { assert } from "chai";
import { run } from "eff-vm";
import { compiled, resuming } from "./load.js";

const NEXT = "yield* f(n - 1);";
const iterable = `{ [Symbol.iterator]: () => ({ next: () => ({}), return: () => (log.push(n), {}) }) }`;
const shapes = {
  finally: `try { ${NEXT} } finally { log.push(n); }`,
  "a finally that waits": `try { ${NEXT} } finally { log.push(yield* later(n)); }`,
  "the block of a finally": `try { try {} finally { ${NEXT} } } finally { log.push(n); }`,
  "a catch that throws again": `try { ${NEXT} } catch (e) { log.push(n); if (n < 0) return; else throw e; }`,
  "a catch that waits": `try { ${NEXT} } catch (e) { log.push(yield* later(n)); throw e; }`,
  "a catch with a try of its own": `try { ${NEXT} } catch (e) { try { throw n; } catch (m) { log.push(m); } throw e; }`,
  "a pattern that waits": `try { ${NEXT} } catch ({ m = yield* later(n), text }) { log.push(m); throw { text }; }`,
  "for…of": `for (const item of ${iterable}) ${NEXT}`,
  using: `using held = { [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: () => log.push(n) }; ${NEXT}`,
};

describe("an exception that passes saved compiled frames", () => {
  for (const [name, statements] of Object.entries(shapes)) {
    it(`cleans up each level once, innermost first: ${name}`, () => {
      const body = compiled(`
        const log = [];
        const f = fn(function* (n) {
          if (n === 0) throw { text: yield* later("failed") };
          ${statements}
        });
        return gen(function* () {
          try { yield* f(4); } catch ({ text }) { return [...log, text]; }
        });`);
      assert.deepEqual(run(resuming(body)), [1, 2, 3, 4, "failed"]);
    });
  }
});
