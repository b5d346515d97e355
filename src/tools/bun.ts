/* `bun --preload eff-vm/bun`: compiles the user's files as Bun loads them. Elsewhere it does nothing. */
import { announceCompiler } from "./project/announce-compiler.js";
import { bunPlugin, type BunPlugin } from "./bundlers/bun-plugin.js";

declare const Bun: { plugin(plugin: BunPlugin): unknown };

if (process.versions.bun) {
  announceCompiler();
  Bun.plugin(bunPlugin());
}
