import { spawn } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { handOverInspector } from "../project/inspector.js";
import { conditionsIn } from "../project/conditions.js";
import { readSource } from "../project/read-source.js";
import { checkSyntax } from "../loader/strip.js";
import { fail } from "./exits.js";
import { forwardSignals } from "./signals.js";

/** What preload.ts is to do in the program's process. */
export interface Watching {
  readonly show: "nothing" | "text" | "json" | "mermaid";
  readonly maxSteps: number;
  /** Whether the trace has the library's own steps. */
  readonly library: boolean;
  readonly warnings: boolean;
}

/** Runs `file` as the main module of a process of its own, so that it behaves as it does under `node`. */
export function launch(
  file: string,
  args: string[],
  { show, maxSteps, library, warnings }: Watching,
  conditions: string[],
): void {
  checkFile(file);
  const installed = installedPreload(resolve(file));
  const preload = installed ?? new URL("./preload.js", import.meta.url);
  preload.search = `${new URLSearchParams({ show, maxSteps: `${maxSteps}`, library: `${library}` })}`;
  const env = {
    ...process.env,
    EFF_VM_WARNINGS: warnings ? (process.env.EFF_VM_WARNINGS ?? "1") : "0",
    ...(!installed && { EFF_VM_SUPPLY_PACKAGE: "1" }),
  };
  const flags = [...conditionsIn(process.execArgv), ...conditions].map((name) => `--conditions=${name}`);
  const child = spawn(
    process.execPath,
    [...handOverInspector(), ...flags, "--import", preload.href, resolve(file), ...args],
    {
      stdio: "inherit",
      env,
    },
  );
  forwardSignals(child);
  child.on("exit", (code, signal) => process.exit(code ?? 128 + (signal ? constants.signals[signal] : 0)));
}

/** If the file's project has the package, the tracer has to watch that copy of the machine. */
function installedPreload(file: string): URL | undefined {
  try {
    const preload = join(dirname(createRequire(file).resolve("eff-vm/package.json")), "dist", "preload.js");
    return existsSync(preload) ? pathToFileURL(preload) : undefined;
  } catch {
    return undefined;
  }
}

const EXTENSIONS = [".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"];

/** Node's own reports of these come with a stack trace of its loader. */
function checkFile(file: string): void {
  if (!existsSync(file)) fail(`${file}: there is no such file.`);
  if (!statSync(file).isFile()) fail(`${file}: that is not a file.`);
  if (!EXTENSIONS.includes(extname(file)))
    fail(`${file}: the name must end in one of ${EXTENSIONS.join(" ")}`);
  try {
    checkSyntax(file, readSource(file));
  } catch (error) {
    fail((error as Error).message);
  }
}
