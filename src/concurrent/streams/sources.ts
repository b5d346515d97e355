/* Node streams, web streams and other async iterables, behind one way to pull and to close. */

export interface Source<T> {
  next(): PromiseLike<IteratorResult<T>>;
  /** Closes it before its end. `pull` is a call of `next` that has not been answered. */
  close(hasStarted: boolean, pull: Promise<unknown> | null): Promise<unknown>;
  /** Lets go of it, whether it has ended or been closed. */
  release?(): void;
}

/*
 * Note [A close that may never answer]
 *
 * An async generator does not return until its pull has ended, nor does a stream that is made of one, and a branch of
 * a `tee` is not cancelled until the other is. Nothing tells these from a source that is merely slow to close, and to
 * wait for ever would defeat the timeout that left them. So where they cannot be ruled out, the wait has a limit.
 */
const BUSY_LIMIT_MS = 250;
const TEE_LIMIT_MS = 1000;

/** As they were when the package was loaded, so that a test's fake timers do not lift the limit. */
const timers = /* @__PURE__ */ (() => ({ set: globalThis.setTimeout, clear: globalThis.clearTimeout }))();

function atMost(ms: number, closing: Promise<unknown>): Promise<unknown> {
  const { set, clear } = timers;
  return new Promise((resolve, reject) => {
    const timer = set(resolve, ms);
    void closing.then(resolve, reject).then(() => clear(timer));
  });
}

/** Iterators whose `return` is known to cut a pull short. */
export const interruptible = /* @__PURE__ */ new WeakSet<object>();

export function isSource(source: AsyncIterable<unknown>): boolean {
  return typeof source?.[Symbol.asyncIterator] === "function" || isWebStream(source);
}

export function open<T>(source: AsyncIterable<T>): Source<T> {
  if (isWebStream(source)) return openWebStream(source);
  return isNodeStream(source) ? openNodeStream(source) : openIterable(source);
}

function openIterable<T>(source: AsyncIterable<T> & { destroy?(): void }): Source<T> {
  const iterator = source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async close(hasStarted, pull) {
      if (!hasStarted || pull !== null) source.destroy?.();
      const closing = Promise.resolve(iterator.return?.());
      if (pull === null) return closing;
      // What its finalizers throw arrives at the pull that they have cut short.
      if (interruptible.has(iterator)) return Promise.all([closing, pull]);
      let isBusy = true;
      const rest = (): boolean => (isBusy = false);
      await atMost(BUSY_LIMIT_MS, Promise.race([closing, pull.then(rest, rest)]));
      return isBusy ? undefined : closing;
    },
  };
}

interface WebStream<T> {
  getReader(): { read(): Promise<IteratorResult<T>>; cancel(): Promise<void>; releaseLock(): void };
}

function isWebStream<T>(source: AsyncIterable<T>): source is AsyncIterable<T> & WebStream<T> {
  return typeof Object(source).getReader === "function";
}

function openWebStream<T>(stream: WebStream<T>): Source<T> {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    close: (_hasStarted, pull) => atMost(pull === null ? TEE_LIMIT_MS : BUSY_LIMIT_MS, reader.cancel()),
    release: () => reader.releaseLock(),
  };
}

interface NodeStream {
  readonly aborted?: boolean;
  readonly closed?: boolean;
  readonly destroyed?: boolean;
  /** Whether a file or a socket has yet to open. */
  readonly pending?: boolean;
  readonly _readableState?: { readonly reading?: boolean; readonly emitClose?: boolean };
  on(event: "error" | "close", listener: (error?: unknown) => void): unknown;
  destroy(): unknown;
}

function isNodeStream<T>(source: AsyncIterable<T>): source is AsyncIterable<T> & NodeStream {
  const { on, destroy } = Object(source);
  return typeof on === "function" && typeof destroy === "function";
}

/** The first `error` event of each stream that is listened to. */
const streamFailures = /* @__PURE__ */ new WeakMap<object, { readonly error: unknown } | null>();

/** An `error` event that no one hears ends the process. The listener stays, because one may come at any time. */
export function listenForFailure(source: AsyncIterable<unknown>): void {
  if (!isNodeStream(source) || streamFailures.has(source)) return;
  streamFailures.set(source, null);
  source.on("error", (error) => streamFailures.set(source, streamFailures.get(source) ?? { error }));
}

function openNodeStream<T>(stream: AsyncIterable<T> & NodeStream): Source<T> {
  const iterator = stream[Symbol.asyncIterator]();
  let isIterating = false;
  return {
    next() {
      // The iterator starts to listen at its first pull, and would miss an error that was only emitted.
      const failure = isIterating ? null : streamFailures.get(stream);
      if (failure) {
        stream.destroy();
        throw failure.error;
      }
      isIterating = true;
      return iterator.next();
    },
    async close(hasStarted, pull) {
      const { reading = true, emitClose = false } = stream._readableState ?? {};
      const closed = untilClosed(stream);
      // The iterator knows to leave the connection of an HTTP request open, but it has to be at a `yield` for that.
      const isAtYield = hasStarted && pull === null;
      if (!isAtYield) stream.destroy();
      const returned = iterator.return?.();
      const closing = Promise.all([closed, returned]);
      await (reading || !emitClose || pull !== null ? atMost(BUSY_LIMIT_MS, closing) : closing);
    },
  };
}

/** Call it just before the stream is destroyed. It rejects only if the closing itself fails. */
function untilClosed(stream: NodeStream): Promise<unknown> {
  const hasOtherCause = stream.destroyed === true || stream.pending === true;
  return new Promise((resolve, reject) => {
    if (stream.closed === true) return resolve(undefined);
    stream.on("close", resolve);
    stream.on("error", (error) => {
      // The iterator destroys its stream with an AbortError, and an HTTP message that is aborted reports a reset.
      const isOurDoing = Object(error).code === "ABORT_ERR" || stream.aborted === true;
      if (hasOtherCause || isOurDoing) resolve(undefined);
      else reject(error);
    });
  });
}
