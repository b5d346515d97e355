/* Whose a script is, which decides whether the tools compile it. */
import { readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** A `dependent` is an installed package that depends on this one. The tools touch no `stranger`. */
export type Owner = "user" | "dependent" | "eff-vm" | "stranger";

export interface PackageManifest {
  readonly name?: string;
  readonly type?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;

/** A file with scripts inside it, which only a bundler can make a module of. */
export const COMPONENT = /\.(vue|svelte|svx|astro|marko|riot|mdx?|html?)$/;

/** This package is outside node_modules when it is linked. */
const OWN_DIRECTORY = dirname(fileURLToPath(import.meta.url)) + sep;

/** The folder of a package, in node_modules or in Deno's cache of them. */
const INSTALLED =
  /^(.*[\\/])?(node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+|npm[\\/][\w-]+(\.[\w-]+)+[\\/](@[^\\/]+[\\/])?[^\\/]+[\\/]\d+\.\d+\.[^\\/]+)([\\/]|$)/;

const manifests = new Map<string, PackageManifest>();

export function ownerOf(file: string): Owner {
  return SCRIPT.test(file) ? ownerOfPlace(file) : "stranger";
}

/** The same for a file of any kind. */
export function ownerOfPlace(file: string): Owner {
  if (normalize(file).startsWith(OWN_DIRECTORY)) return "eff-vm";
  const folder = INSTALLED.exec(file)?.[0];
  if (folder === undefined) return "user";
  const manifest = manifestOfPackage(folder);
  if (manifest.name === "eff-vm")
    return /^examples[\\/]/.test(file.slice(folder.length)) ? "dependent" : "eff-vm";
  return dependenciesOf(manifest).includes("eff-vm") ? "dependent" : "stranger";
}

export function isCompilable(file: string): boolean {
  return SCRIPT.test(file) && isInCompilablePlace(file);
}

export function isInCompilablePlace(file: string): boolean {
  const owner = ownerOfPlace(file);
  return owner === "user" || owner === "dependent";
}

/** What is installed along with a package. */
export function dependenciesOf(manifest: PackageManifest): string[] {
  const { dependencies, peerDependencies, optionalDependencies } = manifest;
  return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
}

/** Empty if there is none to read. */
export function manifestOfPackage(folder: string): PackageManifest {
  let manifest = manifests.get(folder);
  if (manifest === undefined) {
    try {
      const text = readFileSync(join(folder, "package.json"), "utf8");
      manifest = { ...JSON.parse(text.replace(/^\uFEFF/, "")) } as PackageManifest;
    } catch {
      manifest = {};
    }
    manifests.set(folder, manifest);
  }
  return manifest;
}
