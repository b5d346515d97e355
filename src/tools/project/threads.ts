import { createRequire } from "node:module";
import type Threads from "node:worker_threads";

/** Not imported, since on Deno the first import fixes the module's exports for good, and the loader has to change `Worker`. */
export const threads: typeof Threads = createRequire(import.meta.url)("node:worker_threads");
