import { existsSync, readFileSync } from "node:fs";

/** Every file of the playground, with its media type. No other is served or written. */
export const SITE_FILES: ReadonlyMap<string, string> = new Map([
  ["index.html", "text/html"],
  ["style.css", "text/css"],
  ["page.js", "text/javascript"],
  ["language.js", "text/javascript"],
  ["licenses.txt", "text/plain"],
]);

/** `undefined` if the site has no such file, or a build that stopped early left it out. */
export function readSiteFile(name: string): Buffer | undefined {
  if (!SITE_FILES.has(name)) return undefined;
  const file = new URL(`./playground/${name}`, import.meta.url);
  return existsSync(file) ? readFileSync(file) : undefined;
}
