/*
 * Deno has no preload for a worker, and reads all static imports before it runs any. So a worker starts from a small
 * module that imports the loader, and only then the program's entry. The rest of this file hides that from the entry.
 */
import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { formatBySyntax } from "../loader/formats.js";
import { compilableFileAt, declaredFormat, needsStripping } from "../project/project.js";
import { readSource } from "../project/read-source.js";
import type { Adjust } from "./adjust-workers.js";

/** On the `globalThis` of a worker, until its entry begins to run. */
const START = "eff-vm.worker";

interface Start {
  readonly url: string;
  begin(meta: { main?: boolean }): void;
}

export function startingWith(loader: string): Adjust {
  return (entry, options, api) => {
    const url = options?.eval ? undefined : urlOf(entry, api);
    const file = compilableFileAt(url);
    // With fewer permissions than its parent, a worker might be unable to load the compiler.
    const { permissions = "inherit" } = Object(options?.deno);
    if (url === undefined || file === undefined || permissions !== "inherit" || !isModule(file, api))
      return [entry, options];
    const starter = `import ${JSON.stringify(loader)};
      const url = ${JSON.stringify(url)};
      globalThis[Symbol.for("${START}")] = (${standIn})(url, "${START}", ${JSON.stringify(api === "node" ? file : null)});
      await import(url);`;
    return [new URL(`data:text/javascript,${encodeURIComponent(starter)}`), options];
  };
}

/** `undefined` for what Deno is to reject. */
function urlOf(entry: unknown, api: "web" | "node"): string | undefined {
  if (api === "web") {
    const base: string | undefined = Reflect.get(globalThis, "location")?.href;
    return URL.canParse(`${entry}`, base) ? new URL(`${entry}`, base).href : undefined;
  }
  if (typeof entry !== "string") return entry instanceof URL ? entry.href : undefined;
  return isAbsolute(entry) || /^\.\.?[\\/]/.test(entry) ? pathToFileURL(entry).href : undefined;
}

/** CommonJS is left alone, because under a hook it could no longer `require` an ES module such as eff-vm. */
function isModule(file: string, api: "web" | "node"): boolean {
  if (!existsSync(file)) return false;
  const format = declaredFormat(file);
  if (format !== undefined) return format === "module";
  return api === "web" || needsStripping(file) || formatBySyntax(readSource(file)) === "module";
}

/** Runs in the worker, from its text, so it can use nothing else in this file. `path` is for node:worker_threads. */
function standIn(url: string, key: string, path: string | null): Start {
  // A worker's global object is one, though the types of Node do not say so.
  const scope = globalThis as unknown as EventTarget;
  // Deno delivers messages as soon as the first module waits, which is before the entry can listen for them.
  const early: Event[] = [];
  const keep = (event: Event): void => void early.push(event);
  scope.addEventListener("message", keep);
  if (path !== null) process.argv[1] = path;
  if (Reflect.get(scope, "location")) Object.defineProperty(scope, "location", { value: new URL(url) });
  return {
    url,
    begin(meta) {
      Reflect.deleteProperty(scope, Symbol.for(key));
      meta.main = true;
      scope.removeEventListener("message", keep);
      queueMicrotask(() => early.forEach((event) => scope.dispatchEvent(event)));
    },
  };
}

/** `source`, which first says that it has begun if it is the entry of this worker. Its lines keep their numbers. */
export function asEntry(url: string, source: string): string {
  const start: Start | undefined = Reflect.get(globalThis, Symbol.for(START));
  if (start?.url !== url) return source;
  return source.replace(/^\uFEFF?(#!.*\r?\n)?/, `$1globalThis[Symbol.for("${START}")].begin(import.meta);`);
}
