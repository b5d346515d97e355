/* Bun and Deno start a worker without the loader of its parent, so the loader steps in where one is made. */
import { syncBuiltinESMExports } from "node:module";
import { threads } from "../project/threads.js";

type Options = Readonly<Record<string, unknown>> | undefined;
type WorkerClass = new (entry: unknown, options: Options) => object;

/** Gives the arguments to start a worker with, in place of the program's. */
export type Adjust = (entry: unknown, options: Options, api: "web" | "node") => [unknown, Options];

export function adjustWorkers(adjust: Adjust): void {
  const holders: Record<"web" | "node", { Worker: WorkerClass }> = {
    web: Object(globalThis),
    node: Object(threads),
  };
  for (const api of ["web", "node"] as const) {
    // A proxy has the name and the prototype of the class, so `instanceof` and `extends` work as before.
    holders[api].Worker = new Proxy(holders[api].Worker, {
      construct: (Worker, given, newTarget) =>
        Reflect.construct(Worker, given.length > 0 ? adjust(given[0], given[1], api) : given, newTarget),
    });
  }
  syncBuiltinESMExports();
}
