// Builds dist/playground/language.js, the playground's type checker: TypeScript and the declarations that it reads,
// as the source of a worker. It runs when the text of the declarations is final.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { libPath, reachableFrom, read } from "./declarations.js";
import { licences } from "./licences.js";

const OUT = "dist/playground";
const BUNDLE = "language.js";
const TYPESCRIPT = "node_modules/typescript";

/** All that type support may add to the unpacked package. */
const MAX_BYTES = 5_000_000;
/** Set aside for the editor's side of it, which is about 35,000 bytes of page.js. */
const BYTES_IN_PAGE = 50_000;

const ENTRIES = [".", "./control", "./concurrent", "./process", "./trace"];
/** A program runs in a worker, and may have `using`. */
const LIBS = ["es2023", "esnext.disposable", "webworker"];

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
  const files = reachableFrom(Object.values(exports));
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
  const bytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), BYTES_IN_PAGE);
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
