import {
  declaring,
  inClosure,
  markSet,
  oneOf,
  probe,
  someVariables,
  times,
  typed,
  VAR_NAMES,
} from "./context.js";
import { classTail, closure, expression, inFunction, iterable, pattern, target } from "./expressions.js";

const x = (c) => expression({ ...c, depth: Math.min(c.depth, c.below(3)) });

function statement(c) {
  return c.depth > 0 ? oneOf(c, STATEMENTS) : oneOf({ ...c, depth: 2 }, SIMPLE_STATEMENTS);
}

function declaration(c, variable) {
  const { name, kind } = variable;
  let text = `${kind} ${name}${typed(c, ": T")} = ${x(c)};`;
  if (kind === "let" && c.chance(0.15)) text = `let ${name}${typed(c, "!: T")};`;
  else if (c.chance(0.25)) {
    const { text: left, value } = pattern({ ...c, depth: 1 }, [name]);
    text = `${kind} ${left} = ${value({ ...c, depth: 1 })};`;
  }
  variable.isSet = true;
  return text;
}

/** Closures that are never called, but put the variables in boxes. */
const boxing = (c, variables) => (c.boxesAll ? variables.map(({ name }) => `void (() => ${name}++);`) : []);

/** What only TypeScript has, and what it has more of. Each gives a declaration and an expression that calls it. */
const TYPED_DECLARATIONS = {
  enum: (c, name) => [
    c.pick([
      `const enum ${name} { a = 1, b = a + 1 }`,
      `enum ${name} { a = log(${probe(c)}, 2), b = a + 1 }`,
    ]),
    `((n) => ${name}.b + n)`,
  ],
  "decorated class": (c, name) => [
    `@decorate(${x(c)}) class ${name} extends base(${x(c)}) { @decorate(${x(c)}) [${x(c)}]() {} m() { return ${name}.name; } }`,
    `new ${name}().m`,
  ],
  "class with types": (c, name) => [
    `type ${name}T = typeof a; interface ${name}I {} abstract class ${name}<T> implements ${name}I { abstract n: T; declare b: T;
       constructor(private a: T) {} static m(): T; static m(d?: T) { return ${x(inFunction(c))}; } }`,
    `${name}.m`,
  ],
};

/** The statements of one scope, which may not declare the names in `taken`. */
function scope(outer, ending, taken = []) {
  const variables = someVariables(outer, outer.below(3)).filter(
    (v) => !taken.some(({ name }) => name === v.name),
  );
  let c = declaring(outer, variables);
  const hoisted = [];
  if (c.chance(0.25)) {
    const name = c.unique("hoisted");
    const inner = { ...inFunction(c), constructs: [...c.constructs, "hoisted function"] };
    hoisted.push(`function ${name}() { return ${x(inner)}; }`);
    c = { ...c, calls: [...c.calls, name] };
  }
  const lines = [];
  const waiting = [...variables];
  for (let left = 1 + c.below(3); left > 0 || waiting.length > 0;) {
    if (waiting.length > 0 && c.chance(0.7)) lines.push(declaration(c, waiting.pop()));
    else if (c.isTyped && c.chance(0.1)) {
      const [kind, name] = [c.pick(Object.keys(TYPED_DECLARATIONS)), c.unique("Local")];
      const [text, call] = TYPED_DECLARATIONS[kind](
        { ...c, depth: 1, constructs: [...c.constructs, kind] },
        name,
      );
      lines.push(text);
      c = { ...c, calls: [...c.calls, call] };
    } else if (c.chance(0.2)) {
      const name = c.unique("local");
      const isClass = c.chance(0.3);
      const inner = {
        ...c,
        depth: 1,
        constructs: [...c.constructs, isClass ? "class declaration" : "closure"],
      };
      lines.push(isClass ? `class ${name} ${classTail(inner)}` : `const ${name} = ${closure(inner)};`);
      c = { ...c, calls: [...c.calls, isClass ? `new ${name}().m` : name] };
    } else if (left-- > 0) lines.push(statement(c));
  }
  lines.splice(c.below(lines.length + 1), 0, ...hoisted);
  return [
    ...boxing(
      c,
      [...variables, ...taken].filter(({ kind }) => kind === "let"),
    ),
    ...lines,
    ending?.(c) ?? "",
  ];
}

export const block = (c, ending, taken) => `{\n${scope(c, ending, taken).join("\n")}\n}`;

export function body(outer, parameters) {
  const vars = VAR_NAMES.map((name) => ({ name, kind: "var", isSet: true }));
  const c = { ...declaring(outer, vars), canYield: true, jumps: [], hasThis: outer.hasThis };
  const ending = (end) => {
    const seen = end.variables.filter(({ isSet, isHidden }) => isSet && !isHidden && end.chance(0.5));
    const result = `digest(${[...seen.map(({ name }) => name), "kept.map((f) => f())"].join(", ")})`;
    return `var ${VAR_NAMES.join(", ")};\nreturn ${end.chance(0.5) ? `yield* ask(${probe(end)}, ${result})` : result};`;
  };
  return `{\nlet kept = [];\n${scope(c, ending, parameters).join("\n")}\n}`;
}

function loop(c, write) {
  const label = c.chance(0.5) ? c.unique("loop") : null;
  const jumps = [...c.jumps, "break", "continue", ...(label ? [`break ${label}`, `continue ${label}`] : [])];
  const loopBody = (inner) => (c.chance(0.8) ? block : statement)({ ...inner, jumps });
  return write(label ? `${label}: ` : "", loopBody);
}

function counted(c, write) {
  const name = c.unique("i");
  const inner = declaring(c, [{ name, kind: "counter", isSet: true }]);
  return loop(c, (label, loopBody) => write(inner, name, label, loopBody));
}

function forEach(c, word, source) {
  return loop(c, (label, loopBody) => {
    if (c.chance(0.2)) return `${label}for (${target(c)} ${word} ${source(c)}) ${loopBody(c)}`;
    const variables = someVariables(c, 1);
    const inner = declaring(c, variables);
    const [{ kind, name }] = variables;
    const parts = word === "of" && c.chance(0.3) && pattern({ ...inner, depth: 1 }, [name]);
    const values = parts ? `[${times(2, () => parts.value({ ...inner, depth: 0 }))}]` : source(inner);
    markSet(variables);
    return `${label}for (${kind} ${parts ? parts.text : name} ${word} ${values}) ${loopBody(inner)}`;
  });
}

function catchClause(c) {
  if (c.canYield && c.chance(0.2)) {
    const name = c.pick(VAR_NAMES);
    const redeclared = c.pick([
      `var ${name} = 1;`,
      `var [${name}] = [2];`,
      `for (var ${name} in { p: 1 });`,
      `{ var ${name} = 3, w; }`,
    ]);
    return `catch (${name}) { ${redeclared} ${block(c)} }`;
  }
  if (c.chance(0.2)) return `catch ${block(c)}`;
  const isPattern = c.chance(0.3);
  const variables = someVariables(c, 1, isPattern ? "let" : "error");
  const inner = declaring(c, variables);
  const [{ name }] = variables;
  const pattern = () => c.pick([`{ thrown: ${name} = ${x(inner)} }`, `{ ${name} = ${x(inner)} }`]);
  const parameter = `${isPattern ? pattern() : name}${typed(c, ": any")}`;
  markSet(variables);
  return `catch (${parameter}) ${block(inner, undefined, variables)}`;
}

function switchStatement(c) {
  const discriminant = `${x(c)} & 3`;
  const inner = { ...c, jumps: [...c.jumps, "break"] };
  const variables = someVariables(c, c.below(2), "let");
  const shared = declaring(inner, variables);
  const isConstant = c.chance(0.5);
  const defaultAt = c.below(4);
  const cases = times(3, (_, index) => {
    const head = index === defaultAt ? "default" : `case ${isConstant ? index : x(shared)}`;
    const declared = index === 0 ? variables.map((variable) => declaration(shared, variable)) : [];
    const text = `${head}: ${declared.join(" ")} ${statement(shared)} ${c.chance(0.4) ? "break;" : ""}`;
    for (const variable of variables) variable.isSet = c.chance(0.3);
    return text;
  });
  return `switch (${discriminant}) {\n${cases.join("\n")}\n}`;
}

const SIMPLE_STATEMENTS = {
  expression: (c) => `${expression({ ...c, depth: 2 })};`,
  var: (c) => c.canYield && `var ${c.pick(VAR_NAMES)} = ${x(c)};`,
  "closure that outlives its block": (c) =>
    c.canYield && `kept = [...kept, ${closure({ ...inClosure(c), depth: 1 })}];`,
  jump: (c) => c.jumps.length > 0 && `if (${x(c)}) ${c.pick(c.jumps)}; else;`,
  return: (c) => c.chance(0.4) && `if (${x(c)}) return ${x(c)}; else;`,
  throw: (c) => c.chance(0.3) && `if (${x(c)}) throw { thrown: ${x(c)} }; else;`,
};

export const DECLARATIONS = Object.keys(TYPED_DECLARATIONS);

export const STATEMENTS = {
  ...SIMPLE_STATEMENTS,
  block: (c) => block(c),
  if: (c) => `if (${x(c)}) ${block(c)}${c.chance(0.5) ? ` else ${statement(c)}` : ""}`,
  label: (c) => {
    const label = c.unique("label");
    return `${label}: ${c.pick([block, statement])({ ...c, jumps: [...c.jumps, `break ${label}`] })}`;
  },
  for: (c) =>
    counted(c, (outer, i, label, loopBody) => {
      const variables = someVariables(c, c.below(2), "let");
      const inner = declaring(outer, variables);
      const more = variables.map(({ name }) => `, ${name} = (${x(inner)})`).join("");
      markSet(variables);
      const keep = () => (c.canYield && c.chance(0.1) ? `kept = [...kept, () => ${i}], ` : "");
      const also = () => (c.chance(0.3) ? `${x(inner)}, ` : keep());
      const first = `(${keep()}0)`;
      return `${label}for (let ${i} = ${first}${more}; ${also()}${i} < 2; ${also()}${i}++) ${loopBody(inner)}`;
    }),
  while: (c) =>
    counted(
      c,
      (inner, i, label, loopBody) =>
        `{ let ${i} = 0; ${label}while (${x(inner)}, ${i}++ < 2) ${loopBody(inner)} }`,
    ),
  "do…while": (c) =>
    counted(
      c,
      (inner, i, label, loopBody) =>
        `{ let ${i} = 0; ${label}do ${loopBody(inner)} while (${i}++ < 2 && ${x(inner)}); }`,
    ),
  "for…of": (c) => forEach(c, "of", (at) => iterable({ ...at, depth: 1 })),
  "for…in": (c) => forEach(c, "in", (at) => `{ p: ${x(at)}, q: 1 }`),
  using: (c) => {
    const resource = () => `${c.unique("held")} = resource(${x(c)})`;
    return (
      c.isTyped &&
      c.pick([
        () => `{ using ${times(1 + c.below(2), resource)}; ${block(c)} }`,
        () =>
          loop(
            c,
            (label, loopBody) =>
              `${label}for (using ${c.unique("held")} of [resource(${x(c)}), resource(1)]) ${loopBody(c)}`,
          ),
      ])()
    );
  },
  switch: switchStatement,
  "try…catch": (c) => `try ${block(c)} ${catchClause(c)}`,
  "try…finally": (c) => `try ${block(c)} finally ${block(c)}`,
  "try…catch…finally": (c) => `try ${block(c)} ${catchClause(c)} finally ${block(c)}`,
};
