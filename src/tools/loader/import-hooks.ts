/* The hooks of Node's ES module loader. `load` runs on the loader's own thread, and `loadSync` on the program's. */
import { readFileSync } from "node:fs";
import type { LoadFnOutput, LoadHook, LoadHookContext, LoadHookSync, ResolveHookContext } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { formatBySyntax, formatOf, isRewritten, noteImported } from "./formats.js";
import { exportedNames, withNames } from "./exported-names.js";
import { borrowerOf } from "./import-meta.js";
import { findFile, isFile } from "../project/find-file.js";
import { asFormat, compilableFileAt, isUsersFile, type Format } from "../project/project.js";
import { fallbackFor, overrideFor } from "../project/resolution.js";
import { translate } from "./translate.js";

export { adoptFlags as initialize } from "./shared-flags.js";

/** The main module, which must stay `require.main`. */
const entries = new Set<string>();

export function resolve<Resolved>(
  specifier: string,
  context: ResolveHookContext,
  nextResolve: (specifier: string, context: ResolveHookContext) => Resolved,
): Resolved {
  if (context.parentURL === undefined) return nextResolve(noteEntry(specifier), context);
  const borrower = borrowerOf(context.parentURL);
  const isExact = borrower !== undefined;
  // Node writes into the context that it is given.
  const { conditions, importAttributes } = context;
  const parentURL = borrower ?? context.parentURL;
  const importer = compilableFileAt(parentURL);
  if (importer === undefined || !isUsersFile(importer) || isRequire(context))
    return nextResolve(specifier, context);
  const isUrl = /^(\.\.?(\/|$)|\/|file:)/.test(specifier);
  const url = isUrl ? fileUrl(specifier, parentURL) : undefined;
  if (isUrl && url === undefined) return nextResolve(specifier, context);
  const request = url ? fileURLToPath(url) : specifier;
  const resolveFile = (file: string): Resolved =>
    nextResolve(pathToFileURL(file).href + (url ? url.search + url.hash : ""), {
      conditions,
      importAttributes,
      parentURL,
    });
  const recover = (error: unknown): Resolved => {
    const file = fallbackFor(request, importer, "import", isExact);
    if (file === undefined) throw error;
    return resolveFile(file);
  };

  const override = overrideFor(request, importer, "import", isExact);
  if (override !== undefined) return resolveFile(override);
  try {
    const resolved = nextResolve(specifier, { ...context, parentURL });
    return resolved instanceof Promise ? (resolved.catch(recover) as Resolved) : resolved;
  } catch (error) {
    return recover(error);
  }
}

/** A worker may be started at what `import.meta.resolve` gave for a short specifier. */
function noteEntry(specifier: string): string {
  const url = specifier.startsWith("file:") ? fileUrl(specifier, undefined) : undefined;
  if (url === undefined) return specifier;
  const path = fileURLToPath(url);
  const file = (isFile(path) ? undefined : findFile(path, path, "import")) ?? path;
  entries.add(file);
  return file === path ? specifier : pathToFileURL(file).href + url.search + url.hash;
}

/** `undefined` if it names no file here. Node has its own errors for that. */
function fileUrl(specifier: string, parentURL: string | undefined): URL | undefined {
  try {
    const url = new URL(specifier, parentURL);
    fileURLToPath(url);
    return url;
  } catch {
    return undefined;
  }
}

export const load: LoadHook = async (url, context, nextLoad) => {
  const file = compilableFileAt(url);
  if (file === undefined) return nextLoad(url, context);
  const known = knownFormat(file, context);
  const loaded = await nextLoad(url, loadable(file, context, known));
  const isPlain = loaded.format === "commonjs" && !isRewritten(file) && !loaded.source;
  const result = isPlain ? loaded : translated(file, known, loaded);
  return result.format === "commonjs" ? leftToRequire(file, result) : result;
};

export const loadSync: LoadHookSync = (url, context, nextLoad) => {
  const file = compilableFileAt(url);
  if (file === undefined || isRequire(context)) return nextLoad(url, context);
  const known = knownFormat(file, context);
  const result = translated(file, known, nextLoad(url, loadable(file, context, known)));
  if (result.format !== "commonjs" || entries.has(file)) return result;
  const code = textOf(file, result);
  const names = exportedNames(file, code);
  return names ? { ...result, source: withNames(code, names) } : result;
};

/** require-hooks.ts deals with these, on every version of Node. */
function isRequire({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes("require");
}

/** To be called before the next hook, since Node writes what that is given into `context`. */
function knownFormat(file: string, context: LoadHookContext): Format | undefined {
  if (!isRewritten(file)) return formatOf(file, asFormat(context.format));
  noteImported(file);
  return formatOf(file, asFormat(context.format)) ?? "module";
}

/** Node reads a file with any extension, once it is told a format. */
function loadable(file: string, context: LoadHookContext, known: Format | undefined): LoadHookContext {
  return isRewritten(file) ? { ...context, format: known } : context;
}

function textOf(file: string, { source }: LoadFnOutput): string {
  return source ? Buffer.from(source as Uint8Array).toString() : readFileSync(file, "utf8");
}

function translated(file: string, known: Format | undefined, loaded: LoadFnOutput): LoadFnOutput {
  const text = textOf(file, loaded);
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
  const names = entries.has(file) ? undefined : exportedNames(file, textOf(file, loaded));
  // Without a `responseURL`, tsx does not put a source of its own back.
  if (names === undefined) return { format: "commonjs" };
  const quoted = names.map((name) => JSON.stringify(name));
  const lines = [
    'import { createRequire } from "node:module";',
    `const all = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    "export default all;",
    ...quoted.map((name, index) => `const _${index} = all[${name}]; export { _${index} as ${name} };`),
  ];
  return { ...loaded, format: "module", source: lines.join("\n") };
}
