/** The library's own objects have this key, so that a walk over a program's data stops at them. */
export const LIBRARY: unique symbol = /* @__PURE__ */ Symbol("eff-vm");
