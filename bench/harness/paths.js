import { join } from "node:path";

export const benchDir = join(import.meta.dirname, "..");
export const buildDir = join(benchDir, "build");
export const modulesDir = join(benchDir, "node_modules");
