import type { Job, Line, Problem, Report, Step } from "./messages.js";
import { Transcript } from "./transcript.js";

/** All that one run of a program did. */
export interface Recording {
  readonly steps: readonly Step[];
  readonly lines: readonly Line[];
  readonly problem?: Problem;
  /** It was stopped before its end, by the user or by the clock. */
  readonly stoppedBy?: "user" | "clock";
}

export const NOTHING: Recording = { steps: [], lines: [] };

const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** The output of a quicker program stays hidden until its step. */
const SLOW_MS = 1000;
const REDRAW_MS = 200;

/**
 * Runs `job` in a worker of its own, until it ends, `signal` stops it, or it has run for `limitMs` after it is compiled.
 * While a slow program runs, `onOutput` is given its lines so far.
 */
export function record(
  job: Job,
  signal: AbortSignal,
  limitMs: number,
  onOutput: (lines: readonly Line[]) => void,
): Promise<Recording> {
  return new Promise((resolve) => {
    const worker = new Worker(workerUrl);
    const steps: Step[] = [];
    const transcript = new Transcript();
    let hasNewLines = false;
    let redrawing: ReturnType<typeof setTimeout> | undefined;
    const redraw = (): void => {
      if (hasNewLines) onOutput(transcript.lines);
      hasNewLines = false;
      redrawing = setTimeout(redraw, REDRAW_MS);
    };
    let timer: ReturnType<typeof setTimeout> | undefined;
    const end = (ending: Pick<Recording, "problem" | "stoppedBy">): void => {
      worker.terminate();
      worker.onmessage = null;
      clearTimeout(timer);
      clearTimeout(redrawing);
      resolve({ steps, lines: transcript.lines, ...ending });
    };

    // The program shares the worker, and could post anything.
    worker.onmessage = ({ data }: MessageEvent<Report | null>) => {
      if (data?.is === "end") end({ problem: data.problem });
      else if (data?.is === "progress") {
        steps.push(...data.steps);
        transcript.add(data.lines, data.leftOut);
        hasNewLines ||= data.lines.length > 0;
      } else if (data?.is === "started") {
        redrawing ??= setTimeout(redraw, SLOW_MS);
        if (limitMs < Infinity) timer ??= setTimeout(() => end({ stoppedBy: "clock" }), limitMs);
      } else end({ problem: { text: "Stopped: the program posted a message of its own." } });
    };
    worker.onerror = ({ message }) => end({ problem: { text: message || "The worker failed." } });
    signal.addEventListener("abort", () => end({ stoppedBy: "user" }));
    worker.postMessage(job);
  });
}
