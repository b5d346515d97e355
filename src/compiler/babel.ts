import generatorModule from "@babel/generator";
import traverseModule, * as traversal from "@babel/traverse";
import type * as t from "@babel/types";

/** Babel is CommonJS. Node gives its whole `exports` as the default import; some bundlers give `exports.default`. */
function defaultExport<F>(imported: F | { default: F }): F {
  return typeof imported === "object" && imported !== null && "default" in imported
    ? imported.default
    : imported;
}

export const generate = defaultExport(generatorModule);
export const traverse = defaultExport(traverseModule);

// TypeScript lets a type, a namespace and a value share a name, which Babel refuses. This copy of Babel is our own.
traversal.Scope.prototype.checkBlockScopedCollisions = () => {};

/** Babel would otherwise go on giving the scopes that it found before a tree was changed. */
export const forgetScopes = traverse.cache.clear;

export function analyse(file: t.File): traversal.NodePath<t.Program> {
  const found: traversal.NodePath<t.Program>[] = [];
  traverse(file, {
    Program(path) {
      found.push(path);
      path.stop();
    },
  });
  return found[0];
}
