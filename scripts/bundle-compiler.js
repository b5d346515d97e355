// Builds eff-vm/compiler with Babel inside it. Babel as published reads `process.env`, which browsers lack, and
// takes several times as long to load. The bundle is CommonJS because Node's hooks must load it without awaiting.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";

export function bundleCompiler() {
  const { metafile } = buildSync({
    entryPoints: ["src/compiler/index.ts"],
    outfile: "dist/compiler.cjs",
    bundle: true,
    format: "cjs",
    platform: "browser",
    target: "es2022",
    define: { "process.env.BABEL_TYPES_8_BREAKING": "false" },
    metafile: true,
  });
  const names = Object.keys(createRequire(import.meta.url)(resolve("dist/compiler.cjs"))).join(", ");
  writeFileSync(
    "dist/compiler.js",
    `import compiler from "./compiler.cjs";\n\nexport const { ${names} } = compiler;\n`,
  );
  writeFileSync("dist/compiler.licenses.txt", licences(Object.keys(metafile.inputs)));
}

function licences(inputs) {
  const packages = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...packages].sort().map((directory) => {
    const { name, version } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
    const file = readdirSync(directory).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n\n${readFileSync(join(directory, file), "utf8").trim()}\n`;
  });
  return ["compiler.cjs holds these packages.\n", ...notices].join("\n---\n\n");
}
