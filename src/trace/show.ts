import { Computation } from "../machine/kernel/computation.js";

const CHARACTERS_PER_ITEM = 10;

export interface Detail {
  readonly maxItems?: number;
  /** Whether to look into an `Eff`, a built-in collection and an instance of a class. */
  readonly opensAll?: boolean;
}

/** A value as short text. It calls no getter and no `toString` of the user's, so that looking changes nothing. */
export function show(
  value: unknown,
  nameOf: (f: object) => string | undefined,
  { maxItems = 8, opensAll = false }: Detail = {},
): string {
  const maxLength = maxItems * CHARACTERS_PER_ITEM;
  const items = (texts: string[], count: number): string =>
    [...texts, ...(count > maxItems ? ["…"] : [])].join(", ");

  function part(item: unknown, levels: number): string {
    if (typeof item === "string") return JSON.stringify(item.slice(0, maxLength));
    if (Object.is(item, -0)) return "-0";
    if (typeof item === "bigint") return `${item}n`;
    if (typeof item === "function") return nameOf(item) ?? "<function>";
    if (typeof item !== "object" || item === null) return String(item);
    const name = nameOf(item);
    if (name !== undefined) return name;
    if (item instanceof Computation) return opensAll ? `${item}` : "<Eff>";
    const field = (key: string): string => {
      const property = Object.getOwnPropertyDescriptor(item, key);
      return property?.get ? "<getter>" : part(property?.value, levels - 1);
    };
    const className: string = Object.getPrototypeOf(item)?.constructor?.name ?? "Object";
    if (item instanceof Error)
      return `${className}(${Object.hasOwn(item, "message") ? field("message") : ""})`;
    if (Array.isArray(item)) {
      if (levels === 0) return "[…]";
      return `[${items(
        Array.from({ length: Math.min(item.length, maxItems) }, (_, index) => field(`${index}`)),
        item.length,
      )}]`;
    }
    if (opensAll && (item instanceof Map || item instanceof Set))
      return `${className}(${part(Array.from<unknown>(item), levels)})`;
    if (opensAll && item instanceof RegExp) return RegExp.prototype.toString.call(item);
    if (opensAll && item instanceof Date) return Date.prototype.toJSON.call(item) ?? "Invalid Date";
    const keys = Object.keys(item);
    if (className !== "Object" && (!opensAll || keys.length === 0)) return `<${className}>`;
    if (keys.length === 0 || levels === 0) return keys.length === 0 ? "{}" : "{…}";
    return `${className === "Object" ? "" : `${className} `}{ ${items(
      keys.slice(0, maxItems).map((key) => `${key}: ${field(key)}`),
      keys.length,
    )} }`;
  }

  try {
    // Keys and symbols can hold line breaks, and an event is one line.
    const text = part(value, 3).replace(/[\n\r]/g, (end) => JSON.stringify(end).slice(1, -1));
    return text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text;
  } catch {
    // A proxy may refuse to be looked at.
    return "<object>";
  }
}
