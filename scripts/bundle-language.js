// Builds dist/playground/language.js, the playground's type checker: TypeScript and the declarations that it reads,
// as the source of a worker. It runs last in the build, when dist/types/ is final.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { licences } from "./licences.js";

const OUT = "dist/playground";
const BUNDLE = "language.js";
const TYPESCRIPT = "node_modules/typescript";
const OWN_DECLARATIONS = "dist/types/playground/language";

/** All that type support may add to the unpacked package. */
const MAX_BYTES = 5_000_000;
/** Set aside for the editor's side of it, which is about 35,000 bytes of page.js. */
const BYTES_IN_PAGE = 50_000;

const ENTRIES = [".", "./control", "./concurrent", "./process", "./trace"];
/** A program runs in a worker, and may have `using`. */
const LIBS = ["es2023", "esnext.disposable", "webworker"];

const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");
const libPath = (name) => `${TYPESCRIPT}/lib/lib.${name}.d.ts`;

/** The text of `roots` and of all that they import or refer to, by path. */
function reachableFrom(roots) {
  const files = new Map(roots.map((path) => [path, read(path)]));
  for (const [path, text] of files) {
    const { importedFiles, libReferenceDirectives } = ts.preProcessFile(text);
    const imported = importedFiles.map(({ fileName }) => {
      if (!fileName.startsWith(".")) throw new Error(`${path} needs "${fileName}", which ${BUNDLE} lacks.`);
      return posix.join(path, "..", fileName.replace(/\.js$/, ".d.ts"));
    });
    for (const next of [...imported, ...libReferenceDirectives.map(({ fileName }) => libPath(fileName))])
      if (!files.has(next)) files.set(next, read(next));
  }
  return files;
}

/** Each lib starts with the notice, which licenses.txt gives once. The worker's comments alone are half a megabyte. */
function trimLib(path, text) {
  const comments = path === libPath("webworker") ? /^ *\/\*[^]*?\*\/\n/gm : /^\/\*![^]*?\*\/\n/;
  return text.replace(comments, "").replace(/^ +/gm, "");
}

function libFiles() {
  return [...reachableFrom(LIBS.map(libPath))].map(([path, text]) => [`/${path}`, trimLib(path, text)]);
}

/** As if eff-vm were installed, with only the entries that a program in the playground can import. */
function packageFiles() {
  const { name, type, exports: all } = JSON.parse(read("package.json"));
  const exports = Object.fromEntries(ENTRIES.map((entry) => [entry, all[entry].types]));
  const files = reachableFrom(Object.values(exports).map(posix.normalize));
  files.set("package.json", JSON.stringify({ name, type, exports }));
  return [...files].map(([path, text]) => [`/node_modules/${name}/${path}`, text]);
}

function bundleWorker() {
  const libs = libFiles();
  return build({
    entryPoints: ["src/playground/language/worker.ts"],
    bundle: true,
    minify: true,
    target: "es2022",
    define: {
      DECLARATION_FILES: JSON.stringify(Object.fromEntries([...libs, ...packageFiles()])),
      GLOBAL_DECLARATIONS: JSON.stringify(libs.map(([path]) => path)),
    },
    // TypeScript asks for this only on Node. It is not in the bundle, so it must not be among the licences.
    external: ["source-map-support"],
    write: false,
    metafile: true,
  });
}

function noticesOf(worker) {
  const [copyright] = /(?<=^\/\*! \*+\n)[^]*?(?=\n\*+ \*\/)/.exec(read(libPath("es5")));
  const thirdParties = read(`${TYPESCRIPT}/ThirdPartyNoticeText.txt`);
  return `\n---\n\n${[licences(BUNDLE, [worker]), copyright, thirdParties].join("\n\n")}`;
}

function checkSize(texts) {
  const declarations = readdirSync(OWN_DECLARATIONS).map(
    (name) => statSync(`${OWN_DECLARATIONS}/${name}`).size,
  );
  const bytes = [...texts.map((text) => Buffer.byteLength(text)), ...declarations].reduce(
    (a, b) => a + b,
    BYTES_IN_PAGE,
  );
  if (bytes > MAX_BYTES)
    throw new Error(`The playground's type support takes ${bytes} bytes, of ${MAX_BYTES} allowed.`);
}

const worker = await bundleWorker();
const script = `var LANGUAGE_WORKER_SOURCE = ${JSON.stringify(worker.outputFiles[0].text)};\n`;
const notices = noticesOf(worker);
checkSize([script, notices]);
writeFileSync(`${OUT}/${BUNDLE}`, script);
// A second run must not add the notices again.
writeFileSync(
  `${OUT}/licenses.txt`,
  readFileSync(`${OUT}/licenses.txt`, "utf8").replace(notices, "") + notices,
);
