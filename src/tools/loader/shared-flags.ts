/* What the program's thread and the loader's must agree on. */
const FLAGS = ["runsAsModules", "hasWarnedOfMetadata", "hasWarnedOfFormat"] as const;
export type Flag = (typeof FLAGS)[number];

let flags: Uint8Array = new Uint8Array(new SharedArrayBuffer(FLAGS.length));

export function sharedFlags(): Uint8Array {
  return flags;
}

export function adoptFlags(programs: Uint8Array): void {
  flags = programs;
}

export function isSet(flag: Flag): boolean {
  return Atomics.load(flags, FLAGS.indexOf(flag)) === 1;
}

export function set(flag: Flag): void {
  Atomics.store(flags, FLAGS.indexOf(flag), 1);
}
