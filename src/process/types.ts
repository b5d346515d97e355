import type { Concurrent } from "../concurrent/types.js";
import type { Effect } from "../core/index.js";

declare const spawned: unique symbol;
declare const result: unique symbol;

/** In a row: the computation belongs in a process, under `runProcesses`. */
export type Process = Effect<"Process">;

/** In a row: a spawned process performs `E`. Only the handlers around `runProcesses` can serve it. */
export interface Spawned<out E> {
  /** Only types live here. */
  readonly [spawned]: E;
}

/** The row `E` outside `runProcesses`. */
export type WithoutProcesses<E> =
  E extends Spawned<infer Child> ? WithoutProcesses<Child> : E extends Process ? Concurrent : E;

/** Names a process. `A` is the result type of its body, which is how a server's pid knows its protocols. */
export interface Pid<out A = unknown> {
  readonly id: number;
  /** Only types live here. */
  readonly [result]: A;
}

/** Equal, by `===`, to no other reference. */
export interface Ref {
  readonly id: number;
}

export type ExitReason =
  | { readonly kind: "normal" }
  | { readonly kind: "killed" }
  /** Given to `exit`, `interrupt` or `shutdown` by the program. */
  | { readonly kind: "error"; readonly error: unknown }
  | { readonly kind: "exception"; readonly exception: unknown }
  | { readonly kind: "linked"; readonly pid: Pid; readonly reason: ExitReason }
  | { readonly kind: "notRunning" };

/** The message that a monitor sends. */
export interface Down {
  readonly kind: "down";
  readonly ref: Ref;
  readonly pid: Pid;
  readonly reason: ExitReason;
}

export type { result };
