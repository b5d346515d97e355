/* Finds the file that a specifier names, by the rules of Node and with what TypeScript adds to them. */
import fs from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import type { FileSystem, Resolver } from "enhanced-resolve";
import { addedConditions } from "./conditions.js";
import { lazy } from "./lazy.js";
import { nearestTsconfig, tsconfigFor } from "./tsconfig.js";

/** The condition that picks among the `exports` and `imports` of a package. */
export type Condition = "import" | "require";

const SOURCES: Record<string, string[]> = {
  ".js": [".ts", ".tsx", ".js"],
  ".jsx": [".tsx", ".jsx"],
  ".mjs": [".mts", ".mjs"],
  ".cjs": [".cts", ".cjs"],
};

const EXTENSIONS: Record<Condition, string[]> = {
  import: [".ts", ".tsx", ".js", ".jsx"],
  require: [".ts", ".tsx", ".js", ".jsx", ".json", ".node"],
};

const DECLARATIONS = /\.d\.([cm]?ts|[^./\\]+\.ts)$/;

const resolvers = new Map<string, Resolver>();

export function isPath(specifier: string): boolean {
  return /^\.\.?([\\/]|$)/.test(specifier) || isAbsolute(specifier);
}

export function findAsTypeScript(
  specifier: string,
  importer: string,
  condition: Condition,
): string | undefined {
  return findByPaths(specifier, importer) ?? findFile(specifier, importer, condition);
}

/** Through `paths` and `baseUrl` in tsconfig.json. They hide none of Node's modules, and declarations do not run. */
export function findByPaths(specifier: string, importer: string): string | undefined {
  if (isPath(specifier) || isBuiltin(specifier)) return undefined;
  // A tsconfig.json that only refers to others may still hold the `paths` for them all.
  const tsconfig = [tsconfigFor(importer), nearestTsconfig(importer)].find(
    (each) => each?.config.compilerOptions?.paths ?? each?.config.compilerOptions?.baseUrl,
  );
  const candidates = (tsconfig && lazy("get-tsconfig").createPathsMatcher(tsconfig)?.(specifier)) ?? [];
  for (const path of candidates) {
    // tsc sees neither `config.json` nor a file called `config`, so they do not hide the package of that name.
    const file = findFile(specifier.endsWith("/") ? `${path}/` : path, importer, "import");
    if (file !== undefined && extname(file) !== "" && !DECLARATIONS.test(file)) return file;
  }
  return undefined;
}

/** `./x.js` may be `./x.ts`. Unless `isExact`, the extension and `/index` may be left out. Links are not followed. */
export function findFile(
  specifier: string,
  importer: string,
  condition: Condition,
  isExact = false,
): string | undefined {
  const plain = isPath(specifier)
    ? plainFile(specifier, importer, isExact ? [] : EXTENSIONS[condition])
    : undefined;
  if (plain !== undefined) return plain;
  // The resolver would take these for a query or a fragment, and a final dot for a file's name.
  const request = specifier.replace(/(?!^)[#?]/g, "\0$&").replace(/(^|\/)\.\.?$/, "$&/");
  let file: string | undefined;
  resolverFor(condition, isExact).resolve({}, dirname(importer), request, {}, (_error, _text, result) => {
    file = result?.path || undefined;
  });
  // `./chart.js` may also be a folder, or `./chart.js.ts`, which an alias of the extension rules out.
  if (file === undefined && !isExact && isPath(specifier) && /\.[cm]?jsx?$/.test(specifier))
    return findFile(`${specifier}/`, importer, condition) ?? findFile(`${specifier}.ts`, importer, condition);
  return file;
}

/** The resolver's first tries for a path, which settle most imports. It takes far longer over them, as it reads each package.json. */
function plainFile(specifier: string, importer: string, extensions: string[]): string | undefined {
  if (/(^|[\\/])\.{0,2}$/.test(specifier)) return undefined;
  const path = resolve(dirname(importer), specifier);
  const extension = extname(path);
  const candidates =
    SOURCES[extension]?.map((source) => path.slice(0, -extension.length) + source) ??
    ["", ...extensions].map((added) => path + added);
  return candidates.find(isFile);
}

export function isFile(path: string): boolean {
  try {
    return fs.statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function resolverFor(condition: Condition, isExact: boolean): Resolver {
  const key = `${condition} ${isExact}`;
  let resolver = resolvers.get(key);
  if (resolver === undefined) {
    resolver = lazy("enhanced-resolve").ResolverFactory.createResolver({
      fileSystem: fs as unknown as FileSystem,
      useSyncFileSystemCalls: true,
      symlinks: false,
      conditionNames: ["node", "module-sync", condition, ...addedConditions()],
      extensionAlias: SOURCES,
      extensionAliasForExports: true,
      extensions: isExact ? [] : EXTENSIONS[condition],
      mainFiles: isExact ? [] : ["index"],
      mainFields: isExact ? [] : ["main"],
    });
    resolvers.set(key, resolver);
  }
  return resolver;
}
