import { badArgument, requireDelay, requireOptions } from "../machine/diagnostics/checks.js";
import { pure, type Eff } from "../core/index.js";
import { requirePid } from "./actor.js";
import { call, cast, type Subject } from "./calls.js";
import type { Pid, Process } from "./types.js";

declare const reply: unique symbol;
declare const methods: unique symbol;
declare const served: unique symbol;

/** In a protocol: the caller waits for an `R`. */
export interface Call<out R> {
  /** Only types live here. */
  readonly [reply]: { readonly value: R };
}

/** In a protocol: the sender does not wait. */
export interface Cast {
  /** Only types live here. */
  readonly [reply]: null;
}

/** The run-time side of the interface `P`. As with an effect, this value is its identity. */
export interface Protocol<in out P> {
  readonly name: string;
  readonly kinds: Readonly<Record<string, "call" | "cast">>;
  /** Only types live here. */
  readonly [methods]?: (protocol: P) => P;
}

/** The result type of a server of `P`, a union of protocols and effects. Its pid is a `Pid<Serving<P>>`. */
export interface Serving<in P> {
  /** Only types live here. */
  readonly [served]: (protocol: P) => void;
}

/**
 * Makes a protocol from an interface of calls and casts.
 *
 * ```ts
 * interface Store {
 *   get(key: string): Call<number>;
 *   put(key: string, value: number): Cast;
 * }
 * const Store = protocol<Store>("Store", { get: "call", put: "cast" });
 * ```
 */
export function protocol<P>(
  name: string,
  kinds: { readonly [M in keyof P]: P[M] extends (...args: never) => Cast ? "cast" : "call" },
): Protocol<P> {
  if (typeof name !== "string") throw badArgument("The name of a protocol", "a string", name);
  return requireProtocol({ name, kinds: { ...kinds } });
}

export function requireProtocol<P>(protocol: Protocol<P>): Protocol<P> {
  const kinds = Object.values(protocol?.kinds ?? {});
  if (kinds.length > 0 && kinds.every((kind) => kind === "call" || kind === "cast")) return protocol;
  throw badArgument("A protocol", 'made by protocol(name, { method: "call" or "cast" })', protocol);
}

export type ReplyOf<M> = M extends (...args: never) => Call<infer R> ? R : void;

/** The methods of `P`, as computations. */
export type Client<P, E = never> = {
  readonly [M in keyof P]: P[M] extends (...args: infer Args) => unknown
    ? (...args: Args) => Eff<ReplyOf<P[M]>, E | Process>
    : never;
};

export interface CallOptions {
  /** After how many milliseconds a call fails. The default is 5,000. */
  readonly timeout?: number;
}

export function timeoutOf(options: CallOptions = {}): number {
  const { timeout = 5000 } = requireOptions(options, "a call", ["timeout"]);
  return requireDelay(timeout, "The timeout of a call");
}

/** A server: its pid, or a computation that finds the pid each time, such as a Reader's `ask()`. */
export type Address<P, E> = Pid<Serving<P>> | Eff<Pid<Serving<P>>, E>;

export function lookUp<P, E>(server: Address<P, E>): Eff<Pid, E> {
  return typeof server === "object" && server !== null && "flatMap" in server
    ? server.map(requirePid)
    : pure(requirePid(server));
}

/** The calls and casts of `protocol`, sent to `server`. A call that gets no reply throws a `CallError`. */
export function client<P, E = never>(
  protocol: Protocol<P>,
  server: Address<NoInfer<P>, E>,
  options?: CallOptions,
): Client<P, E>;
export function client(
  protocol: Protocol<unknown>,
  server: Address<unknown, unknown>,
  options?: CallOptions,
): object {
  const { name, kinds } = requireProtocol(protocol);
  const subject: Subject = { key: protocol, name };
  const [found, ms] = [lookUp(server), timeoutOf(options)];
  return Object.fromEntries(
    Object.entries(kinds).map(([method, kind]) => [
      method,
      (...args: unknown[]) =>
        found.flatMap((pid) =>
          kind === "call" ? call(pid, subject, method, args, ms) : cast(pid, subject, method, args),
        ),
    ]),
  );
}
