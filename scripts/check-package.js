// Tries the package as a user gets it: from a packed tarball and from a git URL, outside the checkout.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, posix, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CORE_NAMES = "run, gen, handle, effect, pure";
/** It is there to catch accidents, such as a class that a bundler cannot drop, and not to be fitted. */
const MAX_CORE_BYTES = 13.5 * 1024;

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const entries = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json")
  .map((path) => posix.join(manifest.name, path));

/** Only compiled code imports the runtime, so it need not declare types. */
const untypedEntries = entries.filter(
  (entry) => entry.includes("/runtime/") && !manifest.exports[entry.replace(manifest.name, ".")].types,
);
const typedEntries = entries.filter((entry) => !untypedEntries.includes(entry));

const TOOL = /compiler|plugin|eslint|register|jest|bun|deno/;
/** These load only in their own hosts. */
const NOT_FOR_NODE = /bun|deno/;
const OLDEST_TYPESCRIPT = "typescript-5.4";

/** Resumes one continuation twice. The two libraries must share a machine for it to run. */
const program = (first, second) => `
  const Amb = ${first}.effect("Amb", ["flip"]);
  const both = ${second}.handle(Amb, Amb.flip(), (a) => ${first}.pure([a]), {
    flip: (h) => h.control((k) => k(true).flatMap((a) => k(false).map((b) => [...a, ...b]))),
  });
  console.log(${first}.run(both).join());
`;

const TYPED_PROGRAM = `
  const Count = lib.state("Count").of<number>();
  export const count: number = lib.run(lib.evalState(Count, 1, Count.get()));
  // @ts-expect-error Count has no handler. Were the types lost, this would compile.
  lib.run(Count.get());
`;

const TYPED_TOOLS = `
  import "eff-vm/register";
  import { compile, CompileError } from "eff-vm/compiler";
  import effVm from "eff-vm/plugin";
  export const code: string = compile("", { filename: "a.ts" }).code;
  export const line = (error: unknown): number => (error instanceof CompileError ? error.line : 0);
  export const name: string = effVm.vite({ modules: ["#effects"] }).name;
  // @ts-expect-error There is no such option.
  effVm.rollup({ module: [] });
`;

/** Throws a OneShotError unless it is compiled. */
const GENERATOR_PROGRAM = `
  import { gen, NonDet, run, runNonDetAll } from "eff-vm";
  const negated = gen(function* () {
    const bit: boolean = yield* NonDet.choose([false, true]);
    return !bit;
  });
  console.log(run(runNonDetAll(negated)).join());
`;

const CORE_PROGRAM = `
  import { ${CORE_NAMES} } from "eff-vm";
  const Amb = effect("Amb", ["flip"]);
  const negated = gen(function* () {
    return !(yield* Amb.flip());
  });
  const both = handle(Amb, negated, (a) => pure([a]), {
    flip: (h) => h.control((k) => k(true).flatMap((a) => k(false).map((b) => [...a, ...b]))),
  });
  console.log(run(both).join());
`;

/** Text that survives minifying. */
const SIGNS_OF_DRIVER_AND_REPLAY = ["must be a function* that is not async", "ReplayError"];

const scratch = mkdtempSync(join(tmpdir(), "eff-vm-package-"));
try {
  const tarball = pack();
  const project = install("from-tarball", tarball);
  check("publint", () => void runTool("publint", "run", tarball, "--strict"));
  check("Are the Types Wrong", () => checkResolutions(tarball));
  check("import and require of the tarball", () => checkLoading(project));
  check("types for import and require", () => checkTypes(project));
  check("the types of every subpath, on the oldest TypeScript", () => checkOldestTypes(project));
  check("the loader and the plugin", () => checkTools(project));
  check("what the run-time entries import", () => checkIndependence(project));
  check("what is installed", () => checkInstallation(project));
  check("import and require of a git install", () => checkLoading(install("from-git", gitUrl())));
  check(`the browser bundle of ${CORE_NAMES}`, () => checkBundle(project));
  check("the browser bundle of a compiled program", () => checkCompiledBundle(project));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function check(title, action) {
  try {
    const detail = action();
    console.log(`ok      ${title}${detail ? `: ${detail}` : ""}`);
  } catch (error) {
    console.log(`FAILED  ${title}: ${error.message}`);
    process.exitCode = 1;
  }
}

function exec(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

function runTool(name, ...args) {
  return exec(ROOT, join(ROOT, "node_modules", ".bin", name), ...args);
}

function runTsc(project, compiler, ...args) {
  const tsc = join(ROOT, "node_modules", compiler, "bin", "tsc");
  exec(project, process.execPath, tsc, "--strict", "--noEmit", ...args);
}

function pack() {
  exec(ROOT, "npm", "pack", "--pack-destination", scratch);
  const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  return join(scratch, tarball);
}

/** A repository of the working tree, so that changes are checked before they are committed. */
function gitUrl() {
  const repository = join(scratch, "repository");
  const filter = (path) => ![".git", "node_modules"].includes(basename(path));
  cpSync(ROOT, repository, { recursive: true, filter });
  const settings = ["user.name=check-package", "user.email=", "commit.gpgsign=false"];
  const git = (...args) => exec(repository, "git", ...settings.flatMap((each) => ["-c", each]), ...args);
  git("init");
  git("add", "--all");
  git("commit", "--message", "Copy the working tree");
  return `git+${pathToFileURL(repository)}`;
}

function install(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  exec(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  return project;
}

function runScript(project, name, code) {
  writeFileSync(join(project, name), code);
  return exec(project, process.execPath, name);
}

function checkLoading(project) {
  const imports = 'import * as imported from "eff-vm";';
  const requires = 'const required = require("eff-vm");';
  const makeRequire = 'const require = (await import("node:module")).createRequire(import.meta.url);';
  const scripts = {
    "import.mjs": imports + program("imported", "imported"),
    "require.cjs": requires + program("required", "required"),
    "mixed.mjs": imports + makeRequire + requires + program("imported", "required"),
  };
  for (const [name, code] of Object.entries(scripts)) {
    assert.equal(runScript(project, name, code), "true,false\n");
  }
  for (const entry of entries.filter((entry) => !NOT_FOR_NODE.test(entry))) {
    runScript(project, "entry.mjs", `import "${entry}";`);
  }
}

function checkTypes(project) {
  writeFileSync(join(project, "import.mts"), `import * as lib from "eff-vm";${TYPED_PROGRAM}`);
  writeFileSync(join(project, "require.cts"), `import lib = require("eff-vm");${TYPED_PROGRAM}`);
  writeFileSync(join(project, "tools.mts"), TYPED_TOOLS);
  for (const compiler of ["typescript", "typescript-7"]) {
    runTsc(project, compiler, "--module", "nodenext", "import.mts", "require.cts", "tools.mts");
  }
}

function checkResolutions(tarball) {
  const excluded = untypedEntries.map((entry) => entry.replace(manifest.name, "."));
  const exclusion = excluded.length > 0 ? ["--exclude-entrypoints", ...excluded] : [];
  // The package is ESM only, and `require` reaches it by Node's require(esm).
  runTool("attw", tarball, "--format", "ascii", "--ignore-rules", "cjs-resolves-to-esm", ...exclusion);
}

/** Under `--strict`, an import whose types are not found is an error. */
function checkOldestTypes(project) {
  const imports = typedEntries.map((entry, index) => `export * as entry${index} from "${entry}";`).join("\n");
  const source = `${imports}\nimport * as lib from "eff-vm";${TYPED_PROGRAM}${TYPED_TOOLS}`;
  const modes = [
    ["node10", "commonjs", "subpaths.ts"],
    ["bundler", "esnext", "subpaths.ts"],
    ["nodenext", "nodenext", "subpaths.mts"],
  ];
  for (const [resolution, module, file] of modes) {
    writeFileSync(join(project, file), source);
    const options = ["--target", "es2022", "--module", module, "--moduleResolution", resolution];
    runTsc(project, OLDEST_TYPESCRIPT, ...options, file);
  }
  return `${typedEntries.length} subpaths under ${modes.map(([resolution]) => resolution).join(", ")}`;
}

function checkTools(project) {
  writeFileSync(join(project, "generator.mts"), GENERATOR_PROGRAM);
  assert.equal(
    exec(project, process.execPath, "--import", "eff-vm/register", "generator.mts"),
    "true,false\n",
  );
  const build = `
    require("esbuild")
      .build({ entryPoints: ["generator.mts"], outfile: "built.cjs", bundle: true, plugins: [plugin.esbuild()] })
      .then(() => require("./built.cjs"));
  `;
  const output = runScript(project, "build.cjs", `const plugin = require("eff-vm/plugin").default;${build}`);
  assert.equal(output, "true,false\n");
}

/** A bundle for no platform fails on an import of Node's, and lists all the others. */
function checkIndependence(project) {
  const runTime = entries.filter((entry) => !TOOL.test(entry));
  const { inputs } = buildSync({
    entryPoints: runTime,
    absWorkingDir: project,
    outdir: "unwritten",
    bundle: true,
    platform: "neutral",
    metafile: true,
    write: false,
  }).metafile;
  const isForeign = (path) => !path.startsWith("node_modules/eff-vm/dist/") || /compiler/.test(path);
  assert.deepEqual(Object.keys(inputs).filter(isForeign), []);
  return `${runTime.join(" and ")} import no dependency`;
}

/** A package that is needed only for its types is no dependency. */
function checkInstallation(project) {
  const modules = join(project, "node_modules");
  const files = readdirSync(modules, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const tools = files
    .filter((file) => dirname(file) === join(modules, "eff-vm", "dist") && /(?<!compiler)\.js$/.test(file))
    .map((file) => readFileSync(file, "utf8"))
    .join();
  for (const name of Object.keys(manifest.dependencies))
    assert.ok(tools.includes(`"${name}"`) || tools.includes(`'${name}'`), `no tool loads ${name}`);
  const { packages } = JSON.parse(readFileSync(join(modules, ".package-lock.json"), "utf8"));
  const megabytes = (folder) => {
    const inside = files.filter((file) => file.startsWith(folder + sep)).map((file) => statSync(file));
    // npm links esbuild's binary into a second place.
    const sizes = new Map(inside.map(({ ino, size }) => [ino, size]));
    return ([...sizes.values()].reduce((a, b) => a + b) / 1e6).toFixed(1);
  };
  const own = megabytes(join(modules, "eff-vm"));
  return `${Object.keys(packages).length} packages and ${megabytes(modules)} MB, of which eff-vm is ${own} MB`;
}

function browserBundle(project, contents) {
  const [bundle] = buildSync({
    stdin: { contents, resolveDir: project },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  }).outputFiles;
  return bundle;
}

function checkSize(bundle) {
  const bytes = gzipSync(bundle.contents).length;
  const size = `${bytes} bytes minified and gzipped, of ${MAX_CORE_BYTES} allowed`;
  assert.ok(bytes <= MAX_CORE_BYTES, size);
  return size;
}

function checkBundle(project) {
  const bundle = browserBundle(project, `export { ${CORE_NAMES} } from "eff-vm";`);
  writeFileSync(join(project, "bundle.mjs"), bundle.contents);
  const usesBundle = `import * as bundled from "./bundle.mjs";${program("bundled", "bundled")}`;
  assert.equal(runScript(project, "bundled.mjs", usesBundle), "true,false\n");
  return checkSize(bundle);
}

function checkCompiledBundle(project) {
  const compiling = `
    import { compile } from "eff-vm/compiler";
    console.log(compile(${JSON.stringify(CORE_PROGRAM)}).code);
  `;
  const bundle = browserBundle(project, runScript(project, "compile.mjs", compiling));
  assert.equal(runScript(project, "compiled.mjs", bundle.text), "false,true\n");
  const uncompiled = browserBundle(project, CORE_PROGRAM);
  for (const sign of SIGNS_OF_DRIVER_AND_REPLAY) {
    assert.ok(uncompiled.text.includes(sign), `"${sign}" is no longer a sign of native generators`);
    assert.ok(!bundle.text.includes(sign), `it holds "${sign}"`);
  }
  return checkSize(bundle);
}
