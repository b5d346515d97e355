// Builds dist/playground/: the static files. The worker's code is a string in the page's, so that the page also
// works from a file: URL, where a browser will not load a worker.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundledBabel } from "./bundled-babel.js";
import { coursePages } from "./course-pages.js";
import { licences } from "./licences.js";
import { compileOwn, HELPERS } from "./own-generators.js";

const OUT = "dist/playground";

const ownGenerators = {
  name: "own-generators",
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, async ({ path }) => ({
      contents: (await compileOwn(readFileSync(path, "utf8"), path)).code,
      loader: "ts",
    }));
  },
};

function bundle(entry, define) {
  return build({
    entryPoints: [`src/playground/${entry}.ts`],
    bundle: true,
    minify: true,
    // An error shows the name of its class, and a value the name of its own.
    keepNames: entry === "worker/main",
    target: "es2022",
    define,
    write: false,
    metafile: true,
    alias: HELPERS,
    plugins: [bundledBabel, ownGenerators],
  });
}

export async function bundlePlayground() {
  const worker = await bundle("worker/main", {});
  const page = await bundle("page", {
    WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
    COURSE: JSON.stringify(coursePages()),
  });
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/page.js`, page.outputFiles[0].contents);
  copyFileSync("src/playground/index.html", `${OUT}/index.html`);
  await build({
    entryPoints: ["src/playground/styles/index.css"],
    bundle: true,
    target: "firefox115",
    outfile: `${OUT}/style.css`,
  });
  writeFileSync(`${OUT}/licenses.txt`, licences("page.js", [worker, page]));
}
