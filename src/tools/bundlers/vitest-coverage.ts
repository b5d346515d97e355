/*
 * Vitest would count the branches of the compiler's output. So a file that it covers is compiled late, at the point
 * where Vitest hands the file to its coverage provider, and with the counters already in it.
 */
import type { Compiled, SourceMap } from "../../compiler/compile.js";
import type { Stretch } from "../../compiler/stretches.js";
import { digest } from "../cache/digest.js";
import { mayHaveBodies } from "../project/compile-file.js";
import { lazy } from "../project/lazy.js";
import { composed } from "../project/map-comments.js";
import { withoutQuery } from "./module-ids.js";

/** As much of the types of Vite and Vitest as is used, so that neither need be installed. */
interface Context {
  readonly environment: object;
  getCombinedSourcemap(): SourceMap;
}

interface Script {
  readonly code: string;
  readonly map?: SourceMap | null;
}

/** What V8 reports of a function. The first range is the whole of it. */
interface Counted {
  readonly functionName: string;
  readonly ranges: readonly { startOffset: number; endOffset: number; count: number }[];
}

interface Provider {
  isIncluded?(file: string): boolean;
  onFileTransform?(
    code: string,
    id: string,
    context: Context,
  ): Promise<Script | undefined> | Script | undefined;
  /** The v8 provider's step from V8's counts to a report. It is not documented. */
  remapCoverage?(url: string, wrapperLength: number, script: Script, functions: readonly Counted[]): unknown;
}

interface Vitest {
  readonly coverageProvider?: Provider | null;
}

interface SetUp {
  readonly vitest: Vitest;
  readonly project: { readonly vite: { readonly environments?: Record<string, object> } };
  defineCacheKeyGenerator?(keyOf: (module: { id: string; sourceCode: string }) => false | undefined): void;
}

type Compile = (code: string, map?: SourceMap | null) => Promise<Compiled>;

interface Uncompiled {
  readonly code: string;
  readonly map: SourceMap;
  readonly stretches: readonly Stretch[];
}

const COUNTER = /\beffVmCount_[\da-f]+\b/;

/** By Vite's environment. The projects of a run share one provider. */
const runs = new WeakMap<object, Vitest>();
/** By Vite's environment and the module's id. */
const postponed = new WeakMap<object, Map<string, Compile>>();
const joined = new WeakSet<Provider>();

/** Vitest calls this hook of a plugin for each project. */
export function configureVitest(setUp: SetUp): void {
  const { vitest, project } = setUp;
  for (const environment of Object.values(project.vite.environments ?? {})) runs.set(environment, vitest);
  // The report needs what is kept as the file is compiled.
  setUp.defineCacheKeyGenerator?.(({ id, sourceCode }) =>
    providerFor(vitest, sourceCode, id) ? false : undefined,
  );
}

/** Whether Vitest covers the module. If so, `compile` will be called later, with JavaScript. */
export function postpone(context: object, source: string, id: string, compile: Compile): boolean {
  const environment: object = Reflect.get(context, "environment");
  const provider = providerFor(runs.get(environment), source, id);
  if (!provider) return false;
  if (!joined.has(provider)) join(provider);
  postponed.set(environment, (postponed.get(environment) ?? new Map()).set(id, compile));
  return true;
}

function providerFor(vitest: Vitest | undefined, source: string, id: string): Provider | undefined {
  const provider = vitest?.coverageProvider;
  if (!provider?.onFileTransform && !provider?.remapCoverage) return undefined;
  return mayHaveBodies(source) && provider.isIncluded?.(withoutQuery(id)) !== false ? provider : undefined;
}

function join(provider: Provider): void {
  joined.add(provider);
  const instrument = provider.onFileTransform?.bind(provider);
  const remap = provider.remapCoverage?.bind(provider);
  const byCounter = new Map<string, Uncompiled>();

  function withProbes(code: string, id: string, context: Context): Script {
    const counter = `effVmCount_${digest(id, code).slice(0, 12)}`;
    const probed = lazy("./compiler.cjs").addProbes(code, "module.mjs", counter);
    byCounter.set(counter, { code, map: context.getCombinedSourcemap(), stretches: probed.stretches });
    // V8 says how often each function was called, and gives its name.
    const functions = probed.stretches.map((_, index) => `function ${counter}_${index}() {}`);
    const declaration = `function ${counter}(n) { (${counter}.all ??= [${functions.join(", ")}])[n](); }`;
    return { code: `${probed.code}\n${declaration}\n`, map: probed.map };
  }

  provider.onFileTransform = async (code, id, context) => {
    const waiting = postponed.get(context.environment);
    const compile = waiting?.get(id);
    waiting?.delete(id);
    if (!compile || (await compile(code)).map === null) return instrument?.(code, id, context);
    const counted = remap ? withProbes(code, id, context) : await instrument?.(code, id, context);
    const compiled = await compile(counted?.code ?? code, counted?.map);
    if (compiled.map === null) return counted;
    return { code: compiled.code, map: counted?.map ? composed(compiled.map, counted.map) : compiled.map };
  };

  if (remap === undefined) return;
  provider.remapCoverage = (url, wrapperLength, script, functions) => {
    const uncompiled = byCounter.get(COUNTER.exec(script.code)?.[0] ?? "");
    if (uncompiled === undefined) return remap(url, wrapperLength, script, functions);
    const { code, map, stretches } = uncompiled;
    const sources = map.sources.map((source) => new URL(withoutQuery(source ?? ""), url).href);
    return remap(url, 0, { code, map: { ...map, sources } }, [asCounted(stretches, functions)]);
  };
}

/** What V8 would have reported of the uncompiled code. */
function asCounted(stretches: readonly Stretch[], functions: readonly Counted[]): Counted {
  const counts = stretches.map(() => 0);
  for (const { functionName, ranges } of functions) {
    const index = /^effVmCount_[\da-f]+_(\d+)$/.exec(functionName)?.[1];
    if (index !== undefined) counts[Number(index)] += ranges[0].count;
  }
  const ranges = stretches.flatMap((stretch, index) => {
    const startOffset = stretch.start.index;
    if (stretch.kind !== "else") return { startOffset, endOffset: stretch.end.index, count: counts[index] };
    // Vitest takes the arm's count from that of the `if`. But a test with a `yield*` may start once and end many times.
    const count = counts[stretch.consequent] + counts[index];
    return count > 0 ? { startOffset, endOffset: startOffset + 1, count } : [];
  });
  return { functionName: "", ranges };
}
