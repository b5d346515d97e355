import { loadWorker } from "./load-worker.js";
import type { Answer, Description, Program, Question, TypeProblem } from "./messages.js";

/** Types can be written that take without end to check. */
const ANSWER_LIMIT_MS = 30_000;

interface Asker {
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

/** The page's end of the worker. The first question starts it, and so does the first after a failure. */
export class LanguageClient {
  private worker: Promise<Worker> | undefined;
  /** Oldest first, as the answers come. */
  private readonly waiting: Asker[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;

  async describe(program: Program, at: number): Promise<Description | null> {
    const answer = await this.ask({ is: "description", program, at });
    return answer.is === "description" ? answer.description : null;
  }

  async findProblems(program: Program): Promise<readonly TypeProblem[]> {
    const answer = await this.ask({ is: "problems", program });
    return answer.is === "problems" ? answer.problems : [];
  }

  private async ask(question: Question): Promise<Answer> {
    const worker = await (this.worker ??= this.start());
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ resolve, reject }) === 1) this.restartTimer(worker);
      worker.postMessage(question);
    });
  }

  private async start(): Promise<Worker> {
    try {
      const worker = await loadWorker();
      worker.onmessage = ({ data }: MessageEvent<Answer>) => {
        this.waiting.shift()?.resolve(data);
        this.restartTimer(worker);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        this.stop(worker, `TypeScript failed. ${event.message ?? ""}`);
      };
      return worker;
    } catch (error) {
      this.worker = undefined;
      throw error;
    }
  }

  private restartTimer(worker: Worker): void {
    clearTimeout(this.timer);
    if (this.waiting.length === 0) return;
    const reason = `TypeScript gave no answer in ${ANSWER_LIMIT_MS / 1000} seconds.`;
    this.timer = setTimeout(() => this.stop(worker, reason), ANSWER_LIMIT_MS);
  }

  private stop(worker: Worker, reason: string): void {
    worker.terminate();
    worker.onmessage = worker.onerror = null;
    clearTimeout(this.timer);
    this.worker = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(new Error(reason));
  }
}
