import { traceLines } from "./calls.js";
import { ProgramError } from "./errors.js";
import { runProgram } from "./interpreter.js";
import { readSource } from "./source.js";

const [file, ...extra] = process.argv.slice(2);

if (file === undefined || extra.length > 0) {
  console.error("usage: node --import eff-vm/register examples/language/main.js FILE");
  process.exitCode = 2;
} else {
  try {
    runProgram(readSource(file), (line) => console.log(line));
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    const place = error.at ? `${file}:${error.at.line}:${error.at.column}` : file;
    console.error(`${place}: ${error.message}`);
    for (const line of traceLines(error.calls, file)) console.error(line);
    process.exitCode = 1;
  }
}
