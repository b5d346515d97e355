// What a bundle that holds Babel needs of esbuild.
const NAME = "bundled-babel";

export const bundledBabel = {
  name: NAME,
  setup({ initialOptions, onResolve, onLoad }) {
    initialOptions.define = { ...initialOptions.define, "process.env.BABEL_TYPES_8_BREAKING": "false" };

    // For each file that imports a CommonJS package, esbuild copies all its exports when the bundle loads. @babel/types has over
    // a thousand, and nearly every file of the compiler imports it. By way of one ES module, they are copied only for that one.
    onResolve({ filter: /^@babel\/types$/ }, ({ path, kind, namespace }) =>
      kind === "import-statement" && namespace !== NAME ? { path, namespace: NAME } : undefined,
    );
    onLoad({ filter: /^@babel\/types$/, namespace: NAME }, ({ path }) => ({
      contents: `export * from "${path}";`,
      resolveDir: import.meta.dirname,
    }));

    // Babel logs through `debug`, which would read `localStorage` and `DEBUG`, and write to the output of the user's program.
    onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: NAME }));
    onLoad({ filter: /^debug$/, namespace: NAME }, () => ({
      contents: "module.exports = () => Object.assign(() => {}, { enabled: false });",
    }));
  },
};
