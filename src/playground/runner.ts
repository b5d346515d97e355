import type { Job, Line, Problem, Report, Step } from "./messages.js";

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

/** Runs `job` in a worker of its own, until it ends, `signal` stops it, or it has run for `limitMs` after it is compiled. */
export function record(job: Job, signal: AbortSignal, limitMs: number): Promise<Recording> {
  return new Promise((resolve) => {
    const worker = new Worker(workerUrl);
    const steps: Step[] = [];
    const lines: Line[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    const end = (ending: Pick<Recording, "problem" | "stoppedBy">): void => {
      worker.terminate();
      worker.onmessage = null;
      clearTimeout(timer);
      resolve({ steps, lines, ...ending });
    };

    // The program shares the worker, and could post anything.
    worker.onmessage = ({ data }: MessageEvent<Report | null>) => {
      if (data?.is === "end") end({ problem: data.problem });
      else if (data?.is === "progress") {
        steps.push(...data.steps);
        lines.push(...data.lines);
      } else if (data?.is === "started") {
        if (limitMs < Infinity) timer ??= setTimeout(() => end({ stoppedBy: "clock" }), limitMs);
      } else end({ problem: { text: "Stopped: the program posted a message of its own." } });
    };
    worker.onerror = ({ message }) => end({ problem: { text: message || "The worker failed." } });
    signal.addEventListener("abort", () => end({ stoppedBy: "user" }));
    worker.postMessage(job);
  });
}
