/* Tells a program's data from all other objects, without running any of the program's code. */
import { hasPrivateMembers, sourceOf } from "./class-text.js";
import { LIBRARY } from "./library-mark.js";

export type Kind = "fields" | "Error" | "Array" | "Map" | "Set" | "Date" | "ArrayBuffer" | "view";

export interface Nature {
  /** `null` for an object that is not to be looked into. */
  readonly kind: Kind | null;
  /** What it may keep out of sight, as a phrase for a message. */
  readonly hidden: string | null;
}

export const meantToBeShared: WeakSet<object> = /* @__PURE__ */ new WeakSet();

const FIELDS: Nature = { kind: "fields", hidden: null };
const NOT_DATA: Nature = { kind: null, hidden: null };
const PROXY: Nature = { kind: null, hidden: "what is behind a Proxy" };

const byPrototype = /* @__PURE__ */ new WeakMap<object, Nature>();

interface Host {
  readonly process?: {
    getBuiltinModule?(name: "node:util"): { types: { isProxy(object: object): boolean } };
  };
  readonly Object: unknown;
}

const host: Host = globalThis;

/** The language cannot tell a proxy, but Node and Bun can. */
export const isProxy: (object: object) => boolean = /* @__PURE__ */ (() =>
  host.process?.getBuiltinModule?.("node:util")?.types.isProxy ?? (() => false))();

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** It calls no getter. */
export function fieldOf(object: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

export function natureOf(object: object): Nature {
  if (meantToBeShared.has(object)) return NOT_DATA;
  if (isProxy(object)) return PROXY;
  try {
    if (Object.hasOwn(object, LIBRARY) || object === globalThis || classOf(object) !== null) return NOT_DATA;
    // A module, or a namespace such as `Math`.
    if (Object.getOwnPropertyDescriptor(object, Symbol.toStringTag)?.writable === false) return NOT_DATA;
    const nature = natureOfHeirs(Object.getPrototypeOf(object));
    return nature.kind === null || isGenuine(object, nature.kind) ? nature : { ...nature, kind: "fields" };
  } catch {
    return PROXY;
  }
}

/** The class whose prototype this is, if any. */
export function classOf(prototype: object): object | null {
  const made = fieldOf(prototype, "constructor");
  return typeof made === "function" && !isProxy(made) && fieldOf(made, "prototype") === prototype
    ? made
    : null;
}

function natureOfHeirs(prototype: object | null): Nature {
  if (prototype === null) return FIELDS;
  let nature = byPrototype.get(prototype);
  if (nature === undefined) byPrototype.set(prototype, (nature = examine(prototype)));
  return nature;
}

function examine(prototype: object): Nature {
  if (isProxy(prototype)) return PROXY;
  if (Object.hasOwn(prototype, LIBRARY)) return NOT_DATA;
  const made = classOf(prototype);
  const name = made && fieldOf(made, "name");
  const title = typeof name === "string" && name !== "" ? name : "a class";
  const inherited = natureOfHeirs(Object.getPrototypeOf(prototype));
  if (made === null)
    return typeof fieldOf(prototype, "next") === "function" && Object.hasOwn(prototype, Symbol.toStringTag)
      ? { kind: null, hidden: "how far an iterator has got" }
      : inherited;
  if (isOfHost(made, title, prototype)) return natureOfBuiltIn(title, inherited);
  return inherited.kind !== null && hasPrivateMembers(made)
    ? { kind: inherited.kind, hidden: `the #private members of ${title}` }
    : inherited;
}

function isOfHost(made: object, name: string, prototype: object): boolean {
  if (/\{\s*\[native code\]\s*\}\s*$/.test(sourceOf(made))) return true;
  // Node writes its classes in JavaScript. Its streams, sockets and servers are emitters, and its timers have `hasRef`.
  if (Object.hasOwn(prototype, "setMaxListeners") || Object.hasOwn(prototype, "hasRef")) return true;
  const global = Object.getOwnPropertyDescriptor(globalThis, name);
  return global?.configurable === true && (global.get ?? !global.enumerable) !== false
    ? Reflect.get(globalThis, name) === made
    : false;
}

/** By name, so that it also knows the objects of another realm. */
function natureOfBuiltIn(name: string, inherited: Nature): Nature {
  switch (name) {
    case "Object":
      return FIELDS;
    case "Error":
    case "Array":
    case "Map":
    case "Set":
    case "Date":
    case "ArrayBuffer":
      return { kind: name, hidden: null };
    case "TypedArray":
    case "DataView":
      return { kind: "view", hidden: null };
    case "Promise":
    case "RegExp":
      return NOT_DATA;
    case "Iterator":
      return { kind: null, hidden: "how far an iterator has got" };
  }
  const isData = inherited.kind === "view" || (inherited.kind === "Error" && name.endsWith("Error"));
  return isData ? inherited : { kind: null, hidden: `the contents of a ${name}` };
}

/** An object can inherit from `Map.prototype` and be no map. */
function isGenuine(object: object, kind: Kind): boolean {
  try {
    if (kind === "Map" || kind === "Set") Reflect.get(globalThis[kind].prototype, "size", object);
    else if (kind === "Date") Date.prototype.getTime.call(object);
    else if (kind === "ArrayBuffer") Reflect.get(ArrayBuffer.prototype, "byteLength", object);
    return kind === "Array" ? Array.isArray(object) : kind !== "view" || ArrayBuffer.isView(object);
  } catch {
    return false;
  }
}
