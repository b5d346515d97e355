import { dice } from "./dice.js";

/** Few, so that they often shadow one another. */
export const LEXICAL_NAMES = ["a", "b", "C", "d"];
export const VAR_NAMES = ["u", "v"];

/**
 * A place in a program that is being written. Variables hold only primitives, so that no function's text and no
 * error's message, which differ once compiled, can reach a result.
 */
export function startContext(seed, keepsReplayPromise, isTyped) {
  let count = 0;
  return {
    ...dice(seed),
    keepsReplayPromise,
    /** Whether it is TypeScript with JSX. */
    isTyped,
    /** Whether a closure changes every variable, so that each needs a box. */
    boxesAll: seed % 3 === 0,
    unique: (base) => `${base}${++count}`,
    /** For each numbered `ask` and `log`, the constructs around it. */
    probes: [],
    constructs: [],
    depth: 0,
    canYield: true,
    variables: [],
    /** Expressions that call the closures in scope. A closure sees only older ones, so all calls end. */
    calls: [],
    jumps: [],
  };
}

export const probe = (c) => c.probes.push(c.constructs) - 1;

/** Writes one of `table`'s constructs. One that does not fit here gives nothing. */
export function oneOf(c, table) {
  for (;;) {
    const name = c.pick(Object.keys(table));
    const text = table[name]({ ...c, depth: c.depth - 1, constructs: [...c.constructs, name] });
    if (text) return text;
  }
}

export function declaring(c, variables) {
  const visible = c.variables.filter(({ name }) => !variables.some((variable) => variable.name === name));
  return { ...c, variables: [...visible, ...variables] };
}

export function someVariables(c, count, kind) {
  const names = new Set(Array.from({ length: count }, () => c.pick(LEXICAL_NAMES)));
  return [...names].map((name) => ({ name, kind: kind ?? c.pick(["let", "let", "const"]), isSet: false }));
}

export function markSet(variables) {
  for (const variable of variables) variable.isSet = true;
}

/** Now and then it is one in its dead zone. */
export function readable(c) {
  return c.pick(c.variables.filter(({ isSet, isHidden }) => !isHidden && (isSet || c.chance(0.03))));
}

/** Now and then it is a constant. */
export function writable(c) {
  const fits = ({ kind, isSet, isHidden }) =>
    !isHidden && kind !== "counter" && ((isSet && kind !== "const") || c.chance(0.02));
  return c.pick(c.variables.filter(fits));
}

/** `text`, if the program is TypeScript, and then not always. */
export const typed = (c, text) => (c.isTyped && c.chance(0.3) ? text : "");

/** An expression or a target, now and then in a wrapper that only TypeScript sees. */
export function asserted(c, text) {
  return typed(c, c.pick([`(${text} as any)`, `(${text} satisfies unknown)`, `${text}!`])) || text;
}

export const inClosure = (c) => ({ ...c, canYield: false, jumps: [] });

export const times = (count, make) => Array.from({ length: count }, make);
