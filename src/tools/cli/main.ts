#!/usr/bin/env node
/* The `eff-vm` command. */
import { readFileSync } from "node:fs";
import { parseArgs, type ParseArgsOptionsConfig } from "node:util";
import { build } from "../ahead-of-time/build.js";
import { fail, tolerateClosedPipe, USAGE_ERROR, UsageError } from "./exits.js";
import { launch } from "./launch.js";
import { DEFAULT_PORT, serve } from "./serve.js";
import { writeSite } from "./write-site.js";

const DEFAULT_MAX_STEPS = 10_000;

const HELP = `Usage: eff-vm run [--fast] [--no-cache] [-C NAME] FILE [ARGUMENTS…]
       eff-vm trace [--json | --mermaid] [--library] [--max-steps N] [--no-cache] [-C NAME] FILE [ARGUMENTS…]
       eff-vm build [--out DIR] [--no-cache] FOLDER
       eff-vm playground [--port N | --out DIR]

  run         Runs a TypeScript or JavaScript file through the compiler, and warns of likely mistakes.
    --fast         Leaves out the checks behind the warnings.
    --no-cache     Neither reads nor writes the cache of compiled files. trace and build take it too.
    -C NAME        Adds a condition for exports and imports in package.json, as node --conditions does. trace takes it too.
  trace       Runs it, and prints the steps of every run in it.
    --json         One event on each line. The program's own output goes to standard error.
    --mermaid      The tree of resumptions. The program's own output goes to standard error.
    --library      Also the steps that the library takes for itself, such as those of a switch between fibers.
    --max-steps N  Stops the program after N steps. The default is ${DEFAULT_MAX_STEPS}.
  build       Compiles the JavaScript in FOLDER, such as the output of tsc, in place and with source maps.
    --out DIR      Writes to DIR instead, with copies of the other files. FOLDER is left as it is.
  playground  Serves the playground on this computer alone, and prints its address.
    --port N       The default is ${DEFAULT_PORT}, or the next that is free. A browser keeps work for each port apart.
    --out DIR      Writes it to DIR instead, as static files for any web server. Other files in DIR are kept.

  -h, --help      Prints this.
  -v, --version   Prints the version.

Options go before or after FILE. Put -- before any argument of the program's that starts with a dash.
Exit codes: the program's own; 1 if a file cannot be run, compiled or written; 2 for wrong usage; 3 at the step limit.`;

const COMMON = { help: { type: "boolean", short: "h" }, version: { type: "boolean", short: "v" } } as const;
const RUNNING = {
  "no-cache": { type: "boolean" },
  conditions: { type: "string", short: "C", multiple: true },
} as const;
const OPTIONS = new Map<string, ParseArgsOptionsConfig>([
  ["run", { fast: { type: "boolean" }, ...RUNNING }],
  [
    "trace",
    {
      json: { type: "boolean" },
      mermaid: { type: "boolean" },
      library: { type: "boolean" },
      "max-steps": { type: "string" },
      ...RUNNING,
    },
  ],
  ["build", { out: { type: "string" }, "no-cache": { type: "boolean" } }],
  ["playground", { port: { type: "string" }, out: { type: "string" } }],
]);

function parse(
  args: string[],
  options: ParseArgsOptionsConfig,
): { values: Record<string, unknown>; positionals: string[] } {
  try {
    return parseArgs({ args, options: { ...COMMON, ...options }, allowPositionals: true });
  } catch (error) {
    throw new UsageError(error instanceof Error ? error.message.replace(/\. .*/s, ".") : String(error));
  }
}

function wholeNumber(text: unknown, option: string, least: number, most: number): number {
  const number = /^\d+$/.test(`${text}`) ? Number(text) : NaN;
  if (number >= least && number <= most) return number;
  throw new UsageError(
    `${option} must be a whole number, ${most === Infinity ? `${least} or more` : `from ${least} to ${most}`}, not "${text}".`,
  );
}

function main([command, ...rest]: string[]): void {
  if (command === undefined) throw new UsageError("Give a command: run, trace, build or playground.");
  const options = OPTIONS.get(command);
  if (options === undefined && !command.startsWith("-"))
    throw new UsageError(`There is no command "${command}".`);
  const { values, positionals } = options ? parse(rest, options) : parse([command], {});
  if (values.help) return console.log(HELP);
  if (values.version)
    return console.log(JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version);

  const [file, ...args] = positionals;
  if (values.out === "") throw new UsageError("--out needs the name of a directory.");
  if (values["no-cache"]) process.env.EFF_VM_CACHE = "0";
  if (command === "build") {
    if (!file || args.length > 0)
      throw new UsageError("build takes one folder. To write to another, name that after --out.");
    return build(file, typeof values.out === "string" ? values.out : undefined);
  }
  if (command === "playground") {
    if (file !== undefined) throw new UsageError("playground takes no file.");
    if (typeof values.out !== "string")
      return serve(values.port === undefined ? undefined : wholeNumber(values.port, "--port", 0, 65535));
    if (values.port !== undefined) throw new UsageError("Give --port or --out, not both.");
    return writeSite(values.out);
  }
  if (file === undefined)
    throw new UsageError(options ? `${command} needs a file.` : `There is no command "${command}".`);
  const conditions = Array.isArray(values.conditions) ? values.conditions.map(String) : [];
  if (command === "run")
    return launch(
      file,
      args,
      { show: "nothing", maxSteps: 0, library: false, warnings: !values.fast },
      conditions,
    );
  if (values.json && values.mermaid) throw new UsageError("Give --json or --mermaid, not both.");
  const maxSteps = wholeNumber(values["max-steps"] ?? DEFAULT_MAX_STEPS, "--max-steps", 1, Infinity);
  const show = values.json ? "json" : values.mermaid ? "mermaid" : "text";
  launch(file, args, { show, maxSteps, library: !!values.library, warnings: true }, conditions);
}

tolerateClosedPipe();
try {
  main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  fail(`${error.message} See eff-vm --help.`, USAGE_ERROR);
}
