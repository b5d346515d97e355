/*
 * The compiler sees one file, so what a class or an imported function makes is read from its text, for the warning in
 * sharing.ts. An object that it was only given, or that it keeps between calls, does not count.
 */
import { codeOf, sourceOf } from "../support/class-text.js";
import { classOf } from "../support/object-kinds.js";

const NEW = /* @__PURE__ */ (() =>
  String.raw`(?:\[|\{|new\s|Array(?:\.from|\.of)?\(|Object\.(?:create|fromEntries)\(|structuredClone\(|Buffer\.alloc\()`)();
const GAP = /* @__PURE__ */ (() => String.raw`\s*(?:""\s*)?`)();

interface Reading {
  /** The fields and variables that are given something new, and nothing else. */
  readonly names: ReadonlySet<string>;
  readonly returnsNew: boolean;
  /** The variables that it declares with `let` or `var`. */
  readonly variables: ReadonlySet<string>;
}

const readings = /* @__PURE__ */ new WeakMap<object, Reading>();

export function readingOf(maker: object): Reading {
  let reading = readings.get(maker);
  if (reading === undefined) readings.set(maker, (reading = read(codeOf(maker))));
  return reading;
}

function read(text: string): Reading {
  // The default of a parameter is new only if no argument is given.
  const code = text.replace(/\bconstructor\s*\([^)]*\)|^[^({]*\([^)]*\)/g, "()");
  const [made, given] = [new Set<string>(), new Set<string>()];
  for (const [, name, sign, isNew] of code.matchAll(
    RegExp(String.raw`([\w$]+)\s*(:|=(?![=>]))${GAP}(${NEW})?`, "g"),
  )) {
    if (isNew) made.add(name);
    else if (sign === "=") given.add(name);
  }
  const names = new Set([...made].filter((name) => !given.has(name)));
  const result = RegExp(
    String.raw`(?:\breturn\b|^[\w$()\s]*=>(?!\s*\{))[\s(]*${GAP}(?:(${NEW})|([\w$]+)\s*[;}\n])?`,
    "g",
  );
  const results = [...code.matchAll(result)];
  return {
    names,
    variables: variablesIn(code),
    returnsNew: results.length > 0 && results.every(([, isNew, name]) => isNew || names.has(name)),
  };
}

function variablesIn(code: string): Set<string> {
  return new Set(Array.from(code.matchAll(/\b(?:let|var)\s+([\w$]+)/g), ([, name]) => name));
}

const CHANGE = /(?:\+\+|--)([\w$]+)(?![\w$.[])|(?<![\w$.])([\w$]+)\s*(?:\+\+|--|[-+*/%^]?=(?![=>]))/g;

const changers = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Whether `closure` was written inside `maker`, which has returned it, and assigns to one of its variables. */
export function changesVariableOf(closure: object, maker: object): boolean {
  let changes = changers.get(closure);
  if (changes === undefined) {
    const code = codeOf(closure);
    const [own, { variables }] = [variablesIn(code), readingOf(maker)];
    const changed = Array.from(code.matchAll(CHANGE), ([, after, before]) => after ?? before);
    changes =
      changed.some((name) => variables.has(name) && !own.has(name)) &&
      sourceOf(maker).includes(sourceOf(closure));
    changers.set(closure, changes);
  }
  return changes;
}

/** The fields that the classes of `instance` fill with new objects. */
export function namesMadeFor(instance: object): string[] {
  const names: string[] = [];
  for (let above = Object.getPrototypeOf(instance); above !== null; above = Object.getPrototypeOf(above)) {
    const made = classOf(above);
    if (made !== null) names.push(...readingOf(made).names);
  }
  return names;
}
