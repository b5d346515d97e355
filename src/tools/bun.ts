/* `bun --preload eff-vm/bun`: compiles the user's files as Bun loads them. Elsewhere it does nothing. */
import { announceCompiler } from "./announce-compiler.js";
import { bunPlugin, type BunPlugin } from "./bun-plugin.js";

declare const Bun: { plugin(plugin: BunPlugin): unknown };

if (process.versions.bun) {
  announceCompiler();
  Bun.plugin(bunPlugin());
}
