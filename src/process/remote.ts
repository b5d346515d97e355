import { definitionOf } from "../core/effect.js";
import { ArgumentError, interpret, type AnyEffect, type Eff, type Without } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { Computation } from "../machine/kernel/computation.js";
import { call } from "./calls.js";
import { lookUp, timeoutOf, type Address, type CallOptions } from "./protocol.js";
import { Implementation, type Service } from "./server.js";
import type { Process } from "./types.js";

/** Lets `serve` take the operations of `effect`. It performs them, for a handler around `serve` to answer. */
export function implementEffect<S extends AnyEffect>(effect: S): Service<S, S> {
  definitionOf(effect, "implementEffect");
  return new Implementation(effect, (_exchange, method, args) =>
    Reflect.apply(Reflect.get(effect, method) as () => never, effect, args),
  );
}

/** Handles `effect` by a call to `server` for each operation, so that `body` need not know where it is served. */
export function runRemote<S extends AnyEffect, A, E, F = never>(
  effect: S,
  server: Address<NoInfer<S>, F>,
  body: Eff<A, E>,
  options?: CallOptions,
): Eff<A, Without<E, S> | F | Process>;
export function runRemote(
  effect: AnyEffect,
  server: Address<unknown, unknown>,
  body: Eff<unknown, unknown>,
  options?: CallOptions,
): Eff<unknown, unknown> {
  const { name, operations } = definitionOf(effect, "runRemote");
  const subject = { key: effect, name };
  const [found, ms] = [lookUp(server), timeoutOf(options)];
  const clause =
    (method: string) =>
    (...args: unknown[]) => {
      if (args.some((argument) => argument instanceof Computation))
        throw new ArgumentError(
          `${name}.${method} takes a computation, so it cannot be served by another process.`,
        );
      return found.flatMap((pid) => call(pid, subject, method, args, ms));
    };
  return withRow(
    interpret(effect, body, Object.fromEntries(operations.map((method) => [method, clause(method)]))),
  );
}
