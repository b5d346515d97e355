/** Node, Bun and Deno call the method of this name to print a value. */
export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");
