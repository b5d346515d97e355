/** The error in the exit reason of a supervisor that has given up. Its `cause` is the reason of the last crash. */
export class RestartLimitError extends Error {
  override readonly name = "RestartLimitError";
}

/** The error in the report of a child that took longer than `shutdownWithin` to shut down. */
export class ShutdownTimeoutError extends Error {
  override readonly name = "ShutdownTimeoutError";
}

/** The error that counts as the crash of a child that took longer than `readyWithin` to be ready. */
export class ReadyTimeoutError extends Error {
  override readonly name = "ReadyTimeoutError";
}
