import { parseArgs } from "node:util";

export class UsageError extends Error {}

const SIZES = ["small", "quick", "medium"];

export const usage = (suites) => `Usage: node bench/main.js [options]

  --suite NAME    one of the suites below (default: ${suites[0].name})
  --small         the smallest inputs, to check the answers
  --quick         smaller inputs
  --medium        inputs that take the slowest system about 1.5 s (default: the large inputs)
  --only a,b      just these programs or cases
  --systems a,b   just these systems
  --repeat N      processes for each measurement (default: 3)
  --seconds S     go on with more processes until each program has had this long
  --limit S       seconds that one process may take (default: 300)
  --chart FILE    also draw the speed-ups, as SVG
  --from JSON     measure nothing, and report the raw results that a run saved in bench/build/

Suites:
${suites.map(({ name, about }) => `  ${name.padEnd(16)}${about}`).join("\n")}`;

const flags = {
  suite: { type: "string" },
  ...Object.fromEntries(SIZES.map((size) => [size, { type: "boolean" }])),
  only: { type: "string" },
  systems: { type: "string" },
  repeat: { type: "string" },
  seconds: { type: "string" },
  limit: { type: "string" },
  chart: { type: "string" },
  from: { type: "string" },
  help: { type: "boolean", short: "h" },
};

export function parseOptions(args, suites) {
  let values;
  try {
    ({ values } = parseArgs({ args, options: flags }));
  } catch (error) {
    throw new UsageError(`${error.message}\n\n${usage(suites)}`);
  }
  const { help, from, chart, ...measuring } = values;
  const [unused] = Object.keys(measuring);
  if (from !== undefined && unused)
    throw new UsageError(`--from measures nothing, so it takes no --${unused}.`);
  const sizes = SIZES.filter((size) => values[size]);
  if (sizes.length > 1) throw new UsageError(`Give --${sizes[0]} or --${sizes[1]}, not both.`);
  const options = {
    suite: values.suite ?? suites[0].name,
    size: sizes[0] ?? "large",
    only: values.only?.split(","),
    systems: values.systems?.split(","),
    repeat: positiveInteger("--repeat", values.repeat ?? "3"),
    seconds: values.seconds === undefined ? 0 : positiveInteger("--seconds", values.seconds),
    limit: positiveInteger("--limit", values.limit ?? "300"),
  };
  return { help, from, chart, options };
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
