/* The conditions that Node's flags add to those which pick among the `exports` and `imports` of a package. */
import { parseArgs } from "node:util";

export function conditionsIn(flags: readonly string[]): string[] {
  const options = { conditions: { type: "string", short: "C", multiple: true } } as const;
  const { conditions = [] } = parseArgs({ args: [...flags], options, strict: false }).values;
  return conditions.filter((condition) => typeof condition === "string");
}

export function addedConditions(): string[] {
  const flags = [...words(process.env.NODE_OPTIONS ?? ""), ...process.execArgv];
  return [...conditionsIn(flags), ...(flags.includes("--no-addons") ? [] : ["node-addons"])];
}

/** Node splits the variable at spaces outside double quotes. Inside them, a backslash escapes. */
function words(text: string): string[] {
  return (text.match(/(?:[^ "]|"(?:\\.|[^"\\])*")+/g) ?? []).map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"/g, (_, quoted: string) => quoted.replace(/\\(.)/g, "$1")),
  );
}
