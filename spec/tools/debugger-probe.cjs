// A preload that debugs its own process over the inspector protocol. It sets a breakpoint, through the source map, on
// each line of a file named `main` or `lib` that ends in `//? names`, and prints what it sees at each stop.
// `up:name` looks in the nearest frame of the user's below, and `name=value` sets the variable.
const { writeSync } = require("node:fs");
const inspector = require("node:inspector");
const { isMainThread } = require("node:worker_threads");
const { eachMapping, TraceMap } = require("@jridgewell/trace-mapping");

const session = new inspector.Session();
const questions = new Map();
const scripts = new Set();

/** A session on the same thread answers at once. */
function ask(method, parameters) {
  let answer;
  session.post(method, parameters, (error, result) => (answer = error ? { error } : result));
  if (answer.error) throw answer.error;
  return answer;
}

function setBreakpoints({ scriptId, url, sourceMapURL }) {
  if (!/\/(main|lib)\.\w+$/.test(url) || !sourceMapURL) return;
  scripts.add(scriptId);
  const map = new TraceMap(Buffer.from(sourceMapURL.split("base64,")[1], "base64").toString());
  // As an editor does, it takes one place for each line: the first that stands for the line's first token.
  const places = new Map();
  eachMapping(map, (mapping) => {
    if (mapping.originalColumn < (places.get(mapping.originalLine)?.originalColumn ?? Infinity))
      places.set(mapping.originalLine, mapping);
  });
  map.sourcesContent[0].split("\n").forEach((text, index) => {
    const names = /\/\/\? (.*)/.exec(text)?.[1].split(" ");
    if (!names) return;
    const { generatedLine, generatedColumn } = places.get(index + 1);
    const location = { scriptId, lineNumber: generatedLine - 1, columnNumber: generatedColumn };
    questions.set(ask("Debugger.setBreakpoint", { location }).breakpointId, names);
  });
}

const describe = (remote) => (remote ? `${remote.description ?? remote.value}`.split("\n")[0] : "absent");

/** What a Variables pane shows first under that name. */
function listed(frame, name) {
  if (name === "this") return frame.this;
  return frame.scopeChain
    .filter(({ type }) => type !== "global")
    .flatMap(
      ({ object: { objectId } }) => ask("Runtime.getProperties", { objectId, ownProperties: true }).result,
    )
    .find((property) => property.name === name)?.value;
}

function answer(question, callFrames) {
  const frames = callFrames.filter(({ location }) => scripts.has(location.scriptId));
  const frame = frames[question.startsWith("up:") ? 1 : 0];
  const expression = question.replace("up:", "");
  const { result } = ask("Debugger.evaluateOnCallFrame", { callFrameId: frame.callFrameId, expression });
  if (expression.includes("=")) return question;
  const [evaluated, inPane] = [result, listed(frame, expression)].map(describe);
  return `${question}=${evaluated}${inPane === evaluated ? "" : ` (listed: ${inPane})`}`;
}

function report({ hitBreakpoints, callFrames }) {
  const answers = (questions.get(hitBreakpoints[0]) ?? []).map((question) => answer(question, callFrames));
  writeSync(1, `${callFrames[0].functionName}: ${answers.join(" ")}\n`);
  ask("Debugger.resume");
}

if (isMainThread) {
  if (process.env.OPEN_INSPECTOR) inspector.open(0, "127.0.0.1");
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => setBreakpoints(params));
  session.on("Debugger.paused", ({ params }) => report(params));
  ask("Debugger.enable");
}
