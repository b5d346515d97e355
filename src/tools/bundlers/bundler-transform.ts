/* Compiles one module of a build, and asks the bundler where its imports lead. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { UnpluginBuildContext } from "unplugin";
import type { Compiled, CompileOptions, SourceMap } from "../../compiler/compile.js";
import { compileOutputOf, mayHaveBodies, type FileOptions } from "../project/compile-file.js";
import { composed } from "../project/map-comments.js";
import { COMPONENT } from "../project/users-script.js";
import { compileComponent } from "./compile-component.js";
import { withoutQuery } from "./module-ids.js";

/** Rollup and Vite add these. */
interface Context extends UnpluginBuildContext {
  resolve?(specifier: string, importer: string): Promise<{ id: string } | null>;
  getCombinedSourcemap?(): SourceMap;
}

/**
 * The compiler cannot wait for the bundler, so it runs again once its questions have answers. `lastStep` is the map of a
 * change to `source` that the bundler has not seen yet.
 */
export async function transformModule(
  context: Context,
  source: string,
  id: string,
  { modules, warnings, debug }: Pick<CompileOptions, "modules" | "warnings" | "debug">,
  lastStep?: SourceMap | null,
): Promise<Compiled> {
  if (!mayHaveBodies(source) || isAsset(context)) return { code: source, map: null };
  const file = withoutQuery(id);
  const isComponent = COMPONENT.test(file);
  const known = findMapSoFar(context, source, file);
  const mapSoFar = known && lastStep ? composed(lastStep, known) : known;
  const answers = new Map<string, string | undefined>();
  for (;;) {
    const questions = new Map<string, [specifier: string, importer: string]>();
    const read = new Set<string>();
    const locate = (specifier: string, importer: string): string | undefined => {
      const key = `${importer}\0${specifier}`;
      if (!answers.has(key)) questions.set(key, [specifier, withoutQuery(importer)]);
      return answers.get(key);
    };
    const options: FileOptions = {
      filename: id,
      mapSoFar,
      modules,
      warnings,
      debug,
      locate,
      onRead: (each) => read.add(each),
      isBundled: true,
    };
    const compiled = (isComponent ? compileComponent : compileOutputOf)(file, source, options);
    if (questions.size === 0) {
      for (const each of read) context.addWatchFile(each);
      return compiled;
    }
    for (const [key, question] of questions)
      answers.set(key, await askBundler(context, ...question).catch(() => undefined));
  }
}

/** webpack runs loaders also on a file that it only copies, or imports as text. */
function isAsset(context: Context): boolean {
  const native = context.getNativeBuildContext?.();
  return native?.framework === "webpack" && !!native.loaderContext?._module?.type.startsWith("asset");
}

/** From what the earlier plugins have made of `file` to the file: `undefined` if they left it, `null` if they gave no map. */
function findMapSoFar(context: Context, source: string, file: string): SourceMap | null | undefined {
  if (!existsSync(file)) return undefined;
  const text = readFileSync(file, "utf8");
  const isText = (other: string): boolean => other.trim() === text.trim();
  if (isText(source)) return undefined;
  const native = context.getNativeBuildContext?.();
  const map = native?.framework === "webpack" ? native.inputSourceMap : context.getCombinedSourcemap?.();
  if (!map?.mappings) return null;
  const { mappings, sources, sourcesContent }: SourceMap = map;
  // With no map of a script that was cut out of the file, Rollup and Vite take that script for the source.
  if (sources.length === 1 && sourcesContent?.[0] && !isText(sourcesContent[0])) return null;
  const paths =
    sources.length === 1 ? [file] : sources.map((each) => resolve(dirname(file), withoutQuery(each ?? "")));
  return { version: 3, sources: paths, names: [], mappings };
}

async function askBundler(
  context: Context,
  specifier: string,
  importer: string,
): Promise<string | undefined> {
  const native = context.getNativeBuildContext?.();
  const resolveDir = dirname(importer);
  if (native?.framework === "esbuild")
    return (await native.build.resolve(specifier, { importer, resolveDir, kind: "import-statement" })).path;
  if (native?.framework === "webpack")
    return (
      (await native.loaderContext?.getResolve({ dependencyType: "esm" })(resolveDir, specifier)) || undefined
    );
  const resolved = await context.resolve?.(specifier, importer);
  return resolved ? withoutQuery(resolved.id) : undefined;
}
