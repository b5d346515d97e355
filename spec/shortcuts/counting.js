// Counts the calls of the machine's own functions, by V8's coverage. So it sees the built package just as users get it.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector";

/** Runs `action`, and gives its `result`, and `calls`, which says how often a function of that name was called. */
export function counting(action) {
  const session = new Session();
  session.connect();
  // A session with its own thread answers at once.
  const ask = (method, parameters) => {
    let reply;
    session.post(`Profiler.${method}`, parameters, (error, answer) => (reply = { error, answer }));
    if (reply.error) throw reply.error;
    return reply.answer;
  };
  try {
    ask("enable");
    ask("startPreciseCoverage", { callCount: true });
    ask("takePreciseCoverage");
    const result = action();
    const { functions, url } = ask("takePreciseCoverage").result.find(({ url }) =>
      url.endsWith("/dist/machine.js"),
    );
    return { result, calls: (name) => callsIn(functions, url, name) };
  } finally {
    ask("stopPreciseCoverage");
    session.disconnect();
  }
}

function callsIn(functions, url, name) {
  // A name that is misspelt, or has changed, must not pass for one that was never called.
  const declarations = readFileSync(new URL(url), "utf8").match(
    RegExp(`const ${name}(\\$\\d)? = (function|class)`, "g"),
  );
  if (declarations?.length !== 1) throw new Error(`The machine must have one function named ${name}.`);
  return functions.find(({ functionName }) => functionName === name)?.ranges[0].count ?? 0;
}
