// One measurement: node start.js PROJECT CACHE cold|second ARGUMENTS… It times a whole process of Node, from outside.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";

const [project, cache, start, ...args] = process.argv.slice(2);
if (start === "cold") rmSync(cache, { recursive: true, force: true });
mkdirSync(cache, { recursive: true });

// tsx keeps its cache among the temporary files.
const env = { ...process.env, EFF_VM_CACHE_DIR: cache, TMPDIR: cache, TEMP: cache };
const started = performance.now();
const output = execFileSync(process.execPath, args, { cwd: project, env, encoding: "utf8" });
console.log(JSON.stringify({ answer: Number(output), ms: performance.now() - started }));
