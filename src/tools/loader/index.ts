/* `node --import eff-vm/register`: compiles the user's files as Node loads them, and runs TypeScript. */
import Module from "node:module";
import { announceCompiler } from "../project/announce-compiler.js";
import { announceInspector } from "../project/inspector.js";
import { loadSync, resolve } from "./import-hooks.js";
import { lendResolve } from "./import-meta.js";
import { hookRequire } from "./require-hooks.js";
import { sharedFlags } from "./shared-flags.js";

// Earlier versions lack `registerHooks`, or fail on CommonJS when other hooks run on the loader's thread.
const [major, minor, patch] = process.versions.node.split(".").map(Number);
const isAtLeast = (line: number, leastMinor: number, leastPatch: number): boolean =>
  major === line && (minor - leastMinor || patch - leastPatch) >= 0;
const hasSyncHooks = isAtLeast(22, 22, 3) || isAtLeast(24, 11, 1) || isAtLeast(25, 1, 0) || major > 25;

announceCompiler();
lendResolve();
announceInspector();
process.setSourceMapsEnabled(true);
if (hasSyncHooks) Module.registerHooks({ resolve, load: loadSync });
else Module.register("./import-hooks.js", import.meta.url, { data: sharedFlags() });
hookRequire({ importsAreHooked: hasSyncHooks });
