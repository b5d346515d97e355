// Builds eff-vm/compiler with Babel inside it. Babel as published reads `process.env`, which browsers lack, and
// takes several times as long to load. The bundle is CommonJS because Node's hooks must load it without awaiting.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build } from "esbuild";
import { babelTypesOnce } from "./babel-types-once.js";
import { licences } from "./licences.js";

export async function bundleCompiler() {
  const bundle = await build({
    entryPoints: ["src/compiler/index.ts"],
    outfile: "dist/compiler.cjs",
    bundle: true,
    format: "cjs",
    platform: "browser",
    target: "es2022",
    define: { "process.env.BABEL_TYPES_8_BREAKING": "false" },
    metafile: true,
    plugins: [babelTypesOnce],
  });
  const names = Object.keys(createRequire(import.meta.url)(resolve("dist/compiler.cjs"))).join(", ");
  writeFileSync(
    "dist/compiler.js",
    `import compiler from "./compiler.cjs";\n\nexport const { ${names} } = compiler;\n`,
  );
  writeFileSync("dist/compiler.licenses.txt", licences("compiler.cjs", [bundle]));
}
