/* `bun --preload eff-vm/bun`: compiles the user's files as Bun loads them, in workers too. Elsewhere it does nothing. */
import { fileURLToPath } from "node:url";
import { announceCompiler } from "./project/announce-compiler.js";
import { bunPlugin, type BunPlugin } from "./bundlers/bun-plugin.js";
import { adjustWorkers } from "./workers/adjust-workers.js";

declare const Bun: { plugin(plugin: BunPlugin): unknown };

if (process.versions.bun) {
  announceCompiler();
  Bun.plugin(bunPlugin());
  // A worker inherits neither the plugins nor the preloads of its parent.
  adjustWorkers((entry, options) => {
    const preload = [fileURLToPath(import.meta.url), options?.preload ?? []].flat();
    return [entry, { ...options, preload }];
  });
}
