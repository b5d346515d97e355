import { DepthLimitError, OneShotError, run, runError, runOutputCallback } from "eff-vm";
import { extend, forms } from "./analyse.js";
import { Exception, ProgramError } from "./errors.js";
import * as amb from "./features/amb.js";
import * as closures from "./features/closures.js";
import * as data from "./features/data.js";
import * as exceptions from "./features/exceptions.js";
import * as generators from "./features/generators.js";
import * as handlers from "./features/handlers.js";
import * as shift from "./features/shift.js";
import { parse } from "./parse.js";
import { display } from "./values.js";

const features = [data, closures, exceptions, generators, amb, shift, handlers];
const primitives = features.flatMap((feature) => feature.primitives ?? []);
for (const [keyword, form] of features.flatMap((feature) => Object.entries(feature.forms ?? {}))) {
  forms.set(keyword, form);
}

const MAX_DEPTH = 1_000_000;

/** Runs a program, and calls `print` with each line of its output. Throws a ProgramError if it fails. */
export function runProgram(text, print) {
  const steps = parse(text).map((node) => ({ node, code: closures.analyseTopLevel(node) }));
  const globals = extend(
    null,
    primitives.map(({ name }) => name),
    primitives,
  );
  for (const { node, code } of steps) {
    let result;
    try {
      result = run(runOutputCallback(data.Print, print, runError(Exception, code(globals))), {
        maxDepth: MAX_DEPTH,
      });
    } catch (error) {
      throw explain(error, node);
    }
    if (result.ok) continue;
    const { value, at, calls } = result.error;
    throw new ProgramError(`error: ${display(value)}`, at, calls);
  }
}

/** The limits of the host are reported at the top-level form that met them. */
function explain(error, at) {
  if (error instanceof DepthLimitError) return new ProgramError("error: the recursion is too deep", at);
  if (error instanceof RangeError) return new ProgramError(`error: ${error.message}`, at);
  if (!(error instanceof OneShotError)) return error;
  return new ProgramError("error: to resume twice, start node with --import eff-vm/register", at);
}
