// Runs the scripts named on the command line in turn, and reports what each printed as a JSON line on descriptor 3.
// A script that fails ends the process, as it would if it ran alone.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { pathToFileURL } from "node:url";

let output;
process.stdout.write = process.stderr.write = (chunk) => {
  output += chunk;
  return true;
};

for (const script of process.argv.splice(2)) {
  output = "";
  let isFinished = false;
  import(pathToFileURL(script)).then(() => (isFinished = true));
  // An idle event loop means that the script's timers have run too. It is announced only after some work.
  await setImmediate();
  await once(process, "beforeExit");
  if (!isFinished) throw new Error("The sample awaits a promise that never settles.");
  writeSync(3, `${JSON.stringify(output)}\n`);
}
