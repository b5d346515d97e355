// Starts a scratch project, and tells whether that start had to compile.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { createProject, IMPORT, REGISTER, sums } from "./project.js";

// The loader's thread and the command's child run this too.
const SPY = `const Module = require("node:module");
const { _compile } = Module.prototype;
Module.prototype._compile = function (code, file, ...rest) {
  if (/compiler\\.cjs$|esbuild.lib/.test(file)) require("node:fs").appendFileSync(__dirname + "/loaded.log", file + "\\n");
  return _compile.call(this, code, file, ...rest);
};`;

export const MAIN = `${IMPORT} console.log(${sums(": number")});`;

export const spiedProject = (files = { "main.ts": MAIN }) => createProject({ "spy.cjs": SPY, ...files });

export function environmentOf(project, variables) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("EFF_VM_"));
  return {
    ...Object.fromEntries(inherited),
    NODE_OPTIONS: `--require ${JSON.stringify(join(project, "spy.cjs"))}`,
    XDG_CACHE_HOME: join(project, "users-caches"),
    ...variables,
  };
}

export function start(project, variables = {}, args = [...REGISTER, "main.ts"], command = process.execPath) {
  const log = join(project, "loaded.log");
  rmSync(log, { force: true });
  const options = { cwd: project, env: environmentOf(project, variables), encoding: "utf8", timeout: 50_000 };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  const loaded = existsSync(log) ? readFileSync(log, "utf8") : "";
  return { status, stdout: stdout.trim(), stderr, isWarm: loaded === "", loaded };
}

export function expectStart(result, stdout, warmth) {
  expect(result).to.include({ stderr: "", status: 0, stdout, isWarm: warmth === "warm" });
}

export function write(project, name, text) {
  mkdirSync(dirname(join(project, name)), { recursive: true });
  writeFileSync(join(project, name), text);
}

export const folderOf = (project, directory = "node_modules/.cache/eff-vm") =>
  join(project, directory, "entries");

export function entriesOf(project, directory) {
  const folder = folderOf(project, directory);
  return existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
}
