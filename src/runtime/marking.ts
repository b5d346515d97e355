/* Gives generator functions their marks, as they are defined: see Note [Claims] in native/marks.ts. */
import type { Operand } from "../machine/kernel/computation.js";
import { shareRoute } from "../machine/steps.js";
import type { Body } from "../native/bodies.js";
import { addMark, isMarked, Mark, type Copy } from "../native/marks.js";
import { REFUSAL } from "../native/one-shot.js";
import { sourceOf } from "../support/class-text.js";
import { firstTagIn } from "../support/generator-tags.js";

/** A copy stands outside its generator. So it is given the function's own name, or else a way to read from `super`. */
type MakeCopy = (inside: unknown) => Copy;

/** `true` if the copy takes the generator's own arguments. Or else what makes a function that does, if there can be one. */
type Entry = boolean | ((copy: Copy) => Copy);

type Details = [tag: string, makeCopy?: MakeCopy, entry?: Entry] | [tag: null, reasonForRefusal: string];

export function mark(f: Body, ...details: Details): Body {
  markWith(f, f, details);
  return f;
}

/** A `key` of `null` is a computed one. */
export function markMethods(home: object, ...methods: [key: string | null, ...Details][]): object {
  const readSuper = (self: unknown, key: PropertyKey): unknown =>
    Reflect.get(Object.getPrototypeOf(home), key, self);
  for (const [key, ...details] of methods) {
    for (const each of key === null ? Reflect.ownKeys(home) : [key]) {
      const f: Operand = Object.getOwnPropertyDescriptor(home, each)?.value;
      // A later member, a spread or a decorator may have put another function there.
      const isTheOne =
        isGeneratorFunction(f) &&
        (details[0] === null ? key !== null : firstTagIn(sourceOf(f)) === details[0]);
      if (isTheOne) markWith(f, readSuper, details);
    }
  }
  return home;
}

function isGeneratorFunction(f: Operand): boolean {
  return typeof f === "function" && f[Symbol.toStringTag] === "GeneratorFunction" && !!f.prototype;
}

function markWith(f: Body, inside: unknown, details: Details): void {
  if (isMarked(f)) return;
  if (details[0] === null) return addMark(new Mark(refused(f, details[1]), null, null));
  const [tag, makeCopy, entry] = details;
  const copy = makeCopy?.(inside) ?? null;
  addMark(new Mark(f, tag, copy));
  if (copy && entry) shareRoute(entry === true ? copy : entry(copy), f);
}

/** Marks a generator function that could not be compiled with the reason. */
export function refused<F extends object>(body: F, reason: string): F {
  Reflect.defineProperty(body, REFUSAL, { value: reason, configurable: true });
  return body;
}

/** The compiler has had to name the function of `export default function* () {}`. This gives it its own name back. */
export function asDefault(f: Body): Body {
  return Object.defineProperty(f, "name", { value: "default" });
}
