import generatorModule from "@babel/generator";
import traverseModule from "@babel/traverse";

/** Babel is CommonJS. Node gives its whole `exports` as the default import; some bundlers give `exports.default`. */
function defaultExport<F>(imported: F | { default: F }): F {
  return typeof imported === "object" && imported !== null && "default" in imported
    ? imported.default
    : imported;
}

export const generate = defaultExport(generatorModule);
export const traverse = defaultExport(traverseModule);
