/* Makes a value from what encode.ts gave. It trusts nothing, and calls no code but the codec's. */
import { causedBy, JournalError, show, showPath, type Path } from "./error.js";
import {
  ERROR_CLASSES,
  hasExactly,
  HIDDEN_FIELDS,
  isPromiseLike,
  isRecord,
  MAX_DEPTH,
  objectOf,
} from "./format.js";
import type { Fields, JournalCodec } from "./format.js";

const ODD_NUMBERS: readonly unknown[] = ["NaN", "Infinity", "-Infinity", "-0"];

/** Decodes one value, into objects that nothing else holds. */
export class Decoder {
  private readonly path: Path;
  /** Only completed objects can be referred to, so no entry can make a cycle. */
  private readonly completed: unknown[] = [];
  private depth = 0;

  constructor(
    private readonly codec: JournalCodec | undefined,
    private readonly position: number,
    root: string,
  ) {
    this.path = [root];
  }

  decode(data: unknown): unknown {
    if (data === null || typeof data === "string" || typeof data === "boolean") return data;
    if (Number.isFinite(data)) return data;
    if (Array.isArray(data)) return this.nested(() => this.items(data));
    if (!isRecord(data) || !isPlain(data)) throw this.damage("is not JSON");
    if (!Object.hasOwn(data, "$")) return this.nested(() => this.fields(data));

    const { $: tag, value } = data;
    if (tag === "undefined" && hasExactly(data, ["$"])) return undefined;
    if (!hasExactly(data, ["$", "value"])) throw this.malformed(data);
    if (tag === "number" && ODD_NUMBERS.includes(value)) return Number(value);
    if (tag === "bigint" && typeof value === "string" && /^-?\d+$/.test(value)) return BigInt(value);
    if (tag === "ref" && typeof value === "number" && value in this.completed) return this.completed[value];
    return this.nested(() => this.tagged(data));
  }

  private tagged(data: Fields): unknown {
    const { $: tag, value } = data;
    if (tag === "custom") return this.custom(this.decode(value));
    if (tag === "object" && isRecord(value)) return this.fields(value);
    if (tag === "bare" && isRecord(value)) return Object.setPrototypeOf(this.fields(value), null);
    if (tag === "set" && Array.isArray(value)) return this.whole(new Set(this.items(value)), value);
    if (tag === "map" && Array.isArray(value))
      return this.whole(new Map(Array.from(value, (pair, i) => this.at(i, () => this.pair(pair)))), value);
    if (tag === "date" && value === null) return new Date(NaN);
    if (tag === "date" && typeof value === "string" && new Date(value).toJSON() === value)
      return new Date(value);
    if (tag === "bytes" && typeof value === "string" && value.length % 2 === 0 && !/[^\da-f]/.test(value))
      return new Uint8Array(value.length / 2).map((_, i) => parseInt(value.slice(2 * i, 2 * i + 2), 16));
    if (tag === "error" && isRecord(value) && hasExactly(value, ["class", "hidden", "fields"]))
      return this.error(value);
    throw this.malformed(data);
  }

  private whole<C extends { readonly size: number }>(collection: C, items: readonly unknown[]): C {
    if (collection.size < items.length) throw this.damage("has the same key twice");
    return collection;
  }

  private error(data: Fields): Error {
    const { hidden, fields } = data;
    const errorClass = ERROR_CLASSES.find(({ name }) => name === data.class);
    if (!errorClass || !isRecord(hidden) || !isRecord(fields)) throw this.malformed(data);
    if (Object.keys(hidden).some((key) => !HIDDEN_FIELDS.includes(key))) throw this.malformed(data);
    const error = Object.setPrototypeOf(new Error(), errorClass.prototype);
    const define = (properties: Fields, enumerable: boolean): void => {
      for (const [key, value] of Object.entries(this.fields(properties)))
        Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
    };
    define(hidden, false);
    define(fields, true);
    return error;
  }

  private custom(data: unknown): unknown {
    const problem = (): string => `In the entry at position ${this.position}, ${showPath(this.path)} is data`;
    if (!this.codec) throw new JournalError(`${problem()} that a codec wrote. Give journal that codec.`);
    let value;
    try {
      value = this.codec.decode(data);
    } catch (error) {
      throw causedBy(`${problem()} at which the codec threw`, error);
    }
    if (value === undefined) throw new JournalError(`${problem()} that the codec does not know.`);
    if (isPromiseLike(value))
      throw new JournalError(`${problem()} for which the codec gave a promise. A codec cannot wait.`);
    return value;
  }

  private pair(data: unknown): [unknown, unknown] {
    if (!Array.isArray(data) || data.length !== 2) throw this.malformed(data);
    const [key, value] = this.items(data);
    return [key, value];
  }

  private items(items: readonly unknown[]): unknown[] {
    return Array.from(items, (item, i) => this.at(i, () => this.decode(item)));
  }

  private fields(data: Fields): Fields {
    return objectOf(Object.keys(data), (key) => this.at(key, () => this.decode(data[key])));
  }

  private nested(make: () => unknown): unknown {
    if (++this.depth > MAX_DEPTH) throw this.damage(`is nested more than ${MAX_DEPTH} deep`);
    const value = make();
    this.completed.push(value);
    this.depth--;
    return value;
  }

  private at<A>(key: string | number, decodePart: () => A): A {
    this.path.push(key);
    const value = decodePart();
    this.path.pop();
    return value;
  }

  private malformed(data: unknown): JournalError {
    return this.damage(`is ${show(data)}, which encodes no value`);
  }

  private damage(problem: string): JournalError {
    return new JournalError(
      `The entry at position ${this.position} is damaged: ${showPath(this.path)} ${problem}.`,
    );
  }
}

/** Also true of the objects of another realm, whose parser may have read the entry. */
function isPlain(data: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(data);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
