// Deletes the declarations that no entry leads to, and fails if one of the others imports a package that users do not have.
import { readdirSync, rmSync } from "node:fs";
import { posix } from "node:path";
import { reachableFrom, read } from "./declarations.js";

const TYPES = "dist/types";

const { exports, dependencies } = JSON.parse(read("package.json"));
const roots = Object.values(exports).flatMap(({ types }) => types ?? []);
const kept = reachableFrom(roots, (specifier) => specifier in dependencies);

for (const name of readdirSync(TYPES, { recursive: true })) {
  const path = posix.join(TYPES, name.replaceAll("\\", "/"));
  if (![...kept.keys()].some((each) => each === path || each.startsWith(`${path}/`)))
    rmSync(path, { recursive: true, force: true });
}
