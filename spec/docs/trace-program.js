import { formatTrace, traceRuns } from "eff-vm/trace";
import { runProgram } from "./run-program.js";

/** The events of every run in a whole program, compiled as main.js or main.ts. */
export async function eventsOfProgram(source, language = "js") {
  const events = [];
  const stop = traceRuns((event) => events.push(event));
  try {
    await runProgram(source, { language });
  } finally {
    stop();
  }
  return events;
}

/** The same as text. */
export async function traceProgram(source, language = "js") {
  return `${formatTrace(await eventsOfProgram(source, language))}\n`;
}
