import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The notices of the packages that esbuild's `builds` have put into the file `bundle`. */
export function licences(bundle, builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...packages].sort().map((directory) => {
    const { name, version } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
    const file = readdirSync(directory).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version}\n\n${readFileSync(join(directory, file), "utf8").trim()}\n`;
  });
  return [`${bundle} holds these packages.\n`, ...notices].join("\n---\n\n");
}
