/* What a file's name and place say about it. */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { isCompilable, ownerOf } from "./users-script.js";
import { isInspectorOn } from "./inspector.js";
import { readSource } from "./read-source.js";

export type Format = "module" | "commonjs";

interface Manifest {
  readonly type?: string;
  readonly "eff-vm"?: { readonly modules?: unknown; readonly warnings?: unknown; readonly debug?: unknown };
}

export function isUsersFile(file: string): boolean {
  return isAbsolute(file) && ownerOf(file) === "user";
}

export function isCompilableFile(file: string): boolean {
  return isAbsolute(file) && isCompilable(file);
}

export function compilableFileAt(url: string | undefined): string | undefined {
  const file = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return file !== undefined && isCompilableFile(file) ? file : undefined;
}

/** TypeScript or JSX. */
export function needsStripping(file: string): boolean {
  return /\.([cm]?ts|[jt]sx)$/.test(file);
}

/** `undefined` leaves it to the file's syntax, as in Node. */
export function declaredFormat(file: string): Format | undefined {
  if (/\.m[jt]s$/.test(file)) return "module";
  if (/\.c[jt]s$/.test(file)) return "commonjs";
  return asFormat(manifestIn(dirname(file)).type);
}

export function asFormat(name: unknown): Format | undefined {
  return name === "module" || name === "commonjs" ? name : undefined;
}

/** The compiler's `modules` option. */
export function modulesFor(file: string): string[] {
  const modules = manifestIn(dirname(file))["eff-vm"]?.modules ?? [];
  if (Array.isArray(modules) && modules.every((each) => typeof each === "string")) return modules;
  if (!isUsersFile(file)) return [];
  throw new TypeError(
    `In the package.json of ${file}, "modules" under "eff-vm" must be an array of strings.`,
  );
}

/** The compiler's `warnings` option. */
export function wantsWarnings(file: string): boolean {
  return switchFor(file, "warnings") ?? false;
}

/** The compiler's `debug` option. */
export function wantsDebug(file: string): boolean {
  return switchFor(file, "debug") ?? isInspectorOn();
}

/** The variable, set to 1 or 0, overrules package.json. */
function switchFor(file: string, name: "warnings" | "debug"): boolean | undefined {
  const variable = process.env[`EFF_VM_${name.toUpperCase()}`];
  if (variable) return variable !== "0" && variable !== "false";
  const setting = manifestIn(dirname(file))["eff-vm"]?.[name];
  if (setting === undefined || typeof setting === "boolean") return setting;
  if (!isUsersFile(file)) return false;
  throw new TypeError(`In the package.json of ${file}, "${name}" under "eff-vm" must be true or false.`);
}

const manifestIn: (directory: string) => Manifest = remembered((directory) => {
  const file = join(directory, "package.json");
  if (!existsSync(file)) return dirname(directory) === directory ? {} : manifestIn(dirname(directory));
  try {
    return JSON.parse(readSource(file)) ?? {};
  } catch (cause) {
    throw new Error(`${file} cannot be read as JSON.`, { cause });
  }
});

export function remembered<A>(find: (path: string) => A): (path: string) => A {
  const found = new Map<string, A>();
  return (path) => {
    if (!found.has(path)) found.set(path, find(path));
    return found.get(path) as A;
  };
}
