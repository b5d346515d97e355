// What a debugger sees, asked over Node's inspector protocol by debugger-probe.cjs.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "chai";
import effVm from "eff-vm/plugin";
import { build } from "esbuild";
import { createProject, REGISTER, ROOT } from "./project.js";

const PROBE = ["--require", join(ROOT, "spec/tools/debugger-probe.cjs")];
const NAMES = "{ fn, gen, handle, NonDet, run, runNonDetAll, runState, state }";

/** Each has a program, in which `:T` stands for a type annotation, and the stops that it makes. */
const CASES = {
  "parameters, and variables that are no longer needed": [
    `const total = fn(function* (price:T, { tax }, ...rest) {
      const dead = price * 2; //? price tax rest
      const count = yield* NonDet.choose([1, 2]); //? price dead
      return count; //? price tax rest dead count
    });
    all(total(5, { tax: 3 }, 0));`,
    `total: price=5 tax=3 rest=Array(1)
    total: price=5 dead=10
    total: price=5 tax=3 rest=Array(1) dead=10 count=1
    total: price=5 tax=3 rest=Array(1) dead=10 count=2`,
  ],
  "a name that loops use again": [
    `const loops = gen(function* () {
      for (let i:T = 0; i < 2; i++) {
        yield* once; //? i
      }
      for (const i of ["a", "b"]) {
        yield* once;
        for (let j = 7, i = 8; j < 8; j++) {
          yield* once;
          note(); //? i j
        }
        note(); //? i
      }
      for (const i in { key: 1 }) {
        yield* once;
        note(() => i); //? i
      }
    });
    all(loops);`,
    `loops: i=0
    loops: i=1
    loops: i=8 j=7
    loops: i=a
    loops: i=8 j=7
    loops: i=b
    loops: i=key`,
  ],
  "shadowed names and catch parameters": [
    `const shadows = fn(function* (x:T) {
      {
        const x = yield* NonDet.choose(["p", "q"]);
        try {
          const x = "tried";
          yield* once;
          throw x + "!"; //? x
        } catch (x) {
          yield* once;
          note(); //? x
        }
        switch (x) {
          case "q":
            const x = "case";
            yield* once;
            note(); //? x
        }
        note(); //? x
      }
    } //? x
    );
    all(shadows(1));`,
    `shadows: x=tried
    shadows: x=tried!
    shadows: x=p
    shadows: x=1
    shadows: x=tried
    shadows: x=tried!
    shadows: x=case
    shadows: x=q
    shadows: x=1`,
  ],
  "a variable that a closure changes, in each branch": [
    `const counter = gen(function* () {
      let n:T = 1;
      const add = (by:T) => {
        n += by; //? n by
        note(); //? n up:n
      };
      add(yield* NonDet.choose([10, 20]));
      yield* once;
      {
        let n = "inner";
        note(() => (n += "!"));
        yield* once;
        note(); //? n
      }
      return n; //? n
    });
    all(counter);`,
    `add: n=1 by=10
    add: n=11 up:n=11
    counter: n=inner!
    counter: n=11
    add: n=1 by=20
    add: n=21 up:n=21
    counter: n=inner!
    counter: n=21`,
  ],
  "a closure from many resumptions ago, and a generator inside another": [
    `const outer = gen(function* () {
      let n:T = 0;
      yield* once;
      const read = () => {
        return n; //? n
      };
      const inner = fn(function* () {
        n += yield* NonDet.choose([100, 200]);
        return n; //? n
      });
      for (let turn = 0; turn < 20; turn++) n += yield* once;
      read();
      yield* inner();
      note(); //? n
    });
    all(outer);`,
    `read: n=20
    inner: n=120
    outer: n=120
    inner: n=220
    outer: n=220`,
  ],
  "the boxes of a loop's turns": [
    `const turns = gen(function* () {
      const bumps = [];
      for (let i:T = 0; i < 2; i++) {
        bumps.push(function bump() {
          i += 10; //? i
        });
        yield* once;
        if (i === 1) bumps[0]();
        note(); //? i
      }
    });
    all(turns);`,
    `turns: i=0
    bump: i=0
    turns: i=1`,
  ],
  "methods, with their this": [
    `class Die {
      sides = 6;
      *roll(bonus:T) {
        note(); //? this bonus
        const face = yield* NonDet.choose([1, 2]);
        const sides = () => {
          return this.sides; //? this
        };
        return sides() + (yield* this.#unused()); //? this bonus face
      }
      *#unused() {
        yield* once;
        return 0; //? this
      }
    }
    all(gen(() => new Die().roll(3)));`,
    `roll: this=Die bonus=3
    roll: this=Die bonus=3 face=1
    sides: this=Die
    unused: this=Die
    roll: this=Die bonus=3 face=2
    sides: this=Die
    unused: this=Die`,
  ],
  "a shared generator, for both kinds of caller": [
    `function* each(items) {
      const size:T = items.length;
      yield* items; //? size
    }
    note(() => [...each([1, 2, 3])]);
    all(gen(function* () { yield* each([]); }));`,
    `each: size=3
    each: size=0`,
  ],
  "handler clauses": [
    `const asked = gen(function* () { return (yield* State.get()) + (yield* State.put(4)); });
    run(handle(State, asked, {
      get(h) {
        const first:T = 1;
        return h.control((k) => k(first)); //? first
      },
      put: fn(function* (h, value:T) {
        const got = yield* h.control((k) => k(value + 1));
        return got; //? value got
      }),
    }));`,
    `get: first=1
    put: value=4 got=5`,
  ],
  "a short loop, and a test that resumptions pass": [
    `const countdown = gen(function* () {
      let left:T = 2;
      while (left > 0) { //? left
        left = yield* State.get();
        yield* State.put(left - 1); //? left
      }
      if (left === 0) { //? left
        yield* once;
        yield* once;
      }
    });
    all(runState(State, 1, countdown));`,
    `countdown: left=2
    countdown: left=1
    countdown: left=1
    countdown: left=0
    countdown: left=0
    countdown: left=0`,
  ],
  "shadowed names in code that is not compiled": [
    `const x:T = "outer", x2 = "own";
    function plain(x) {
      const { y } = { y: { x } };
      for (const y of [x2]) {
        note(() => y); //? x x2 y
      }
      console.log(Object.keys(y).join());
    }
    plain(x + "!");`,
    `plain: x=outer! x2=own y=own
    x`,
  ],
  "what the debugger itself sets": [
    `const edited = gen(function* () {
      let boxed:T = 1;
      note(() => boxed++);
      for (let i = 0; i < 1; i++) {
        yield* NonDet.choose([1, 2]); //? boxed=50 i=7
        console.log(boxed + i);
      }
    });
    all(edited);`,
    `edited: boxed=50 i=7
    57
    57`,
  ],
};

const HELPERS = `const all = (m) => run(runNonDetAll(m));
const State = state("State");
const once = NonDet.choose([1]);
const note = (f) => f?.();`;

function programOf(cases, head, type = "") {
  const parts = cases.map(([title, [text]]) => `console.log("# ${title}");\n(() => {\n${text}\n})();`);
  return [head, HELPERS, ...parts].join("\n").replaceAll(":T", type);
}

const IMPORT = `import ${NAMES} from "eff-vm";`;
const REQUIRE = `const ${NAMES} = require("eff-vm");`;
const linesOf = (text) => text.trim().split(/\s*\n\s*/);

function nodeWith(env, project, ...args) {
  const options = { cwd: project, encoding: "utf8", timeout: 50_000 };
  return spawnSync(process.execPath, args, { ...options, env: { ...process.env, EFF_VM_DEBUG: "", ...env } });
}

function outputWith(...args) {
  const { status, stdout, stderr } = nodeWith(...args);
  expect(status, stdout + stderr).to.equal(0);
  return stdout.trim();
}

describe("a debugger", function () {
  this.timeout(60_000);
  const files = [
    ["main.mjs", IMPORT, ""],
    ["main.cjs", REQUIRE, ""],
    ["main.mts", IMPORT, ": any"],
    ["main.cts", IMPORT, ": any"],
  ];
  for (const [file, head, type] of files) {
    describe(`in ${file}, shows`, () => {
      let sections;
      before(() => {
        const project = createProject({ [file]: programOf(Object.entries(CASES), head, type) });
        const output = outputWith({}, project, "--inspect=127.0.0.1:0", ...PROBE, ...REGISTER, file);
        const parts = output.split(/^# /m).map(linesOf);
        sections = new Map(parts.map(([title, ...stops]) => [title, stops]));
      });
      for (const [title, [, stops]] of Object.entries(CASES))
        it(title, () => expect(sections.get(title)).to.deep.equal(linesOf(stops)));
    });
  }
});

describe("code for a debugger is emitted", function () {
  this.timeout(60_000);
  // Only there does a step have the name that the user gave it.
  const main = `${IMPORT}
    const named = gen(function* () { console.log(new Error().stack.includes("at named (")); });
    Error.prepareStackTrace = (_, [frame]) => \`at \${frame.getFunctionName()} (\`;
    run(named);`;
  const projectWith = (settings) =>
    createProject({
      "main.js": main,
      "package.json": JSON.stringify({ type: "module", "eff-vm": settings }),
    });
  const isOn = (env, project, ...flags) => outputWith(env, project, ...flags, ...REGISTER, "main.js");
  const INSPECT = "--inspect=127.0.0.1:0";

  it("while the inspector is on, and the cache keeps the two apart", () => {
    const project = projectWith({});
    expect(isOn({}, project)).to.equal("false");
    expect(isOn({}, project, INSPECT)).to.equal("true");
    expect(isOn({ NODE_OPTIONS: INSPECT }, project)).to.equal("true");
    expect(isOn({ OPEN_INSPECTOR: "1" }, project, ...PROBE)).to.equal("true");
    expect(isOn({}, project, "--inspect-port=0")).to.equal("false");
  });

  it("by eff-vm run, which hands the inspector to the program", () => {
    const project = projectWith({});
    const run = [join(ROOT, "dist/cli.js"), "run", "main.js"];
    expect(outputWith({}, project, ...run)).to.equal("false");
    expect(outputWith({}, project, INSPECT, ...run)).to.equal("true");
    expect(outputWith({ NODE_OPTIONS: INSPECT }, project, ...run)).to.equal("true");
  });

  it("as package.json says, unless EFF_VM_DEBUG says otherwise", () => {
    const [on, off] = [true, false].map((debug) => projectWith({ debug }));
    expect(isOn({}, on)).to.equal("true");
    expect(isOn({}, off, INSPECT)).to.equal("false");
    expect(isOn({ EFF_VM_DEBUG: "1" }, off)).to.equal("true");
    expect(isOn({ EFF_VM_DEBUG: "0" }, on, INSPECT)).to.equal("false");
  });

  it("as a plugin's option says, whatever package.json does", async () => {
    for (const debug of [true, false]) {
      const project = projectWith({ debug: !debug });
      const plugins = [effVm.esbuild({ debug })];
      await build({ absWorkingDir: project, entryPoints: ["main.js"], outfile: "out.js", plugins });
      expect(outputWith({}, project, "out.js")).to.equal(`${debug}`);
    }
  });

  it("by no setting but true or false", () => {
    const { stderr } = nodeWith({}, projectWith({ debug: "yes" }), ...REGISTER, "main.js");
    expect(stderr).to.contain('"debug" under "eff-vm" must be true or false');
  });
});
