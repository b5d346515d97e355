/* What Jest loads for `preset: "eff-vm/jest"`. */
import { fileURLToPath } from "node:url";
import { SCRIPT } from "../project/users-script.js";

const built = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export const transform: Record<string, string> = { [SCRIPT.source]: built("jest.js") };

/** No pattern can tell which packages depend on eff-vm, so the transform itself passes over the others. */
export const transformIgnorePatterns: string[] = [];

export const setupFiles: string[] = [built("jest-setup.js")];
