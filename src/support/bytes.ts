/* The bytes of a buffer or a view, reached by the built-in getters, which a subclass cannot replace. */

const TYPED: object = /* @__PURE__ */ (() => Object.getPrototypeOf(Uint8Array.prototype))();

export interface Extent {
  readonly buffer: ArrayBuffer;
  readonly offset: number;
  readonly length: number;
}

/** The name of the built-in class of a view. */
export function typeOfView(view: object): string {
  return Reflect.get(TYPED, Symbol.toStringTag, view) ?? "DataView";
}

export function extentOf(object: object): Extent {
  if (!ArrayBuffer.isView(object)) {
    const length: number = Reflect.get(ArrayBuffer.prototype, "byteLength", object);
    // The getter has just checked it.
    return { buffer: object as ArrayBuffer, offset: 0, length };
  }
  const getters = typeOfView(object) === "DataView" ? DataView.prototype : TYPED;
  const buffer: ArrayBuffer = Reflect.get(getters, "buffer", object);
  try {
    const length: number = Reflect.get(getters, "byteLength", object);
    return { buffer, offset: Reflect.get(getters, "byteOffset", object), length };
  } catch {
    // A DataView throws once its buffer is detached.
    return { buffer, offset: 0, length: 0 };
  }
}

/** A window on the bytes, and no copy. */
export function bytesOf(object: object): Uint8Array {
  const { buffer, offset, length } = extentOf(object);
  return length === 0 ? new Uint8Array(0) : new Uint8Array(buffer, offset, length);
}
