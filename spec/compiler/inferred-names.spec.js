import { assert } from "chai";
import { run } from "eff-vm";
import { compiled, inBody, native, resuming } from "./load.js";

/** Each leaves the definition `DEF` in `x`. */
const PLACES = [
  "let x = DEF;",
  "var x = DEF;",
  "let x; x = DEF;",
  "let x; (x) = DEF;",
  "let x; x ??= DEF;",
  "let x = 1; x &&= DEF;",
  "let [x = DEF] = [];",
  "let { x = DEF } = {};",
  "let x; ({ key: x = DEF } = {});",
  "let [x = DEF, y = yield* later(1)] = [];",
  "let { x = DEF, y = yield* later(1) } = {};",
  "let x; for ([x = DEF] of [[]]) yield* later(1);",
  "let x; try { throw []; } catch ([y = DEF]) { yield* later(1); x = y; }",
  "let x; { let y = DEF; x = y; yield* later(1); } { let y = DEF; yield* later(1); x = y; }",
  "let x = { key: DEF, y: yield* later(1) }.key;",
  "let x = { 7: DEF, y: yield* later(1) }[7];",
  "let x = { [yield* later('key')]: DEF, y: yield* later(1) }.key;",
  "let x = Object.getPrototypeOf({ __proto__: DEF, y: yield* later(1) });",
  "let x = [DEF, yield* later(1)][0];",
  "let x = (yield* later(1)) ? DEF : 0;",
  "let x = (yield* later(0)) || (DEF);",
  "let x = (yield* later(0), DEF);",
  "let x = yield* later(DEF);",
  "let x = {}; x[yield* later('key')] = DEF; x = x.key;",
];
const DEFINITIONS = [
  "() => {}",
  "function () {}",
  "class {}",
  "class { static name() {} }",
  "class { static get name() { return 'own'; } }",
  "class { static name = 'own'; }",
  "class { static early = this.name; }",
  "class extends (yield* later(Object)) { static name() {} }",
  "class extends (yield* later(Object)) { static early = this.name; }",
];

describe("an anonymous function or class has the name that JavaScript gives it", () => {
  for (const place of PLACES) {
    it(`in ${place}`, () => {
      const blocks = DEFINITIONS.flatMap((definition) =>
        ["", "const forget = () => (x = null);"].map((boxing) =>
          inBody(`${place.replaceAll("DEF", definition)} ${boxing} yield* later(0);
            return [typeof x.name === "string" ? x.name : typeof x.name, x.early];`),
        ),
      );
      const text = `return [${blocks.map((block) => `(() => { ${block} })()`)}];`;
      const [expected, actual] = [native, compiled].map((load) => load(text).map((m) => run(resuming(m))));
      actual.forEach((names, index) => assert.deepEqual(names, expected[index], blocks[index]));
    }).timeout(20_000);
  }
});
