// Each program makes a mistake in a method of a class, is given advice, and then follows it to the letter.
import { expect } from "chai";
import * as library from "eff-vm";
import { compile } from "eff-vm/compiler";
import { evaluate } from "../compiler/load.js";
import { warningsOf } from "./support.js";

const NAMES = Object.keys(library).filter((name) => name !== "default");
let files = 0;

function execute(statements, { isCompiled = true, warnings = false, head = '"use strict";' } = {}) {
  const script = `${head} const { ${NAMES} } = require("eff-vm");
    const Ask = effect("Ask", ["ask"]), Tell = effect("Tell", ["tell"]);
    const asked = (m) => handle(Ask, m, { ask: () => pure(1) });
    return new (class {
      total = 0;
      *add(n) { return (this.total += yield* pure(n)); }
      adding(n) { return pure(n).map((n) => (this.total += n)); }
      main() { ${statements} }
    })().main();`;
  const sloppy = `${head} const { gen, pure, run } = require("eff-vm"); ${statements}`;
  const source = statements.startsWith("/* top */") ? sloppy : script;
  return evaluate(isCompiled ? compile(source, { filename: `advice${++files}.js`, warnings }).code : source);
}

const inBody = (statements) => `fn(function* () { ${statements} }).call(this)`;
const running = (statements) => `return run(${inBody(statements)});`;

/** The program, with `#` where the mistake stands; the mistake; the advice; what following it gives; the result. */
const AT_RUN_TIME = [
  ["return run(#);", "this.add(2)", "gen(() => object.method(x))", "gen(() => this.add(2))", 2],
  ["return run(pure(2).flatMap((n) => #));", "this.add(n)", "gen(() => object", "gen(() => this.add(n))", 2],
  [
    "return run(forEach([1, 2], (n) => #));",
    "this.add(n)",
    "gen(() => object",
    "gen(() => this.add(n))",
    [1, 3],
  ],
  [
    "return run(handle(Ask, Ask.ask(), { ask: () => # }));",
    "this.add(2)",
    "gen(() => object",
    "gen(() => this.add(2))",
    2,
  ],
  ["const f = function* () { return 1; }; return run(#);", "f", "gen(f)", "gen(f)", 1],
  ["const f = function* () { return 1; }; return run(#);", "f()", "fn(f)()", "fn(f)()", 1],
  ["const f = () => pure(1); return run(#);", "f", "Is a call missing", "f()", 1],
  ["return run(pure(1).flatMap((x) => #));", "x", "pure(x)", "pure(x)", 1],
  [
    `const promise = Promise.resolve(1); return runIO(${inBody("return yield* #;")});`,
    "promise",
    "IO.promise(() => promise)",
    "IO.promise(() => promise)",
    1,
  ],
  ["return #(IO.sync(() => 1));", "run", "Use runIO in place of run", "runIO", 1],
  [running("return # this.adding(2);"), "yield", "Write yield*", "yield*", 2],
  [
    running("const effs = [pure(1), pure(2)]; return yield* #;"),
    "effs",
    "forEach(effs, (m) => m)",
    "forEach(effs, (m) => m)",
    [1, 2],
  ],
  [running("return yield* forEach(# pure([1]), pure);"), "", "put yield* before it", "yield*", [1]],
  ["return run(#);", "Ask.ask()", "Put a handler for Ask outside it", "asked(Ask.ask())", 1],
  [
    "return run(#(mask(Ask, Ask.ask())));",
    "asked",
    "one more outside each mask",
    "((m) => asked(asked(m)))",
    1,
  ],
  [
    "const told = (m) => handle(Tell, m, { tell: () => Ask.ask() }); return run(#);",
    "told(asked(Tell.tell()))",
    "swap the two",
    "asked(told(Tell.tell()))",
    1,
  ],
  [
    "const down = fn(function* (n) { return n && 1 + (yield* down(n - 1)); }); return run(down(3000), { maxDepth: # });",
    "100",
    "raise maxDepth",
    "100000",
    3000,
  ],
  [
    `const C = context("C"); return run(runContext(C, #));`,
    "C.pop()",
    "Push a frame first",
    "C.push(1).flatMap(() => C.pop()).map(({ data }) => data)",
    1,
  ],
  [
    "const read = (ref) => Store.get(ref); return run(#);",
    "runStore(Store.ref(1)).flatMap((ref) => runStore(read(ref)))",
    "Put one runStore around all its uses",
    "runStore(Store.ref(1).flatMap(read))",
    1,
  ],
  [
    `let ref; const m = NonDet.choose([1, 2]).flatMap(() => (ref ? pure(ref) : Store.ref(1))).flatMap((made) => Store.get((ref = made)));
     return run(#);`,
    "runNonDetAll(runStore(m))",
    "put runStore outside the search",
    "runStore(runNonDetAll(m))",
    [1, 1],
  ],
];

const failureOf = async (action) => {
  try {
    await action();
  } catch (error) {
    return error.message;
  }
  return "no failure";
};

describe("advice works when it is followed", () => {
  for (const isCompiled of [false, true]) {
    for (const [text, mistake, advice, mended, result] of AT_RUN_TIME) {
      it(`${advice}, for ${mistake || "an Eff"}, ${isCompiled ? "compiled" : "native"}`, async () => {
        expect(await failureOf(() => execute(text.replace("#", mistake), { isCompiled }))).to.include(advice);
        expect(await execute(text.replace("#", mended), { isCompiled })).to.eql(result);
      });
    }
  }

  it("[...items], for an iterator that another branch has closed", () => {
    const picking = (head) => `const items = (function* () { yield 1; yield 2; })();
      return run(runNonDetAll(gen(function* () { for (const n of ${head}) if (yield* NonDet.choose([true, false])) return n; })));`;
    expect(() => execute(picking("items"))).to.throw("[...items]");
    expect(execute(picking("[...items]"))).to.eql([1, 2, undefined]);
  });

  const LOOP = "for…of loop, with yield* before each call";
  const DROPPED = [
    ["this.adding(2);", "Put yield* before it", "yield* this.adding(2);"],
    ["[2].forEach((n) => this.adding(n));", LOOP, "for (const n of [2]) yield* this.adding(n);"],
    [
      "[2].forEach((n) => this.adding(n));",
      "forEach(items, f)",
      "yield* forEach([2], (n) => this.adding(n));",
    ],
    [
      "[2].forEach(function* (n) { yield* this.add(n); }, this);",
      LOOP,
      "for (const n of [2]) yield* this.add(n);",
    ],
    [
      "const f = () => { this.adding(2); }; f();",
      "Return it",
      "const f = () => { return this.adding(2); }; yield* f();",
    ],
  ];
  for (const [mistake, advice, mended] of DROPPED) {
    it(`${advice}, for ${mistake}`, () => {
      const attempt = (text) => execute(running(`${text} return this.total;`), { warnings: true });
      expect(warningsOf(() => attempt(mistake)).join()).to.include(advice);
      expect(warningsOf(() => expect(attempt(mended)).to.equal(2))).to.eql([]);
    });
  }

  it("Return it, for a plain method that uses only this", () => {
    const withMethod = (text) =>
      `const o = new (class { *m() {} make() { return pure(1); } plain() { ${text} } })(); return o.plain();`;
    expect(
      warningsOf(() => execute(withMethod("this.make();") + running(""), { warnings: true })).join(),
    ).to.include("Return it");
    expect(library.run(execute(withMethod("return this.make();")))).to.equal(1);
  });

  it("forEach, for yield* in a callback that uses this", async () => {
    const failure = await failureOf(() =>
      execute(running("[1, 2].forEach((item) => { yield* this.add(item); });")),
    );
    const [advice] = /yield\* forEach.*\)(?= with forEach)/.exec(failure);
    const mended = `const items = [1, 2]; ${advice.replace("…", "yield* this.add(item);")}; return this.total;`;
    for (const isCompiled of [false, true]) expect(execute(running(mended), { isCompiled })).to.equal(3);
  });

  it("no bare yield, or replay, for a generator that is resumed twice", async () => {
    const search = (bare, options = "{}") =>
      `const o = { *m() { ${bare} return yield* NonDet.choose([1, 2]); } };
       return run(runNonDetAll(fn(o.m)()), ${options});`;
    const bare = "if (this === o) yield;";
    expect(await failureOf(() => execute(search(bare)))).to.match(/no bare yield.*replay: true/);
    expect(execute(search(""))).to.eql([1, 2]);
    expect(execute(search(bare, "{ replay: true }"))).to.eql([1, 2]);
  });

  it("a method with a plain name, for a generator that is a field with a computed key", async () => {
    const search = (member) =>
      `const o = new (class { ${member} { return yield* NonDet.choose([1, 2]); } })();
       return run(runNonDetAll(gen(() => o.m())));`;
    expect(await failureOf(() => execute(search('["m" + ""] = function* ()')))).to.include(
      "with a plain name",
    );
    expect(execute(search("*m()"))).to.eql([1, 2]);
  });

  // A function with a default parameter cannot have the directive itself.
  it('"use strict" at the top of the file', () => {
    const text =
      "/* top */ return run(gen(function* (n = 1) { { function f() { return n; } return yield* pure(f()); } }));";
    expect(() => execute(text, { head: "" })).to.throw('Add "use strict" at the top of the file');
    expect(execute(text)).to.equal(1);
  });

  const REFUSED = [
    ["return #('1');", "eval", "(0, eval)(…)", "(0, eval)"],
    [
      "# return C.key;",
      "class C { static [yield* pure(C && 'key')] = 1; }",
      "Put the result in a variable first",
      "const key = yield* pure('key'); class C { static [key] = 1; }",
    ],
  ];
  for (const [text, mistake, advice, mended] of REFUSED) {
    it(`${advice}, for code that the compiler refuses`, () => {
      const attempt = (part) => execute(`return run(gen(function* () { ${text.replace("#", part)} }));`);
      expect(() => attempt(mistake)).to.throw(advice);
      expect(attempt(mended)).to.equal(1);
    });
  }
});
