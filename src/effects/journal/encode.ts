/* Turns a value into JSON from which decode.ts makes an equal one, or refuses it. */
import { causedBy, JournalError, showPath, type Path } from "./error.js";
import {
  ERROR_CLASSES,
  HIDDEN_FIELDS,
  isPromiseLike,
  MAX_DEPTH,
  objectOf,
  type Json,
  type JournalCodec,
} from "./format.js";
import { isEff } from "./internals.js";

const NO_CODE =
  "A journal holds data and no code, so it cannot serve IO or a scoped operation. " +
  "Journal an effect whose operations take and give data, and handle that effect outside the journal.";
const USE_A_CODEC = "Use plain data, or give journal a codec that keeps it.";

/** The number of an object whose parts are still being encoded. */
const OPEN = -1;

/** Encodes one value. */
export class Encoder {
  private readonly path: Path;
  /** Objects are numbered as they are completed. */
  private readonly numbers = new Map<unknown, number>();
  private completed = 0;
  private depth = 0;

  constructor(
    private readonly codec: JournalCodec | undefined,
    /** Gives the start of a message. */
    private readonly subject: () => string,
    root: string,
    /** What is compared with the past has no stacks, since they differ from run to run. */
    private readonly keepsStacks: boolean,
  ) {
    this.path = [root];
  }

  encode(value: unknown): Json {
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (value === undefined) return { $: "undefined" };
    if (typeof value === "bigint") return { $: "bigint", value: `${value}` };
    if (typeof value === "number") {
      if (Object.is(value, -0)) return { $: "number", value: "-0" };
      return Number.isFinite(value) ? value : { $: "number", value: `${value}` };
    }
    if (typeof value === "function") throw this.refusal("a function", NO_CODE);
    if (isEff(value)) throw this.refusal("an Eff", NO_CODE);

    const number = this.numbers.get(value);
    if (number === OPEN) throw this.refusal("part of a cycle", "Refer to the object by a key or an index.");
    if (number !== undefined) return { $: "ref", value: number };
    if (++this.depth > MAX_DEPTH) throw this.refusal(`nested more than ${MAX_DEPTH} deep`, "Flatten it.");
    this.numbers.set(value, OPEN);
    const encoded = typeof value === "object" ? this.object(value) : this.custom(value, "a symbol");
    this.numbers.set(value, this.completed++);
    this.depth--;
    return encoded;
  }

  private object(value: object): Json {
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      const oddity = oddPropertyOf(value, Reflect.ownKeys(value));
      if (oddity) return this.custom(value, `an object with ${oddity}`);
      const fields = this.fields(value, Object.keys(value));
      if (prototype === null) return { $: "bare", value: fields };
      return Object.hasOwn(value, "$") ? { $: "object", value: fields } : fields;
    }
    if (Array.isArray(value) && prototype === Array.prototype) return this.array(value);
    const errorClass = ERROR_CLASSES.find((known) => known.prototype === prototype);
    if (errorClass) return this.error(value, errorClass.name);

    const hasOwnKeys = (count: number): boolean => Reflect.ownKeys(value).length === count;
    if (value instanceof Uint8Array && prototype === Uint8Array.prototype && hasOwnKeys(value.length))
      return { $: "bytes", value: Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("") };
    if (value instanceof Date && prototype === Date.prototype && hasOwnKeys(0))
      return { $: "date", value: Number.isNaN(value.getTime()) ? null : value.toISOString() };
    if (value instanceof Set && prototype === Set.prototype && hasOwnKeys(0))
      return { $: "set", value: this.items([...value]) };
    if (value instanceof Map && prototype === Map.prototype && hasOwnKeys(0))
      return { $: "map", value: [...value].map((pair, i) => this.at(i, () => this.items(pair))) };

    const isKnownClass = [Uint8Array, Date, Set, Map].some((known) => known.prototype === prototype);
    // Node's errors, for one, give the name of the class that they extend.
    const isDerived = value.constructor?.prototype !== prototype;
    const instance = `an instance of ${isDerived ? "a subclass of " : ""}${value.constructor?.name || "a class"}`;
    return this.custom(value, isKnownClass ? `${instance} with properties of its own` : instance);
  }

  private array(value: unknown[]): Json {
    const keys = Reflect.ownKeys(value);
    // The indices come first, and then `length`, which is older than any other key.
    if (keys[value.length] !== "length") return this.custom(value, "an array with holes");
    if (keys.length > value.length + 1) return this.custom(value, "an array with named properties");
    const oddity = oddPropertyOf(value, keys.slice(0, -1));
    return oddity ? this.custom(value, `an array with ${oddity}`) : this.items(value);
  }

  /** Each engine gives errors hidden properties of its own, such as `line`. Those are left out. */
  private error(value: object, name: string): Json {
    const shown = Reflect.ownKeys(value).filter((key) => isEnumerable(value, key));
    const oddity = oddPropertyOf(value, shown);
    if (oddity) return this.custom(value, `an error with ${oddity}`);
    const isKept = (key: string): boolean =>
      key === "stack" ? this.keepsStacks && key in value : Object.hasOwn(value, key);
    const hiddenKeys = HIDDEN_FIELDS.filter((key) => isKept(key) && !isEnumerable(value, key));
    const hidden = this.fields(value, hiddenKeys);
    return { $: "error", value: { class: name, hidden, fields: this.fields(value, Object.keys(value)) } };
  }

  private custom(value: unknown, what: string): Json {
    let data;
    try {
      data = this.codec?.encode(value);
    } catch (error) {
      throw causedBy(`${this.subject()}: the codec threw at ${showPath(this.path)}`, error);
    }
    if (isPromiseLike(data))
      throw this.refusal(`${what}, for which the codec gave a promise`, "A codec cannot wait.");
    if (data !== undefined) return { $: "custom", value: this.encode(data) };
    if (!(value instanceof Error)) throw this.refusal(what, USE_A_CODEC);
    throw this.refusal(`${what} (${value.message})`, USE_A_CODEC, { cause: value });
  }

  private items(items: readonly unknown[]): Json[] {
    return items.map((item, i) => this.at(i, () => this.encode(item)));
  }

  private fields(value: object, keys: readonly string[]): Json {
    return objectOf(keys, (key) => this.at(key, () => this.encode(Reflect.get(value, key))));
  }

  private at(key: string | number, encodePart: () => Json): Json {
    this.path.push(key);
    const encoded = encodePart();
    this.path.pop();
    return encoded;
  }

  private refusal(what: string, advice: string, options?: ErrorOptions): JournalError {
    return new JournalError(`${this.subject()}: ${showPath(this.path)} is ${what}. ${advice}`, options);
  }
}

function isEnumerable(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}

/** Words for the first of `keys` that JSON would drop or change. */
function oddPropertyOf(value: object, keys: readonly (string | symbol)[]): string | undefined {
  for (const key of keys) {
    if (typeof key === "symbol") return `the key ${key.toString()}`;
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if (!("value" in property)) return `a getter or setter, ${key}`;
    if (!property.enumerable) return `a property that is not enumerable, ${key}`;
  }
  return undefined;
}
