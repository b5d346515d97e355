/* What a compiled `using` calls. */
import type { Operand } from "../machine/kernel/computation.js";

export interface Resource {
  readonly value: unknown;
  /** `null` for `null` and `undefined`, which need no disposal. */
  readonly method: (() => void) | null;
}

export function acquire(value: Operand): Resource {
  if (value === null || value === undefined) return { value, method: null };
  // Where the engine has no such symbol, transpilers and their users agree on the registered one.
  const key = Reflect.get(Symbol, "dispose") ?? Symbol.for("Symbol.dispose");
  const method = Object(value) === value ? value[key] : undefined;
  if (typeof method === "function") return { value, method };
  throw new TypeError(
    "The value of a `using` must be null, undefined or an object with a Symbol.dispose method.",
  );
}

export function dispose(resource: Resource | null): void {
  if (resource?.method) Reflect.apply(resource.method, resource.value, []);
}

/** Gives the exception that goes on, once `resource` has been disposed of because of `error`. */
export function disposeAfter(resource: Resource, error: unknown): unknown {
  try {
    dispose(resource);
    return error;
  } catch (later) {
    const message = "An error was suppressed during disposal.";
    const Suppressed = Reflect.get(globalThis, "SuppressedError");
    if (Suppressed) return new Suppressed(later, error, message);
    return Object.assign(new Error(message), { name: "SuppressedError", error: later, suppressed: error });
  }
}
