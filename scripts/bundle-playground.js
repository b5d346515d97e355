// Builds dist/playground/: three static files. The worker's code is a string in the page's, so that the page also
// works from a file: URL, where a browser will not load a worker.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licences } from "./licences.js";
import { compileOwn, HELPERS, RUNTIME } from "./own-generators.js";

const OUT = "dist/playground";

/** The first program of each numbered chapter. */
function coursePrograms() {
  const chapters = readFileSync("docs/tutorial.md", "utf8")
    .replaceAll("\r\n", "\n")
    .split(/^## (?=\d)/m)
    .slice(1);
  return chapters.map((chapter) => ({
    title: chapter.slice(0, chapter.indexOf("\n")).replaceAll("`", ""),
    source: /^```[jt]s\b.*\n([^]*?)^```/m.exec(chapter)[1],
  }));
}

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
    keepNames: entry === "worker",
    target: "es2022",
    define: { "process.env.BABEL_TYPES_8_BREAKING": "false", ...define },
    write: false,
    metafile: true,
    alias: { [RUNTIME]: HELPERS },
    plugins: [ownGenerators],
  });
}

export async function bundlePlayground() {
  const worker = await bundle("worker", {});
  const page = await bundle("page", {
    WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
    COURSE: JSON.stringify(coursePrograms()),
  });
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/page.js`, page.outputFiles[0].contents);
  for (const file of ["index.html", "style.css"]) copyFileSync(`src/playground/${file}`, `${OUT}/${file}`);
  writeFileSync(`${OUT}/licenses.txt`, licences("page.js", [worker, page]));
}
