/* The cache's switches. They are variables, so that they reach every tool, thread and child process alike. */
const DEFAULT_MEGABYTES = 128;

export function isCacheOn(): boolean {
  const variable = process.env.EFF_VM_CACHE;
  return variable !== "0" && variable !== "false";
}

export function chosenDirectory(): string | undefined {
  return process.env.EFF_VM_CACHE_DIR || undefined;
}

export function maxBytes(): number {
  const variable = process.env.EFF_VM_CACHE_MAX_MB;
  const megabytes = variable ? Number(variable) : DEFAULT_MEGABYTES;
  if (megabytes > 0) return megabytes * 2 ** 20;
  throw new TypeError(
    `EFF_VM_CACHE_MAX_MB must be a number above 0, not "${variable}". To switch the cache off, set EFF_VM_CACHE=0.`,
  );
}
