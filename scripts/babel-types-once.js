// For each file that imports a CommonJS package, esbuild copies all its exports when the bundle loads. @babel/types has over a
// thousand, and nearly every file of the compiler imports it. By way of one ES module, they are copied only for that one.
const NAME = "babel-types-once";

export const babelTypesOnce = {
  name: NAME,
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@babel\/types$/ }, ({ path, kind, namespace }) =>
      kind === "import-statement" && namespace !== NAME ? { path, namespace: NAME } : undefined,
    );
    onLoad({ filter: /^/, namespace: NAME }, ({ path }) => ({
      contents: `export * from "${path}";`,
      resolveDir: import.meta.dirname,
    }));
  },
};
