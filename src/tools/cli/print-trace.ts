import { formatEvent, formatMermaid, traceRuns, type TraceEvent } from "../../trace/index.js";
import { fail, isPipeClosed, STEP_LIMIT } from "./exits.js";

const [RED, YELLOW, MAGENTA, CYAN, DIM] = [31, 33, 35, 36, 2];
const COLOURS: Partial<Record<TraceEvent["kind"], number>> = {
  handle: CYAN,
  control: MAGENTA,
  control0: MAGENTA,
  capture: MAGENTA,
  resume: YELLOW,
  discard: YELLOW,
  abort: RED,
  throw: RED,
  dropped: RED,
  switch: CYAN,
  return: DIM,
};

/** Prints every run of this process as it happens, or, as Mermaid, when the process ends. */
export function printTrace(format: "text" | "json" | "mermaid", maxSteps: number, library: boolean): void {
  const { stdout, stderr, env } = process;
  const write = stdout.write.bind(stdout);
  const hasColour =
    !env.NO_COLOR && (env.FORCE_COLOR ? env.FORCE_COLOR !== "0" : stdout.isTTY && env.TERM !== "dumb");
  const events: TraceEvent[] = [];
  let lastRun = 0;
  let shown = 0;
  let isCutShort = false;

  function printText(event: TraceEvent): void {
    if (event.isFolded) return;
    if (event.run !== lastRun && event.kind !== "dropped") write(`run ${(lastRun = event.run)}\n`);
    const colour = hasColour && COLOURS[event.kind];
    write(colour ? `  \x1b[${colour}m${formatEvent(event)}\x1b[0m\n` : `  ${formatEvent(event)}\n`);
  }

  // What another program is to read must have nothing mixed into it.
  if (format !== "text") stdout.write = stderr.write.bind(stderr);
  const stop = traceRuns(
    (event) => {
      // Continuations that the limit has left unused were not dropped by the program.
      if (isCutShort) return;
      if (!event.isFolded && ++shown > maxSteps && event.kind !== "dropped") {
        isCutShort = true;
        if (isPipeClosed()) process.exit();
        fail(`Stopped after ${maxSteps} steps. Raise the limit with --max-steps.`, STEP_LIMIT);
      }
      if (format === "text") printText(event);
      else if (format === "json") write(`${JSON.stringify(event)}\n`);
      else events.push(event);
    },
    { library },
  );
  process.on("exit", () => {
    stop();
    if (format === "mermaid") write(`${formatMermaid(events)}\n`);
  });
}
