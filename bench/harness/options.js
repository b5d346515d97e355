import { parseArgs } from "node:util";

export class UsageError extends Error {}

export const usage = (suites) => `Usage: node bench/main.js [options]

  --suite NAME    ${suites.join(" or ")} (default: ${suites[0]})
  --quick         smaller inputs
  --small         the smallest inputs, to check the answers
  --only a,b      just these programs or cases
  --systems a,b   just these systems (programs suite)
  --repeat N      processes for each measurement (default: 3)
  --limit S       seconds that one process may take (default: 300)`;

const flags = {
  suite: { type: "string" },
  quick: { type: "boolean" },
  small: { type: "boolean" },
  only: { type: "string" },
  systems: { type: "string" },
  repeat: { type: "string", default: "3" },
  limit: { type: "string", default: "300" },
  help: { type: "boolean", short: "h" },
};

export function parseOptions(args, suites) {
  let values;
  try {
    ({ values } = parseArgs({ args, options: flags }));
  } catch (error) {
    throw new UsageError(`${error.message}\n\n${usage(suites)}`);
  }
  if (values.quick && values.small) throw new UsageError("Give --quick or --small, not both.");
  const suite = values.suite ?? suites[0];
  requireKnown("suite", suite, suites);
  return {
    help: values.help,
    suite,
    size: values.small ? "small" : values.quick ? "quick" : "large",
    only: values.only?.split(","),
    systems: values.systems?.split(","),
    repeat: positiveInteger("--repeat", values.repeat),
    limit: positiveInteger("--limit", values.limit),
  };
}

/** The rows with the given names, or all of them if no names were given. */
export function select(kind, rows, names) {
  if (names === undefined) return rows;
  const known = rows.map((row) => row.name);
  for (const name of names) requireKnown(kind, name, known);
  return rows.filter((row) => names.includes(row.name));
}

function requireKnown(kind, name, known) {
  if (!known.includes(name))
    throw new UsageError(`No ${kind} is named "${name}". Choose from: ${known.join(", ")}.`);
}

function positiveInteger(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new UsageError(`${flag} takes a positive integer, not "${text}".`);
  return Number(text);
}
