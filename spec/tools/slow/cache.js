// The tools that scripts/check-tools.sh installs.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect } from "chai";
import { execute, ROOT } from "../project.js";

export const cached = (tool, ...path) => join(ROOT, "node_modules", ".cache", tool, "node_modules", ...path);

export const NODE_24 = join(ROOT, "node_modules", ".cache", "node-24", "bin", "node");

export function link(project, tool, ...names) {
  for (const name of names) symlinkSync(cached(tool, name), join(project, "node_modules", name), "junction");
  return project;
}

/** All that the command has printed. */
export function reportOf(status, ...command) {
  const result = execute(...command);
  const report = stripVTControlCharacters(result.stdout + result.stderr).trim();
  expect(result.status, result.error?.message ?? report).to.equal(status);
  return report;
}
