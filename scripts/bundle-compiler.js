// Builds eff-vm/compiler with Babel inside it. Babel as published reads `process.env`, which browsers lack, and
// takes several times as long to load. Node gets CommonJS, because its hooks must load the compiler without awaiting.
// Any other host gets an ES module that imports nothing, which a page can load as it is.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundledBabel } from "./bundled-babel.js";
import { licences } from "./licences.js";

const bundle = (options) =>
  build({
    entryPoints: ["src/compiler/index.ts"],
    bundle: true,
    platform: "browser",
    target: "es2022",
    metafile: true,
    plugins: [bundledBabel],
    ...options,
  });

export async function bundleCompiler() {
  const bundles = await Promise.all([
    bundle({ entryPoints: ["src/compiler/for-tools.ts"], outfile: "dist/compiler.cjs", format: "cjs" }),
    bundle({ outfile: "dist/compiler.js", format: "esm", minify: true }),
  ]);
  const names = bundles[1].metafile.outputs["dist/compiler.js"].exports.join(", ");
  writeFileSync(
    "dist/compiler-node.js",
    `import compiler from "./compiler.cjs";\n\nexport const { ${names} } = compiler;\n`,
  );
  writeFileSync("dist/compiler.licenses.txt", licences("Each of compiler.js and compiler.cjs", bundles));
}
