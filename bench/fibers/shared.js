/** fork_join forks this many fibers before it joins any, and then starts again, until it has forked n. */
export const BATCH = 100_000;

/** timeouts shares its n calls among this many fibers, so that the time is spent working and not sleeping. */
export const WORKERS = 1_000;
export const SHORT_MS = 1;
export const LONG_MS = 3_600_000;
/** One call in ten never answers, and has the short timeout. The rest yield once, and have the long one. */
export const hangs = (call) => call % 10 === 0;

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
