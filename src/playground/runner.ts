import type { TraceEvent } from "../trace/index.js";
import { MAX_LINES, MAX_STEPS, TIME_LIMIT_MS, type Problem, type Report } from "./messages.js";

/** All that one run of a program did. */
export interface Recording {
  readonly events: TraceEvent[];
  /** Each line of output, with how many events came before it. */
  readonly lines: { readonly text: string; readonly after: number }[];
  readonly problem?: Problem;
}

const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** Loading the compiler and compiling have a limit of their own, so that a slow machine does not fail every program. */
const START_LIMIT_MS = 30_000;

/** Runs `source` in a worker of its own, which is stopped at the time limit or by `signal`. */
export function record(source: string, signal: AbortSignal): Promise<Recording> {
  return new Promise((resolve) => {
    const worker = new Worker(workerUrl);
    const { events, lines }: Recording = { events: [], lines: [] };
    const end = (problem?: Problem): void => {
      worker.terminate();
      worker.onmessage = null;
      clearTimeout(timer);
      resolve({ events, lines, problem });
    };
    const limit = (ms: number): ReturnType<typeof setTimeout> =>
      setTimeout(() => end({ text: `Stopped after ${ms / 1000} seconds. Is there a loop with no end?` }), ms);
    let timer = limit(START_LIMIT_MS);
    let hasStarted = false;

    // The program shares the worker, so the page keeps the limits too.
    worker.onmessage = ({ data }: MessageEvent<Report | null>) => {
      if (data?.is === "end") end(data.problem);
      else if (data?.is === "event" && events.length < MAX_STEPS) events.push(data.event);
      else if (data?.is === "line" && lines.length < MAX_LINES)
        lines.push({ text: data.text, after: events.length });
      else if (data?.is === "started" && !hasStarted) {
        hasStarted = true;
        clearTimeout(timer);
        timer = limit(TIME_LIMIT_MS);
      } else end({ text: "Stopped: the program posted a message of its own." });
    };
    worker.onerror = ({ message }) => end({ text: message || "The worker failed." });
    signal.addEventListener("abort", () => end());
    worker.postMessage(source);
  });
}
