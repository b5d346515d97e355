/*
 * Note [Stand-ins]
 *
 * Jest's v8 provider maps each function and block that V8 has counted to the source. So each probe (see Note [Probes])
 * runs an empty function or block that is mapped to its stretch, and that stands in for it.
 *
 * The real code has to stay in the map, for stack traces, and out of the report. So the map names the file twice: by
 * its path for the real code, and then by its URL for the stand-ins. Jest makes a report for each, and keeps the later.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  addMapping,
  allMappings,
  fromMap,
  GenMapping,
  setSourceContent,
  toEncodedMap,
} from "@jridgewell/gen-mapping";
import type { SourceMap } from "../../compiler/compile.js";
import type { Place, Stretch } from "../../compiler/stretches.js";
import { lazy } from "../project/lazy.js";
import { composed, mapOf, withMap, withoutMap, type Mapped } from "../project/map-comments.js";
import { resolveThrough, type TransformOptions } from "./delegates.js";

/** babel-jest lets a mock's factory use a name that starts with `cov`. */
const COUNTER = "cov_effVm";

/** Each line of the stand-ins, with the place that it is mapped to. */
type Line = readonly [text: string, place?: Pick<Place, "line" | "column">];

export function isCoveredByV8(file: string, options: TransformOptions): boolean {
  if (options.coverageProvider !== "v8") return false;
  const path = resolveThrough(options.config.rootDir, "jest", "@jest/core", "@jest/transform");
  if (path === undefined) return !!options.collectCoverage;
  return createRequire(path)(path).shouldInstrument(file, options, options.config);
}

/** Gives `source` with probes and a map, and the function that ends the output of the last transformer. */
export function probed(source: string, file: string): { code: string; finish(output: Mapped): Mapped } {
  const url = pathToFileURL(file).href;
  const inputMap = mapOf(source, file);
  const toOrigin = (map: SourceMap): SourceMap => (inputMap ? composed(map, inputMap) : map);
  const { code, map, stretches } = lazy("./compiler.cjs").addProbes(withoutMap(source), file, COUNTER);
  return {
    code: withMap(code, toOrigin({ ...map, sources: [url] })),
    finish(output) {
      const lines = standIns(stretches);
      const own = toOrigin(mapOfLines(lines, url, map.sourcesContent?.[0] ?? source));
      return appended(output, { code: lines.map(([text]) => ` ${text}`).join("\n"), map: own });
    },
  };
}

/**
 * Each stretch has a function that holds the stand-ins of the blocks directly inside it. V8 reports no blocks of a
 * function that was never called, so only the outermost miss counts, as it would in the source.
 */
function standIns(stretches: readonly Stretch[]): Line[] {
  const blocks = stretches.map((): Line[] => []);
  for (const [index, stretch] of stretches.entries())
    if (stretch.kind === "block")
      blocks[stretch.parent].push([`if (n === ${index})`], ...spanning("{", stretch));
  const entries = stretches.flatMap((stretch, index): Line[] => [
    [`[${stretch.kind === "block" ? stretch.parent : -1},`],
    ...(stretch.kind === "function" ? standInFunction(stretch) : [["null"] as const]),
    [", function (n) {"],
    ...blocks[index],
    ["}],"],
  ]);
  // A declaration, because probes may run before this line does.
  return [
    [`function ${COUNTER}(n) {`],
    [`const all = (${COUNTER}.all ??= ${COUNTER}_all()), [parent, entry, blocks] = all[n];`],
    ["entry?.(); blocks(-1); if (parent >= 0) all[parent][2](n); }"],
    [`function ${COUNTER}_all() { return [`],
    ...entries,
    ["]; }"],
  ];
}

function standInFunction(stretch: Stretch & { kind: "function" }): Line[] {
  // V8 guesses a name for a function that has none, unless it is an argument.
  if (stretch.name === "") return [["((f) => f)("], ...spanning("function () {", stretch), [")"]];
  const key = JSON.stringify(stretch.name);
  return [["({"], ...spanning(`${key}() {`, stretch), [`})[${key}]`]];
}

/** Jest takes a range to end at the next mapped place after that of its last character. */
function spanning(opening: string, { start, end }: Stretch): Line[] {
  return [
    [opening, start],
    ["/**/", end],
    ["}", { line: end.line, column: end.column - 1 }],
  ];
}

function mapOfLines(lines: readonly Line[], source: string, content: string): SourceMap {
  const map = new GenMapping();
  setSourceContent(map, source, content);
  lines.forEach(([, original], index) => {
    if (original) addMapping(map, { generated: { line: index + 1, column: 1 }, source, original });
  });
  return encoded(map);
}

function appended(first: Mapped, second: Mapped): Mapped {
  const map = fromMap(JSON.stringify(first.map));
  const shift = first.code.split("\n").length;
  const contentOf = (url: string, index: number): string =>
    second.map.sourcesContent?.[index] ?? readFileSync(fileURLToPath(url), "utf8");
  second.map.sources.forEach((url, index) => setSourceContent(map, url, contentOf(url, index)));
  for (const { generated, source, original } of allMappings(fromMap(JSON.stringify(second.map))))
    if (source !== undefined)
      addMapping(map, { generated: { ...generated, line: generated.line + shift }, source, original });
  return { code: `${first.code}\n${second.code}`, map: encoded(map) };
}

function encoded(map: GenMapping): SourceMap {
  // The library's type has read-only arrays.
  return toEncodedMap(map) as SourceMap;
}
