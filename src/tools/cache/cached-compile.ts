/*
 * The compiler's output also depends on the modules that it asks for as it goes. An entry lists those questions in
 * order, and holds only if each has the same answer today: the same file with the same text, or still none.
 */
import type { Compiled, CompileOptions } from "../../compiler/compile.js";
import type { ReadModule } from "../../compiler/read-module.js";
import { lazy } from "../project/lazy.js";
import { slotFor } from "./cached.js";
import { digest } from "./digest.js";

type Reading = readonly [specifier: string, importer: string, answer: string];

interface Outcome {
  readonly readings: readonly Reading[];
  /** `null` if there was nothing to compile. */
  readonly compiled: Compiled | null;
}

/** A plugin compiles a file again as the bundler's answers come in, so one source needs several. */
const MOST_OUTCOMES = 6;

export function cachedCompile(
  file: string,
  source: string,
  options: CompileOptions & { readonly readModule: ReadModule },
): Compiled {
  const { readModule, onCompiled, ...settings } = options;
  // A caller that listens to the compiler needs it to run.
  const slot = onCompiled ? undefined : slotFor<Outcome[]>("compile", file, [source, settings]);
  if (slot === undefined) return lazy("./compiler.cjs").compile(source, options);

  const outcomes = slot.read() ?? [];
  const known = outcomes.find(({ readings }) =>
    readings.every(([specifier, importer, answer]) => answerOf(readModule(specifier, importer)) === answer),
  );
  if (known !== undefined) return known.compiled ?? { code: source, map: null };

  const readings = new Map<string, Reading>();
  let isRepeatable = true;
  const compiled = lazy("./compiler.cjs").compile(source, {
    ...settings,
    readModule(specifier, importer) {
      const module = readModule(specifier, importer);
      const reading = [specifier, importer, answerOf(module)] as const;
      readings.set(reading.join("\0"), reading);
      return module;
    },
    onOverflow: () => (isRepeatable = false),
  });
  const outcome = { readings: [...readings.values()], compiled: compiled.map && compiled };
  if (isRepeatable) slot.write([outcome, ...outcomes].slice(0, MOST_OUTCOMES));
  return compiled;
}

function answerOf(module: ReturnType<ReadModule>): string {
  return module ? digest(JSON.stringify([module.filename, module.source])) : "none";
}
