export const CANNOT_RUN = 1;
export const USAGE_ERROR = 2;
export const STEP_LIMIT = 3;

export class UsageError extends Error {}

export function fail(message: string, code = CANNOT_RUN): never {
  process.stderr.write(`eff-vm: ${message}\n`);
  process.exit(code);
}

/** As under `| head`. Each write is checked, since a busy program never lets the stream's own event fire. */
export function exitOnClosedPipe(): void {
  const { stdout } = process;
  const exitIfClosed = (error: NodeJS.ErrnoException | null): void => {
    if (error?.code === "EPIPE") process.exit(0);
    if (error) fail(`Cannot write the output: ${error.message}`);
  };
  // Node would keep what a full pipe does not take until the event loop turns, and lose it at an exit.
  Reflect.get(stdout, "_handle")?.setBlocking?.(true);
  const write = stdout.write.bind(stdout);
  stdout.on("error", exitIfClosed);
  stdout.write = (...args: unknown[]) => {
    const result = Reflect.apply(write, stdout, args);
    exitIfClosed(stdout.errored);
    return result;
  };
}
