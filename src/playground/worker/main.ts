/* Compiles one program and runs it under the tracer. The page starts a new worker for each run. */
import * as control from "../../control/index.js";
import * as main from "../../index.js";
import * as processes from "../../process/index.js";
import * as runtime from "../../runtime/v2.js";
import * as tracer from "../../trace/index.js";
import type { Job } from "../messages.js";
import { CHECK, checkFor, withChecks } from "./checks.js";
import { consoleFor } from "./console.js";
import { Exploring } from "./exploring.js";
import { hooksFor } from "./hooks.js";
import { Outbox } from "./outbox.js";
import { problemOf } from "./problems.js";
import { Program, withLinesOnly } from "./program.js";
import { Tape } from "./tape.js";
import { countTimers, untilIdle } from "./timers.js";

const outbox = new Outbox(postMessage.bind(self));

function requireFor(concurrent: object): (specifier: string) => object {
  const modules = new Map<string, object>([
    ["eff-vm", main],
    ["eff-vm/control", control],
    ["eff-vm/concurrent", concurrent],
    ["eff-vm/process", processes],
    ["eff-vm/trace", tracer],
    ["eff-vm/runtime/v2", runtime],
  ]);
  return (specifier) => {
    const module = modules.get(specifier);
    if (module === undefined)
      throw new Error(`The playground has no module "${specifier}". It has eff-vm and its entries.`);
    return module;
  };
}

// The program has a console of its own, so this one is the library's.
console.error = (text: unknown): void => {
  const message = `${text}`.replace(/^eff-vm: w/, "W");
  outbox.line("warning", withLinesOnly(message).replace(/\n +at (line \d+)/, " ($1)"));
};

async function runJob({ source, checks }: Job): Promise<void> {
  let program: Program;
  try {
    program = new Program(checks === undefined ? source : withChecks(source, checks));
  } catch (error) {
    return outbox.end(problemOf(error, source));
  }
  const tape = new Tape(program, outbox);
  const exploring = new Exploring(tape);
  function fail(error: unknown): void {
    tape.finish();
    outbox.end(problemOf(error, source, program, tape.faults.get(error)));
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
      require: requireFor(exploring.module),
      console: consoleFor(outbox, (value) => tape.inspector.text(value, 100)),
    };
    await program.run(
      hooksFor(program, tape.recorder),
      checks === undefined ? globals : { ...globals, [CHECK]: checkFor(outbox) },
    );
  } catch (error) {
    return fail(error);
  }
  await untilIdle(() => outbox.count);
  if (checks === undefined) exploring.replay((text) => outbox.line("note", text));
  tape.finish();
  outbox.end();
}

addEventListener("message", ({ data }: MessageEvent<Job>) => void runJob(data), { once: true });
