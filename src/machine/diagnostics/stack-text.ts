/* Tells the user's frames from ours in the text of a stack. In a bundle, or in another format than V8's, none is ours. */

export function splitStack(stack: string | undefined): [heading: string, ...frames: string[]] {
  const [heading, ...frames] = `${stack}`.split(/(?=\n {4}at )/);
  return [heading, ...frames];
}

let packageFolder: string | undefined;

export function isOwnFrame(frame = ""): boolean {
  packageFolder ??=
    /[^\s(]*(?=dist.machine\.js|src.machine.diagnostics.stack-text)/.exec(`${new Error().stack}`)?.[0] ?? "";
  return packageFolder !== "" && ["dist", "src"].some((folder) => frame.includes(packageFolder + folder));
}

/** `frames` from the first that is the user's. Those of Node, and built-in functions, are no one's. */
export function fromUsersFrame(frames: string[]): string[] {
  const first = frames.findIndex(
    (frame) => /:\d/.test(frame) && !/[ (]node:/.test(frame) && !isOwnFrame(frame),
  );
  return first < 0 ? [] : frames.slice(first);
}

/** The stack from where the user called the library. It is empty if our frames cannot be told from theirs. */
export function callersFrames(): string[] {
  const frames = splitStack(new Error().stack).slice(1);
  return isOwnFrame(frames[0]) ? fromUsersFrame(frames) : [];
}

/** Starts the stack of a new error of ours at the user's call, if that is in it. */
export function atCaller<E extends Error>(error: E): E {
  const [heading, ...frames] = splitStack(error.stack);
  const users = fromUsersFrame(frames);
  if (users.length > 0) error.stack = heading + users.join("");
  return error;
}

/** V8 keeps only so many frames of a stack, and `count` of our own must not crowd out the user's. */
export function withMoreFrames<E>(count: number, makeError: () => E): E {
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  const isLimited = typeof limit === "number" && limit > 0;
  if (isLimited) Reflect.set(Error, "stackTraceLimit", limit + count);
  try {
    return makeError();
  } finally {
    if (isLimited) Reflect.set(Error, "stackTraceLimit", limit);
  }
}
