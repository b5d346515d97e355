import {
  asserted,
  typed,
  declaring,
  inClosure,
  oneOf,
  probe,
  readable,
  someVariables,
  times,
  writable,
} from "./context.js";
import { body, block } from "./statements.js";

export const expression = (c) => asserted(c, plainExpression(c));

function plainExpression(c) {
  if (c.depth > 0 && c.chance(0.7)) return `(${oneOf(c, EXPRESSIONS)})`;
  if (c.canYield && c.chance(0.45)) return `(yield* ask${typed(c, "<T>")}(${probe(c)}, ${atom(c)}))`;
  return c.chance(0.4) ? `log(${probe(c)}, ${atom(c)})` : atom(c);
}
const x = expression;

function atom(c) {
  const variable = c.chance(0.75) && readable(c);
  if (!variable) return c.pick(["0", "1", "2", "3", "undefined", '"p"']);
  return variable.kind === "error" ? `digest(${variable.name})` : variable.name;
}

const list = (c) => times(1 + c.below(3), () => (c.chance(0.2) ? `...${iterable(c)}` : x(c))).join(", ");
const key = (c) => (c.chance(0.5) ? `key(${x(c)})` : x(c));
const member = (c) => `spy(${x(c)})${c.chance(0.5) ? ".p" : `[${key(c)}]`}`;

export function iterable(c) {
  const items = times(c.below(4), () => x({ ...c, depth: c.depth - 1 })).join(", ");
  return c.chance(0.3) ? `[${items}]` : `items(${c.below(10)}, [${items}])`;
}

export function target(c) {
  const variable = c.chance(0.7) && writable(c);
  return asserted(c, variable && variable.kind !== "error" ? variable.name : member(c));
}

/** A pattern with one place for each of `targets`, and a writer of a value that fits it. */
export function pattern(c, targets) {
  const inner = { ...c, depth: c.depth - 1 };
  const places = targets.map((place) => {
    if (c.chance(0.15)) return `{ length: ${place} = ${x(inner)} } = "pq"`;
    return c.chance(0.6) ? `${place} = ${x(inner)}` : place;
  });
  // What a rest element collects is no primitive, so it goes to a spy or is taken apart.
  const canAssign = targets.some((place) => place.startsWith("spy"));
  if (c.chance(0.5)) {
    const rest = c.chance(0.3) ? [canAssign ? `...${member(inner)}` : "...[]"] : [];
    const elements = places.flatMap((place) => (c.chance(0.2) ? ["", place] : [place]));
    return { text: `[${[...elements, ...rest].join(", ")}]`, value: iterable };
  }
  const properties = places.map(
    (place) => `${c.pick(["p", "q", "none", null]) ?? `[${key(inner)}]`}: ${place}`,
  );
  // The shorthand, with its default.
  if (c.chance(0.3) && /^\w( =|$)/.test(places[0])) properties[0] = places[0];
  else if (c.chance(0.2)) properties[0] = `none: [${places[0]}] = ${iterable(inner)}`;
  const rest = canAssign && c.chance(0.5) ? [`...${member(inner)}`] : [];
  return { text: `{ ${[...properties, ...rest].join(", ")} }`, value: (at) => `spy(${x(at)})` };
}

export function closure(c) {
  const inner = inClosure(c);
  if (c.chance(0.3))
    return `${typed(c, "<T,>")}()${typed(c, ": any")} => ${block({ ...inner, depth: Math.min(c.depth, 1) }, () => `return ${x(inner)};`)}`;
  const variable = writable(c);
  if (variable && variable.kind !== "error" && c.chance(0.4)) return `() => ${variable.name} += ${x(inner)}`;
  return `() => ${x(inner)}`;
}

function property(c) {
  return c.pick([
    () => `p: ${x(c)}`,
    () => `[${key(c)}]: ${x(c)}`,
    () => `...spy(${x(c)})`,
    () => `[${key(c)}]: ${closure(c)}`,
    () => `[${key(c)}]: class {}`,
    () => `get [${key(c)}]() { return ${x(inFunction(c))}; }`,
    () => c.pick(c.variables.filter(({ isSet, isHidden }) => isSet && !isHidden))?.name ?? "q: 1",
  ])();
}

export const inFunction = (c) => ({ ...inClosure(c), hasThis: false });

export function classTail(c) {
  const inner = inFunction(c);
  const heritage = c.chance(0.5) ? `extends base(${x(c)})` : "";
  return `${heritage} { static [${key(c)}] = ${x(inner)}; #a = ${x(inner)}; [${key(c)}]() {} m() { return this.#a + ${x(inner)}; } }`;
}

/** On a replay a nested body runs again without its parent, so it may use nothing of the parent's that changes. */
function nested(c) {
  if (!c.keepsReplayPromise) return c;
  const variables = c.variables.map((v) => (v.kind === "const" && v.isSet ? v : { ...v, isHidden: true }));
  return { ...c, variables, calls: [] };
}

export function parametersAndBody(c) {
  const variables = someVariables(c, c.below(5), "let");
  const inner = { ...declaring(c, variables), hasThis: c.chance(0.3) };
  const parameters = variables.map((variable) => {
    const fallback = () =>
      x({
        ...inClosure(inner),
        depth: 1,
        hasThis: false,
        variables: inner.variables.filter(({ kind }) => kind !== "var"),
      });
    const text = c.pick([
      () => variable.name,
      () => `${variable.name}${typed(c, ": number")}`,
      () => `{ ${variable.name} = ${fallback()} } = {}`,
      () => `{ none: [${variable.name} = ${fallback()}] = [] }${typed(c, ": any")} = {}`,
      () => `${variable.name} = ${fallback()}`,
      () => `{ none: ${variable.name} = ${fallback()} } = {}`,
    ])();
    variable.isSet = true;
    return text;
  });
  const all = [typed(c, "this: unknown"), ...parameters].filter(Boolean);
  return `${typed(c, "<T,>")}(${all.join(", ")})${typed(c, ": Gen<T>")} ${body(inner, variables)}`;
}

function element(c) {
  const variable = readable(c);
  const isComponent = variable && variable.kind !== "error" && /^[A-Z]/.test(variable.name);
  const tag = isComponent
    ? variable.name
    : variable && c.chance(0.3)
      ? `${variable.name}.length`
      : c.pick(["a", "p", ""]);
  const attribute = () =>
    c.pick([() => `a={${x(c)}}`, () => `{...spy(${x(c)})}`, () => 'b="&amp;"', () => `c={() => 1}`])();
  const child = () =>
    c.pick([
      () => `{${x(c)}}`,
      () => " text ",
      () => "{/* nothing */}",
      () => (c.depth > 0 ? element({ ...c, depth: c.depth - 1 }) : ""),
    ])();
  return `<${tag} ${tag && times(c.below(3), attribute).join(" ")}>${times(c.below(3), child).join("")}</${tag}>`;
}

export const EXPRESSIONS = {
  "yield*": (c) => c.canYield && `yield* ask(${probe(c)}, ${x(c)})`,
  operands: (c) => `${x(c)} ${c.pick(["+", "-", "*", "<", "===", "&"])} ${x(c)}`,
  conversion: (c) => `key(${x(c)}) + ${x(c)}`,
  in: (c) => `${key(c)} in spy(${x(c)})`,
  unary: (c) => `${c.pick(["!", "-", "typeof ", "void "])}${x(c)}`,
  delete: (c) =>
    `delete ${c.pick([member, (at) => `maybe(${x(at)})?.[${key(at)}]`, (at) => `(${x(at)} || ${x(at)})`])(c)}`,
  "short circuit": (c) => `${x(c)} ${c.pick(["&&", "||", "??"])} ${x(c)}`,
  conditional: (c) => `${x(c)} ? ${x(c)} : ${x(c)}`,
  sequence: (c) => `${x(c)}, ${x(c)}`,
  assignment: (c) => `${target(c)} = ${x(c)}`,
  "compound assignment": (c) => `${target(c)} ${c.pick(["+=", "-=", "|="])} ${x(c)}`,
  "logical assignment": (c) => `${target(c)} ${c.pick(["&&=", "||=", "??="])} ${x(c)}`,
  update: (c) => (c.chance(0.5) ? `${target(c)}++` : `--${target(c)}`),
  "destructuring assignment": (c) => {
    const { text, value } = pattern(
      c,
      times(1 + c.below(2), () => target(c)),
    );
    return `typeof (${text} = ${value(c)})`;
  },
  member,
  call: (c) => `digest(${list(c)})`,
  "method call": (c) => `spy(${x(c)})${c.pick([".m", `[(${x(c)}, "m")]`])}(${list(c)})`,
  new: (c) => `new (base(${x(c)}))(${list(c)}).sum`,
  "optional chain": (c) =>
    c.pick([
      () => `maybe(${x(c)})?.[${key(c)}]`,
      () => `maybe(${x(c)})?.self.m(${list(c)})`,
      () => `spy(${x(c)}).${c.pick(["m", "none"])}?.(${list(c)})`,
      () => `(maybe(${x(c)})?.m)?.(${list(c)})`,
      () => `(spy(${x(c)})?.m)(${list(c)})`,
      () => `maybe(${x(c)})?.[(${x(c)}, "self")].none?.[${x(c)}].p`,
    ])(),
  template: (c) => `\`<\${${key(c)}}|\${${key(c)}}>\``,
  "tagged template": (c) => `${c.pick(["digest", `spy(${x(c)}).m`])}\`<\${${x(c)}}|\${${x(c)}}>\``,
  array: (c) => `digest([${list(c)}, , ${list(c)}])`,
  object: (c) => `digest({ ${times(1 + c.below(3), () => property(c)).join(", ")} })`,
  "class expression": (c) => `new (class ${classTail(c)})().m()`,
  "closure call": (c) => c.calls.length > 0 && `${c.pick(c.calls)}(${x(c)})`,
  "closure called after a yield*": (c) => `callFirst(${closure(c)}, ${x(c)})`,
  "kept closures": (c) => c.canYield && `digest(${x(c)}, kept.map((f) => f()))`,
  this: (c) => c.hasThis && `digest(this, ${x(c)})`,
  arguments: (c) => c.hasThis && `arguments[${x(c)} & 1]`,
  "nested gen": (c) => c.canYield && `yield* stoppable(gen(function* () ${body(nested(c), [])}))`,
  "nested fn": (c) =>
    c.canYield && `yield* fn(function* ${parametersAndBody(nested(c))}).call(7, ${list(c)})`,
  "inferred name": (c) => {
    const variable = writable(c);
    const definition = c.pick(["() => {}", "function () {}", "class {}", `class extends base(${x(c)}) {}`]);
    // What strips the types renames variables, and so functions.
    if (!variable || variable.kind === "error" || c.isTyped) return false;
    const { name } = variable;
    const assigned = c.pick([
      `${name} = ${definition}`,
      `(${name}) = ${definition}`,
      `${name} = null, ${name} ??= ${definition}`,
      `[${name} = ${definition}] = []`,
      `{ ${name} = ${definition} } = {}`,
    ]);
    return `(${assigned}), ${name} = ${name}.name`;
  },
  JSX: (c) => c.isTyped && `digest(${element(c)})`,
  abort: (c) => c.canYield && c.chance(0.3) && `yield* stop(${x(c)})`,
};
