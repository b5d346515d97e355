/* Compiles one module of a build, and asks the bundler where its imports lead. */
import { dirname } from "node:path";
import type { UnpluginBuildContext } from "unplugin";
import type { Compiled, CompileOptions } from "../../compiler/compile.js";
import { compileOutputOf } from "../project/compile-file.js";

/** Rollup and Vite add `resolve`. */
interface Context extends UnpluginBuildContext {
  resolve?(specifier: string, importer: string): Promise<{ id: string } | null>;
}

export function withoutQuery(id: string): string {
  return id.replace(/\?.*$/, "");
}

/** The compiler cannot wait for the bundler, so it runs again once its questions have answers. */
export async function transformModule(
  context: Context,
  source: string,
  id: string,
  { modules, warnings, debug }: Pick<CompileOptions, "modules" | "warnings" | "debug">,
): Promise<Compiled> {
  const file = withoutQuery(id);
  const answers = new Map<string, string | undefined>();
  for (;;) {
    const questions = new Map<string, [specifier: string, importer: string]>();
    const read = new Set<string>();
    const locate = (specifier: string, importer: string): string | undefined => {
      const key = `${importer}\0${specifier}`;
      if (!answers.has(key)) questions.set(key, [specifier, withoutQuery(importer)]);
      return answers.get(key);
    };
    const options = {
      filename: id,
      modules,
      warnings,
      debug,
      locate,
      onRead: (each: string) => read.add(each),
      isBundled: true,
    };
    const compiled = compileOutputOf(file, source, options);
    if (questions.size === 0) {
      for (const each of read) context.addWatchFile(each);
      return compiled;
    }
    for (const [key, question] of questions)
      answers.set(key, await askBundler(context, ...question).catch(() => undefined));
  }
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
