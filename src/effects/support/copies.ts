import type { Condition } from "../conditions.js";
import type { Context } from "../context.js";
import type { Coroutine } from "../coroutine.js";
import type { ErrorEffect } from "../error.js";
import type { Input } from "../input.js";
import type { Output } from "../output.js";
import type { Reader } from "../reader.js";
import type { State } from "../state.js";
import type { Writer } from "../writer.js";

// Makes the copy of a standard effect fit that effect's handlers.
declare module "../../core/types.js" {
  interface KnownCopies<S, Name extends string> {
    conditions: S extends Condition<infer A, infer B, string, infer C> ? Condition<A, B, Name, C> : never;
    context: S extends Context<infer A, infer B, string, infer K> ? Context<A, B, Name, K> : never;
    coroutine: S extends Coroutine<infer A, infer B, string> ? Coroutine<A, B, Name> : never;
    error: S extends ErrorEffect<infer A, string> ? ErrorEffect<A, Name> : never;
    input: S extends Input<infer A, string> ? Input<A, Name> : never;
    output: S extends Output<infer A, string> ? Output<A, Name> : never;
    reader: S extends Reader<infer A, string> ? Reader<A, Name> : never;
    state: S extends State<infer A, string> ? State<A, Name> : never;
    writer: S extends Writer<infer A, string> ? Writer<A, Name> : never;
  }
}
