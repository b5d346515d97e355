/* Jest would count the branches of the compiler's output. So the counters go into the source, before it is compiled. */
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { SourceMap } from "../../compiler/compile.js";
import { lazy } from "../project/lazy.js";
import { after, withMap, withoutMap } from "../project/map-comments.js";
import { resolveThrough } from "./delegates.js";

interface Istanbul {
  createInstrumenter(options: object): {
    instrumentSync(source: string, file: string): string;
    lastSourceMap(): SourceMap;
  };
}

/** Keeps Jest from adding counters of its own. */
export const ALREADY_COUNTED = "\n/* istanbul ignore file */";

/** Gives `source` with counters and a map, or `undefined` if Jest's copy of Istanbul is not found or cannot parse it. */
export function instrumented(source: string, file: string, rootDir: string): string | undefined {
  const path = resolveThrough(rootDir, "jest", "@jest/core", "@jest/reporters", "istanbul-lib-instrument");
  if (path === undefined) return undefined;
  const istanbul: Istanbul = createRequire(path)(path);
  const parserPlugins = ["decorators-legacy", "decoratorAutoAccessors", "explicitResourceManagement"];
  if (/\.[cm]?tsx?$/.test(file)) parserPlugins.push("typescript");
  if (!file.endsWith("ts")) parserPlugins.push("jsx");
  const options = {
    esModules: true,
    produceSourceMap: true,
    preserveComments: true,
    compact: false,
    parserPlugins,
  };
  try {
    const instrumenter = istanbul.createInstrumenter(options);
    const code = instrumenter.instrumentSync(withoutMap(source), file);
    const map = { ...instrumenter.lastSourceMap(), sources: [pathToFileURL(file).href] };
    const kept = after(
      { code, map },
      /\benum\b/.test(source) ? lazy("./compiler.cjs").keepConstants(code, file) : undefined,
    );
    return withMap(kept.code, kept.map);
  } catch {
    return undefined;
  }
}
