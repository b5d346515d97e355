/* Compiles one program and runs it under the tracer. The page starts a new worker for each run. */
import * as control from "../../control/index.js";
import * as main from "../../index.js";
import * as processes from "../../process/index.js";
import * as runtime from "../../runtime/v2.js";
import * as tracer from "../../trace/index.js";
import type { Job, Problem } from "../messages.js";
import { CHECK, checkFor, withChecks } from "./checks.js";
import { consoleFor } from "./console.js";
import { Exploring } from "./exploring.js";
import { hooksFor } from "./hooks.js";
import { misspeltImports, requireFor } from "./imports.js";
import { Outbox } from "./outbox.js";
import { problemOf } from "./problems.js";
import { forReader, Program } from "./program.js";
import { Tape } from "./tape.js";
import { countTimers, untilIdle } from "./timers.js";

const outbox = new Outbox(postMessage.bind(self));

function modulesWith(concurrent: object): Map<string, object> {
  return new Map<string, object>([
    ["eff-vm", main],
    ["eff-vm/control", control],
    ["eff-vm/concurrent", concurrent],
    ["eff-vm/process", processes],
    ["eff-vm/trace", tracer],
    ["eff-vm/runtime/v2", runtime],
  ]);
}

// An error that is made deep in the library must still show the frame of the program's that it came from.
Object.assign(Error, { stackTraceLimit: 100 });

async function runJob({ source, checks }: Job): Promise<void> {
  // The program has a console of its own, so this one is the library's.
  console.error = (text: unknown): void => {
    const message = `${text}`.replace(/^eff-vm: w/, "W");
    outbox.line("warning", forReader(message, source).replace(/\n +at (line \d+|the checks)/, " ($1)"));
  };
  let program: Program;
  try {
    program = new Program(checks === undefined ? source : withChecks(source, checks));
  } catch (error) {
    return outbox.end(problemOf(error, source));
  }
  const tape = new Tape(program, outbox);
  const exploring = new Exploring(tape);
  const modules = modulesWith(exploring.module);
  function end(problem?: Problem): void {
    for (const { message } of misspeltImports(modules, program.imports))
      if (message !== problem?.text) outbox.line("warning", message);
    outbox.end(problem);
  }
  function fail(error: unknown): void {
    tape.finish();
    end(problemOf(error, source, program, tape.faults.get(error)));
  }
  addEventListener("unhandledrejection", ({ reason }) => fail(reason));
  addEventListener("error", (event) => {
    event.preventDefault();
    fail(event.error);
  });
  countTimers();
  outbox.started();
  if (checks === undefined) tape.start();
  try {
    const globals = {
      require: requireFor(modules, program.imports),
      console: consoleFor(outbox, (value) => tape.inspector.text(value, 100)),
    };
    await program.run(
      hooksFor(program, tape),
      checks === undefined ? globals : { ...globals, [CHECK]: checkFor(outbox, source, program) },
    );
  } catch (error) {
    return fail(error);
  }
  await untilIdle(() => outbox.count);
  if (checks === undefined) exploring.replay((text) => outbox.line("note", text));
  tape.finish();
  end();
}

addEventListener("message", ({ data }: MessageEvent<Job>) => void runJob(data), { once: true });
