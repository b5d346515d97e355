import { compile } from "eff-vm/compiler";
import { formatTrace, traceRuns } from "eff-vm/trace";

let loads = 0;

/** The trace of a whole program, compiled as main.js and run in this process with its output muted. */
export async function traceProgram(source) {
  // A data: URL can import only absolute URLs, and is run only once unless its text differs.
  const code = compile(source, { filename: "main.js" }).code.replace(
    /(?<=from\s*)["'](eff-vm[^"']*)["']/g,
    (_, name) => JSON.stringify(import.meta.resolve(name)),
  );
  const module = `const console = { log() {} };${code}\n// ${loads++}`;
  const events = [];
  const stop = traceRuns((event) => events.push(event));
  try {
    await import(`data:text/javascript,${encodeURIComponent(module)}`);
  } finally {
    stop();
  }
  return `${formatTrace(events)}\n`;
}
