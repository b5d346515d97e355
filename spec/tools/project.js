// Scratch projects that depend on this package, and the sources that the specs of the tools put in them.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const REGISTER = ["--import", "eff-vm/register"];

const NAMES = "{ gen, NonDet, run, runNonDetAll }";
export const IMPORT = `import ${NAMES} from "eff-vm";`;
export const REQUIRE = `const ${NAMES} = require("eff-vm");`;

/** An expression that gives `SUMS` if it is compiled, and throws a OneShotError if not. */
export const sums = (type = "") =>
  `run(runNonDetAll(gen(function* () { let n${type} = yield* NonDet.choose([1, 2]); ` +
  "n += yield* NonDet.choose([10, 20]); return n; }))).join()";
export const SUMS = "11,21,12,22";

/** Throws at line 6, column 9, in a second branch. */
export const throwing = (head, type = "") => `${head}

const search = gen(function* () {
  const n${type} = yield* NonDet.choose([1, 2]);
  if (n === 1) return n;
  throw new Error("second branch");
});
run(runNonDetAll(search));
`;

/** Cannot be compiled, because of line 4, column 3. */
export const refused = (head, type = "") => `${head}
gen(function* () {
  const n${type} = yield* NonDet.choose([1, 2]);
  eval("n");
});
`;

/** TypeScript whose error passes through line 4, column 10. Without its types, that line has another number. */
export const trailing = () => `${IMPORT} interface Gone {
}
const outer = gen(function* () {
  return yield* inner, 1;
}); const inner = gen(function* () { yield* NonDet.choose([1]); throw new Error("inner"); });
run(runNonDetAll(outer));
`;

const projects = [];
after(() => projects.forEach((project) => rmSync(project, { recursive: true, force: true })));

/** Gives the directory. Its name has a space and a letter that is not ASCII. */
export function createProject(files) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), "eff-vm prøject ")));
  projects.push(project);
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules", "eff-vm"), "junction");
  symlinkSync(join(ROOT, "node_modules", "tsx"), join(project, "node_modules", "tsx"), "junction");
  for (const [name, content] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), content);
  }
  return project;
}

/** Puts a copy of this package where the link was. Tools treat what lies in node_modules differently. */
export function installCopy(project) {
  const folder = join(project, "node_modules", "eff-vm");
  rmSync(folder);
  for (const name of ["package.json", "dist", "examples"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return project;
}

export function execute(binary, project, ...args) {
  const env = { ...process.env, FORCE_COLOR: "0" };
  return spawnSync(binary, args, {
    cwd: project,
    env,
    encoding: "utf8",
    timeout: 50_000,
    maxBuffer: Infinity,
  });
}

export function node(project, ...args) {
  return execute(process.execPath, project, ...args);
}

export function outputOf(project, ...args) {
  const { status, stdout, stderr } = node(project, ...args);
  expect(status, stdout + stderr).to.equal(0);
  return stdout.trim();
}

export function failureOf(project, ...args) {
  const { status, stderr } = node(project, ...args);
  expect(status, stderr).to.equal(1);
  return stderr;
}

/** A module of each kind, under `lib/`. Each exports `value`, which is `SUMS`. */
export const LIBRARY = {
  "lib/a.js": `${IMPORT} export const value = ${sums()};`,
  "lib/b.mjs": `${IMPORT} export const value = ${sums()};`,
  "lib/c.cjs": `${REQUIRE} exports.value = ${sums()};`,
  "lib/d.ts": `${IMPORT} enum E { A } export const value: string = ${sums(": number")};`,
  "lib/e.mts": `${IMPORT} export const value: string = ${sums(": number")};`,
  "lib/f.cts": `${IMPORT} export const value: string = ${sums(": number")};`,
};
const SPECIFIERS = ["a.js", "b.mjs", "c.cjs", "d.js", "e.mjs", "f.cjs"].map((name) => `./lib/${name}`);

export const IMPORTS_LIBRARY = SPECIFIERS.map(
  (specifier, index) => `import { value as v${index} } from "${specifier}"; console.log(v${index});`,
).join("\n");
export const REQUIRES_LIBRARY = SPECIFIERS.map(
  (specifier) => `console.log(require("${specifier}").value);`,
).join("\n");
export const LIBRARY_OUTPUT = SPECIFIERS.map(() => SUMS).join("\n");

/** An installed package that exports `value`, which is `SUMS`, from a generator that was published uncompiled. */
export const dependent = (name, field = "dependencies") => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({
    name,
    version: "1.0.0",
    type: "module",
    main: "index.js",
    [field]: { "eff-vm": "*" },
  }),
  [`node_modules/${name}/index.js`]: `${IMPORT} export const value = ${sums()};`,
});

/** `values.ts` exports three times `SUMS`: written directly, through a barrel, and in an installed package. */
export const EVERYDAY = {
  ...dependent("sums"),
  "node_modules/sums/index.d.ts": "export const value: string;",
  "effects/index.ts": 'export * from "./core";',
  "effects/core.ts": `export ${NAMES} from "eff-vm";`,
  "direct.ts": `${IMPORT} export const direct: string = ${sums(": number")};`,
  "values.ts": `${IMPORT.replace("eff-vm", "./effects")}
    import { value } from "sums";
    import { direct } from "./direct";
    export const values: string = [direct, ${sums(": number")}, value].join(" ");`,
};
export const EVERYDAY_VALUES = [SUMS, SUMS, SUMS].join(" ");
