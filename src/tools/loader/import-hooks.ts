/* The hooks of Node's ES module loader. `load` runs on the loader's own thread, and `loadSync` on the program's. */
import { readFileSync } from "node:fs";
import type { LoadFnOutput, LoadHook, LoadHookContext, LoadHookSync, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { formatBySyntax, formatOf, isRewritten, noteImported } from "./formats.js";
import { lazy } from "../project/lazy.js";
import { asFormat, compilableFileAt, isUsersFile } from "../project/project.js";
import { fallbackFor, overrideFor } from "../project/resolution.js";
import { translate } from "./translate.js";

export { adoptFlags as initialize } from "./shared-flags.js";

/** The main module, which must stay `require.main`. */
const entries = new Set<string | undefined>();

export function resolve<Resolved>(
  specifier: string,
  context: ResolveHookContext,
  nextResolve: (specifier: string, context: ResolveHookContext) => Resolved,
): Resolved {
  if (context.parentURL === undefined) entries.add(compilableFileAt(specifier));
  const importer = compilableFileAt(context.parentURL);
  if (importer === undefined || !isUsersFile(importer) || isRequire(context))
    return nextResolve(specifier, context);
  const url = /^(\.\.?(\/|$)|\/|file:)/.test(specifier) ? new URL(specifier, context.parentURL) : undefined;
  const request = url ? fileURLToPath(url) : specifier;
  // Node writes into the context that it is given.
  const { conditions, importAttributes, parentURL } = context;
  const resolveFile = (file: string): Resolved =>
    nextResolve(pathToFileURL(file).href + (url ? url.search + url.hash : ""), {
      conditions,
      importAttributes,
      parentURL,
    });
  const recover = (error: unknown): Resolved => {
    const file = fallbackFor(request, importer, "import");
    if (file === undefined) throw error;
    return resolveFile(file);
  };

  const override = overrideFor(request, importer, "import");
  if (override !== undefined) return resolveFile(override);
  try {
    const resolved = nextResolve(specifier, context);
    return resolved instanceof Promise ? (resolved.catch(recover) as Resolved) : resolved;
  } catch (error) {
    return recover(error);
  }
}

export const load: LoadHook = async (url, context, nextLoad) => {
  const file = compilableFileAt(url);
  if (file === undefined) return nextLoad(url, context);
  const loaded = await nextLoad(url, loadable(file, context));
  if (loaded.format === "commonjs" && !isRewritten(file) && !loaded.source) return loaded;
  const result = translated(file, context, loaded);
  return result.format === "commonjs" ? leftToRequire(file, result) : result;
};

export const loadSync: LoadHookSync = (url, context, nextLoad) => {
  const file = compilableFileAt(url);
  if (file === undefined || isRequire(context)) return nextLoad(url, context);
  return translated(file, context, nextLoad(url, loadable(file, context)));
};

/** require-hooks.ts deals with these, on every version of Node. */
function isRequire({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes("require");
}

/** Node reads a file with any extension, once it is told a format. */
function loadable(file: string, context: LoadHookContext): LoadHookContext {
  if (!isRewritten(file)) return context;
  noteImported(file);
  return { ...context, format: formatOf(file, asFormat(context.format)) ?? "module" };
}

function translated(file: string, context: LoadHookContext, loaded: LoadFnOutput): LoadFnOutput {
  const text = loaded.source
    ? Buffer.from(loaded.source as Uint8Array).toString()
    : readFileSync(file, "utf8");
  const known = formatOf(file, asFormat(context.format));
  const code = translate(file, text, known);
  if (code === text) return loaded;
  const format = known ?? formatBySyntax(code);
  return { ...loaded, format, source: code };
}

/**
 * CommonJS whose source comes from the loader's thread gets a `require` that cannot load ES modules, such as this
 * package. So it is left to the CommonJS loader, and a stand-in gives the names that Node cannot find in TypeScript.
 */
function leftToRequire(file: string, loaded: LoadFnOutput): LoadFnOutput {
  // Without a `responseURL`, tsx does not put a source of its own back.
  if (!isRewritten(file) || entries.has(file)) return { format: "commonjs" };
  const { exports } = lazy("cjs-module-lexer").parse(String(loaded.source ?? ""));
  const quoted = exports.filter((name) => name !== "default").map((name) => JSON.stringify(name));
  const lines = [
    'import { createRequire } from "node:module";',
    `const all = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    "export default all;",
    ...quoted.map((name, index) => `const _${index} = all[${name}]; export { _${index} as ${name} };`),
  ];
  return { ...loaded, format: "module", source: lines.join("\n") };
}
