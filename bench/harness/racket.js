import { spawnSync } from "node:child_process";
import { join } from "node:path";

export const racket = {
  command: "racket",

  /** Why it cannot be used here, or null. */
  missing: () => (spawnSync("racket", ["--version"]).status === 0 ? null : "`racket` was not found"),

  args: (sourceDir, name, n) => [join(sourceDir, `${name}.rkt`), String(n)],
};
