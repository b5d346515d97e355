/* Compiles one program and runs it under the tracer. The page starts a new worker for each run. */
import { transform } from "sucrase";
import { compile, CompileError } from "../compiler/index.js";
import * as concurrent from "../concurrent/index.js";
import * as control from "../control/index.js";
import * as runtime from "../runtime/v2.js";
import * as main from "../index.js";
import * as processes from "../process/index.js";
import * as tracer from "../trace/index.js";
import { show } from "../trace/show.js";
import { MAX_LINES, MAX_STEPS, type Problem, type Report } from "./messages.js";

const MODULES = new Map<string, object>([
  ["eff-vm", main],
  ["eff-vm/control", control],
  ["eff-vm/concurrent", concurrent],
  ["eff-vm/process", processes],
  ["eff-vm/trace", tracer],
  ["eff-vm/runtime/v2", runtime],
]);

const post = postMessage.bind(self);
let hasEnded = false;

function report(message: Report): void {
  // The page may be slow to stop a worker that never stops talking.
  if (!hasEnded) post(message);
  hasEnded ||= message.is === "end";
}

function stop(text: string): never {
  report({ is: "end", problem: { text } });
  throw new Error(text);
}

function load(specifier: string): object {
  const module = MODULES.get(specifier);
  if (module === undefined)
    throw new Error(`The playground has no module "${specifier}". It has eff-vm and its entries.`);
  return module;
}

let lines = 0;

function log(...values: unknown[]): void {
  if (++lines > MAX_LINES) stop(`Stopped after ${MAX_LINES} lines of output.`);
  const text = values
    .map((value) => (typeof value === "string" ? value : show(value, () => undefined, 100)))
    .join(" ");
  report({ is: "line", text: text.slice(0, 10_000) });
}

async function runProgram(source: string): Promise<void> {
  const compiled = compile(source, { filename: "program.ts" }).code;
  const { code } = transform(compiled, { transforms: ["typescript", "imports"], disableESTransforms: true });
  const program = new Function("require", "exports", "console", `return (async () => {${code}\n})();`);
  report({ is: "started" });
  const stopTracing = tracer.traceRuns((event) => {
    if (event.step > MAX_STEPS)
      stop(`Stopped after ${MAX_STEPS} steps. Is there a loop or a recursion with no end?`);
    report({ is: "event", event });
  });
  try {
    await program(load, {}, { log, info: log, warn: log, error: log, debug: log });
  } finally {
    stopTracing();
  }
}

function problemOf(error: unknown): Problem {
  if (error instanceof CompileError)
    return { text: `Line ${error.line}, column ${error.column}: ${error.reason}`, line: error.line };
  if (!(error instanceof Error)) return { text: `Uncaught ${show(error, () => undefined)}` };
  // The other lines of the stack point into generated code.
  const chain = (error.stack ?? "").split("\n").filter((line) => line.startsWith("    through "));
  const line = /\((\d+):\d+\)$/.exec(error instanceof SyntaxError ? error.message : "")?.[1];
  return { text: [String(error), ...chain].join("\n"), ...(line && { line: Number(line) }) };
}

addEventListener("unhandledrejection", ({ reason }) => report({ is: "end", problem: problemOf(reason) }));
addEventListener("message", ({ data }: MessageEvent<string>) => {
  runProgram(data).then(
    // A rejection that no one awaits is announced only after this task.
    () => setTimeout(() => report({ is: "end" })),
    (error) => report({ is: "end", problem: problemOf(error) }),
  );
});
