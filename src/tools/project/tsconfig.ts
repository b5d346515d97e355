/* Which tsconfig applies to a file. */
import { existsSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { TsConfigResult } from "get-tsconfig";
import { lazy } from "./lazy.js";
import { needsStripping, remembered } from "./project.js";

/** As under `tsc --build`, a project that the nearest tsconfig.json refers to comes before that file itself. */
export function tsconfigFor(file: string): TsConfigResult | null {
  return applyingTo(resolve(file));
}

/** The option `module`, in lower case, for TypeScript and JSX. */
export function moduleOptionFor(file: string): string | undefined {
  return needsStripping(file) ? tsconfigFor(file)?.config.compilerOptions?.module?.toLowerCase() : undefined;
}

export function nearestTsconfig(file: string): TsConfigResult | null {
  return nearestIn(dirname(resolve(file)));
}

const nearestIn = remembered((directory) => lazy("get-tsconfig").getTsconfig(directory));

const applyingTo = remembered((file) => {
  const nearest = nearestTsconfig(file);
  if (!nearest?.config.references?.length) return nearest;
  const referenced = referencedBy(nearest, new Set([resolve(nearest.path)]));
  return (
    [...referenced, nearest].find((tsconfig) => includes(tsconfig, file)) ??
    referenced.find((tsconfig) => hasEntryAbove(tsconfig, file)) ??
    nearest
  );
});

/** However indirectly, and each project after those that it refers to. */
function referencedBy({ path, config }: TsConfigResult, seen: Set<string>): TsConfigResult[] {
  return (config.references ?? []).flatMap((reference) => {
    const target = resolve(dirname(path), String(reference?.path));
    const file = target.endsWith(".json") ? target : join(target, "tsconfig.json");
    const tsconfig = seen.has(file) ? undefined : referenceAt(file);
    seen.add(file);
    return tsconfig ? [...referencedBy(tsconfig, seen), tsconfig] : [];
  });
}

/** A program may be deployed without the projects of its tests and tools, or without what they extend. */
const referenceAt = remembered((path): TsConfigResult | undefined => {
  if (!existsSync(path)) return undefined;
  try {
    return { path, config: lazy("get-tsconfig").parseTsconfig(path) };
  } catch (error) {
    process.emitWarning(`eff-vm ignores ${path}, which cannot be read: ${(error as Error).message}`);
    return undefined;
  }
});

const matchers = new WeakMap<TsConfigResult, (file: string) => unknown>();

function includes(tsconfig: TsConfigResult, file: string): boolean {
  if (!matchers.has(tsconfig)) matchers.set(tsconfig, lazy("get-tsconfig").createFilesMatcher(tsconfig));
  return matchers.get(tsconfig)?.(file) !== undefined;
}

/** A project also has whatever its `files` import, which is most likely to lie beside or below them. */
function hasEntryAbove({ path, config }: TsConfigResult, file: string): boolean {
  return (config.files ?? []).some((entry) => file.startsWith(dirname(resolve(dirname(path), entry)) + sep));
}
