export const CANNOT_RUN = 1;
export const USAGE_ERROR = 2;
export const STEP_LIMIT = 3;

export class UsageError extends Error {}

export function fail(message: string, code = CANNOT_RUN): never {
  process.stderr.write(`eff-vm: ${message}\n`);
  process.exit(code);
}

/** A program that writes this long and this often to a closed pipe is taken to be endless. */
const GRACE = { milliseconds: 2000, writes: 20 };

let closedAt: number | undefined;

export function isPipeClosed(): boolean {
  return closedAt !== undefined;
}

/**
 * As under `| head`: the rest of the output is dropped, so that the program can reach its exit code.
 * Each write is checked, since a busy program never lets the stream's own event fire.
 */
export function tolerateClosedPipe(): void {
  const { stdout } = process;
  const noteFailure = (error: NodeJS.ErrnoException | null): void => {
    if (!error || isPipeClosed()) return;
    if (error.code !== "EPIPE") fail(`Cannot write the output: ${error.message}`);
    closedAt = performance.now();
  };
  // Node would keep what a full pipe does not take until the event loop turns, and lose it at an exit.
  Reflect.get(stdout, "_handle")?.setBlocking?.(true);
  const write = stdout.write.bind(stdout);
  let dropped = 0;
  stdout.on("error", noteFailure);
  stdout.write = (...args: unknown[]) => {
    if (closedAt === undefined) {
      const result = Reflect.apply(write, stdout, args);
      noteFailure(stdout.errored);
      // No "drain" would follow a false.
      return result || isPipeClosed();
    }
    if (++dropped > GRACE.writes && performance.now() - closedAt > GRACE.milliseconds) process.exit();
    const done = args.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}
