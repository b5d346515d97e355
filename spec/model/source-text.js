// Random programs as source text, with clauses of every shape written in place, for the compiler to read.
// They use the globals of compiled.spec.js. A generator's only side effects are `note`s, so the reference can replay it.

const IMPORTS =
  'const { ensure, fn, gen, handle, handleWith, interpret, lazy, mask, pure, tryCatch } = require("eff-vm");' +
  // The compiler takes E0 for an effect of the file's own.
  'const { E1, E2 } = effects, effect = (name) => effects[name], E0 = effect("E0", ["op"]), slot = {};';

const RECURSIVE =
  "const under = fn(function* (n, m) { return n === 0 ? yield* m : mix(n, yield* under(n - 1, m)); });";

/** `random` gives whole numbers below its argument. The program's `f` and `g` come from the library, and `own` and `plain` are its own. */
export function sourceTexts(random) {
  let names = 0;
  const fresh = (base) => `${base}${++names}`;
  const oneOf = (...items) => items[random(items.length)];
  const weighted = (choices) => oneOf(...choices.flatMap(([weight, make]) => Array(weight).fill(make)))();
  const effect = () => oneOf("E0", "E0", "E0", "E1", "E1", "E2");
  const value = ({ x }) => oneOf(x, `mix(${x}, ${random(9)})`, `note(${++names}, ${x})`);
  const test = (scope) => `${value(scope)} % ${oneOf(2, 3)} === 0`;

  /** A scope has the latest value `x`, and perhaps an `h`, a `k`, a carried `m` and the clause's `own` effect. */
  function expression(depth, scope) {
    const { h, k, m, own } = scope;
    const inner = (changes) => expression(depth - 1, { ...scope, ...changes });
    const given = (make) => make(fresh("x"));
    const leaves = [
      [4, () => `pure(${value(scope)})`],
      [1, () => `lazy(() => pure(${value(scope)}))`],
      [own ? 2 : 12, () => `${effect()}.op(${value(scope)})`],
      [own ? 5 : 0, () => `${own}.op(${value(scope)})`],
      [scope.callees ? 2 : 0, () => `${oneOf("f", "g", "own")}(${value(scope)})`],
      [h ? 4 : 0, () => `${h}.get()`],
      [h ? 4 : 0, () => `${h}.set(${value(scope)})`],
      [h ? 1 : 0, () => `${h}.abort(${value(scope)})`],
      [h && m ? 3 : 0, () => `${h}.locally(${m} ?? pure(0))`],
      [h ? 2 : 0, () => `keep(${h}).get()`],
      [k ? 20 : 0, () => `${k}(${value(scope)})`],
      [k ? 2 : 0, () => oneOf(`${k}.discard()`, `${k}.throw(new RangeError())`)],
    ];
    if (depth <= 0) return weighted(leaves);
    return weighted([
      ...leaves,
      [4, () => `(${test(scope)} ? ${inner()} : ${inner()})`],
      [5, () => given((x) => `${expression(random(depth), scope)}.flatMap((${x}) => ${inner({ x })})`)],
      [h ? 5 : 0, () => given((x) => `${h}.get().flatMap((${x}) => ${block(depth - 1, { ...scope, x })})`)],
      [2, () => given((x) => `${inner()}.map((${x}) => ${value({ x })})`)],
      [own ? 2 : 14, () => `gen(function* () { ${statements(depth - 1, scope)} })`],
      [4, () => handler(depth - 1, scope, effect(), inner())],
      [2, () => `${effect()}.op(${value(scope)}, ${inner()})`],
      [1, () => `mask(${effect()}, ${inner()})`],
      [2, () => `ensure(${inner()}, ${inner()})`],
      [1, () => `tryCatch(${inner()}, () => ${inner()})`],
      [3, () => `deep(${oneOf(random(400), 310 + random(70), 450)}, ${inner()})`],
      [scope.callees ? 2 : 0, () => `under(${random(6)}, ${inner()})`],
      [2, () => `lazy(() => keep()?.get() ?? pure(0))`],
      [
        h ? 30 : 0,
        () => `${h}.${oneOf("control", "control", "control", "control0")}(${controlBody(depth - 1, scope)})`,
      ],
      [h ? 2 : 0, () => `${h}.locally(fueled(${inner({ h: null })}))`],
      [h ? 1 : 0, () => `${h}.liftH(fueled(${inner()}))`],
      [k ? 4 : 0, () => `${k}.continueWith(${inner({ k: null })})`],
      [k ? 6 : 0, () => handler(depth - 1, scope, effect(), `${k}(${value(scope)})`)],
    ]);
  }

  function controlBody(depth, outer) {
    const scope = { ...outer, k: fresh("k"), h: random(4) === 0 ? outer.h : null };
    const generator = (body) => `fn(function* (${scope.k}) { if (!(yield* hasFuel)) return 0; ${body} })`;
    const x = fresh("x");
    const resume = (from) => `yield* ${scope.k}(${value(from)})`;
    return weighted([
      [2, () => `(${scope.k}) => (spend() ? ${expression(depth, scope)} : pure(0))`],
      [2, () => generator(statements(depth, scope))],
      // It only resumes, so it is given a slice.
      [
        2,
        () =>
          generator(
            `const ${x} = ${resume(scope)}; if (${test({ x })}) return ${resume({ x })}; ${statements(depth, { ...scope, x, k: null })}`,
          ),
      ],
    ]);
  }

  /** A body that cannot resume twice. Deep in the stack it runs before its capture. */
  function onceBody(depth, outer) {
    const [k, x, y] = [fresh("k"), fresh("x"), fresh("x")];
    const scope = { ...outer, h: null };
    const resume = `${k}(${value(scope)})`;
    const other = (changes) => expression(random(depth + 1), { ...scope, ...changes });
    const before = () =>
      oneOf(
        "",
        "",
        `if (${test(scope)}) return ${value(scope)};`,
        `if (${test(scope)}) throw new RangeError();`,
        `if (${test(scope)}) return yield* ${other()};`,
        `note(0, yield* ${other()});`,
      );
    const after = () => `const ${x} = yield* ${resume}; return mix(${x}, yield* ${other({ x })});`;
    const generator = (body) => `fn(function* (${k}) { ${before()} ${body} })`;
    return weighted([
      [1, () => `(${k}) => ${resume}`],
      [1, () => `(${k}) => ${resume}.map((${x}) => ${value({ x })})`],
      [2, () => `(${k}) => ${resume}.flatMap((${x}) => ${other({ x })}).map((${y}) => ${value({ x: y })})`],
      [1, () => generator(`return yield* ${resume};`)],
      [4, () => generator(after())],
    ]);
  }

  function statements(depth, scope) {
    const [x, i, callee] = [fresh("x"), fresh("i"), fresh("callee")];
    const run = () => `yield* ${expression(random(depth + 1), { ...scope, x })}`;
    const other = () => oneOf(`${effect()}.op`, "pure", scope.callees ? "f" : "pure");
    // The callee of its second site changes once the loop is well under way.
    const tightLoop = () =>
      `for (let ${i} = 0; ${i} < 5; ${i}++) { ${x} = mix(${x}, yield* ${effect()}.op(${i})); ` +
      `slot.op = ${i} === ${2 + random(3)} ? ${other()} : ${effect()}.op; ${x} = mix(${x}, yield* slot.op(${i})); ` +
      `if (${test({ x })}) ${oneOf("break", "continue", "continue")}; ${x}++; }`;
    const statement = () =>
      weighted([
        [5, () => `${x} = mix(${x}, ${run()});`],
        [1, () => `if (${test({ x })}) return ${run()};`],
        [3, () => `for (let ${i} = 0; ${i} < 3; ${i}++) ${x} = mix(${x}, yield* ${effect()}.op(${i}));`],
        [
          1,
          () =>
            `for (const ${callee} of [${other()}, ${other()}, ${other()}]) ${x} = mix(${x}, yield* ${callee}(${x}));`,
        ],
        [2, () => tightLoop()],
        [1, () => `${x} = yield* ${effect()}.op(yield* ${other()}(${x}));`],
        [scope.callees ? 1 : 0, () => `${x} = yield* ${oneOf("own", "plain")}(yield* ${other()}(${x}));`],
      ]);
    // A closure that saw `x` change would need a box, whose sharing a replay cannot show.
    const settle = (text) => {
      const copy = fresh("x");
      return `{ const ${copy} = ${x}; ${text.replace(/yield\* .*/, (operand) => operand.replace(new RegExp(`\\b${x}\\b(?! =)`, "g"), copy))} }`;
    };
    const body = Array.from({ length: 1 + random(2) }, statement).map(settle);
    return `let ${x} = ${scope.x}; ${body.join(" ")} ${settle(`return ${oneOf(x, run())};`)}`;
  }

  /** The body of an arrow. */
  function block(depth, scope) {
    const tail = () => expression(depth, scope);
    return weighted([
      [8, tail],
      [3, () => `{ if (${test(scope)}) return ${tail()}; ${value(scope)}; return ${tail()}; }`],
      [1, () => `{ try { return ${tail()}; } catch { return pure(-1); } finally { ${value(scope)}; } }`],
      [1, () => `{ for (const item of noting(${++names})) return ${tail()}; }`],
      [1, () => `{ const made = ${tail()}; ${value(scope)}; return made; }`],
    ]);
  }

  function handler(depth, outer, own, body) {
    const using = oneOf("handleWith", "handleWith", "handle", "interpret", "interpret");
    const scope = {
      ...outer,
      own,
      x: fresh("x"),
      m: fresh("m"),
      k: null,
      h: using === "interpret" ? null : fresh("h"),
    };
    const params = `(${[scope.h, scope.x, scope.m].filter(Boolean).join(", ")})`;
    const arrow = () => `${params} => ${block(depth, scope)}`;
    const exit =
      using !== "interpret" && random(2) === 0
        ? `(value, kept) => pure(note(${++names}, mix(value, kept))), `
        : "";
    const install = (clauses) =>
      `${using}(${own}, ${using === "handleWith" ? "1, " : ""}${body}, ${exit}${clauses})`;
    const answers = () =>
      scope.h ? oneOf(`${scope.h}.get()`, `${scope.h}.set(${value(scope)})`) : `pure(${value(scope)})`;
    return weighted([
      [8, () => install(`{ op: ${arrow()} }`)],
      [
        scope.h ? 6 : 0,
        () => {
          const once = `${scope.h}.control(${onceBody(depth, scope)})`;
          const clause = oneOf(once, `${test(scope)} ? ${expression(depth, scope)} : ${once}`);
          return `deep(${oneOf(0, 325 + random(45))}, ${install(`{ op: ${params} => ${clause} }`)})`;
        },
      ],
      [
        scope.h ? 2 : 0,
        () => {
          const handOut = `${scope.h}.${oneOf("control", "control", "control0")}((k) => pure({ k, sent: [${scope.x}] }))`;
          return `${install(`{ op: ${params} => ${test(scope)} ? ${handOut} : ${expression(depth, scope)} }`)}.flatMap(resumeEach)`;
        },
      ],
      [1, () => install(`{ op${params} { return ${expression(depth, scope)}; } }`)],
      [1, () => install(`{ op: fn(function* ${params} { ${statements(depth, scope)} }) }`)],
      [
        2,
        () =>
          install(
            `{ op: fn(function* ${params} { note(0, yield* ${answers()}); return yield* ${expression(depth, scope)}; }) }`,
          ),
      ],
      [1, () => `(() => { const op = ${arrow()}; return ${install("{ op }")}; })()`],
      [1, () => `(() => { const clauses = { op: ${arrow()} }; return ${install("clauses")}; })()`],
      [
        1,
        () => `((pure) => ${install(`{ op: ${arrow()} }`)})((value) => lazy(() => realPure(mix(value, 5))))`,
      ],
    ]);
  }

  const callee = () => `fn(function* (x) { ${statements(1, { x: "x" })} })`;
  const scope = { x: "1", callees: true };
  const effects = Array.from({ length: 2 + random(4) }, effect);
  const handled = effects.reduce(
    (body, own) => handler(2, scope, own, body),
    `deep(${oneOf(0, 0, 310 + random(70), 450)}, gen(function* () { ${statements(3, scope)} }))`,
  );
  // Most sends should find a handler.
  const outermost = ["E0", "E1", "E2"].slice(0, random(10) === 0 ? 2 : 3);
  const main = outermost.reduce(
    (body, own) => `interpret(${own}, ${body}, { op: (x) => pure(note(0, x)) })`,
    handled,
  );
  const functions = `const own = ${callee()}; function* plain(x) { ${statements(1, { x: "x" })} } ${RECURSIVE}`;
  return {
    library: `"use strict"; ${IMPORTS} return { f: ${callee()}, g: ${callee()} };`,
    program: `"use strict"; ${IMPORTS} ${functions} const main = ${main}; return main;`,
  };
}
