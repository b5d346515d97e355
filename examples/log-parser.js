// Restarts: the parser offers ways to get past a bad line, and its caller picks one before anything unwinds.
import { condition, forEach, handleCondition, invokeRestart, lazy, listRestarts } from "eff-vm";
import { pure, restart, run, withRestarts } from "eff-vm";

const BadLine = condition("BadLine");
const Reparse = restart("reparse");
const Skip = restart("skip");

const parseEntry = (text) =>
  withRestarts(
    lazy(() => {
      const match = /^(INFO|WARN|ERROR) (.+)$/.exec(text);
      return match ? pure({ level: match[1], message: match[2] }) : BadLine.signal(text);
    }),
    [Reparse.offer(parseEntry)],
  );

const parseLog = (lines) =>
  forEach(lines, (text) => withRestarts(parseEntry(text), [Skip.offer(() => pure(null))])).map((entries) =>
    entries
      .filter((entry) => entry !== null)
      .map(({ level, message }) => `${level}(${message})`)
      .join(" "),
  );

const log = parseLog(["INFO started", "warn disk full", "#!?", "ERROR stopped"]);
const skipping = (body) => handleCondition(BadLine, body, () => invokeRestart(Skip));

// Mends a level in lower case, and declines anything else by signalling again.
const mending = (body) =>
  handleCondition(BadLine, body, (text) => {
    const mended = text.replace(/^[a-z]+/, (level) => level.toUpperCase());
    return mended === text ? BadLine.signal(text) : invokeRestart(Reparse, mended);
  });

const policies = {
  skip: skipping(log),
  resume: handleCondition(BadLine, log, (text) => pure({ level: "UNKNOWN", message: text })),
  "mend, or else skip": skipping(mending(log)),
  unwind: handleCondition(BadLine, log, (text, unwind) =>
    listRestarts().flatMap((names) => unwind(`gave up at "${text}", though offered ${names.join(" and ")}`)),
  ),
};
for (const [name, parse] of Object.entries(policies)) console.log(`${name}: ${run(parse)}`);
