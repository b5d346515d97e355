// For a longer search: FIRST_SEED=1000 PROGRAMS=20000 npx mocha spec/compiler/random.spec.js --timeout 0
import { assert } from "chai";
import { compileAll, withImports, withoutTypes } from "./load.js";
import { startContext } from "./random/context.js";
import { EXPRESSIONS, parametersAndBody } from "./random/expressions.js";
import { DECLARATIONS, STATEMENTS } from "./random/statements.js";
import { resumeMany, resumeOnce } from "./random/trials.js";

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 0);
const PROGRAMS = Number(process.env.PROGRAMS ?? 200);
const CONSTRUCTS = [
  ...Object.keys({ ...EXPRESSIONS, ...STATEMENTS }),
  ...DECLARATIONS,
  "hoisted function",
  "closure",
  "class declaration",
];

/** `compare` gives pairs of what the native and the compiled program did. */
function checkPrograms(keepsReplayPromise, compare, { debug = false } = {}) {
  const reached = new Set();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
    const isTyped = seed % 4 >= 2;
    const filename = isTyped ? "sample.tsx" : "sample.js";
    const context = {
      ...startContext(seed, keepsReplayPromise, isTyped),
      depth: seed % 16 === 0 ? 3 : 1 + (seed % 2),
    };
    const source = withImports(
      `return fn(function* ${parametersAndBody(context)}).call(5, 1, undefined, 3);`,
    );
    const reach = (probe) => context.probes[probe].forEach((construct) => reached.add(construct));
    try {
      const options = { debug, coverage: !debug && seed % 5 === 0, warnings: seed % 3 === 0 };
      const code = compileAll(source, filename, options);
      const scripts = [source, code].map((script) => withoutTypes(script, filename));
      for (const [expected, actual] of compare(...scripts, seed, reach)) assert.deepEqual(actual, expected);
    } catch (error) {
      error.message = `Seed ${seed}: ${error.message}\n${source}`;
      throw error;
    }
  }
  assert.deepEqual(
    CONSTRUCTS.filter((construct) => !reached.has(construct)),
    [],
    "constructs that never ran",
  );
}

describe("random bodies, compiled", () => {
  // A third are compiled with warnings, which must change nothing that they do.
  const { error } = console;
  before(() => void (console.error = () => {}));
  after(() => void (console.error = error));

  for (const debug of [false, true]) {
    const when = debug ? ", for a debugger" : "";

    it(`do what the native generator does under one resumption, in the same order${when}`, () => {
      checkPrograms(
        false,
        (source, code, seed, reach) =>
          [0, 1, 2, 3].map((trial) =>
            [source, code].map((script) => resumeOnce(script, 4 * seed + trial, reach)),
          ),
        { debug },
      );
    });

    it(`do what a replay does under many${when}`, () => {
      checkPrograms(
        true,
        (source, code, seed, reach) =>
          ["nested", "depth first", "breadth first"].map((order) => [
            resumeMany(source, seed, reach, order, { replay: true }),
            resumeMany(code, seed, reach, order),
          ]),
        { debug },
      );
    });
  }
});
