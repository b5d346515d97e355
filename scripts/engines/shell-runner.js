// As much of Mocha as the specs use, for SpiderMonkey's shell.
/* global print, quit */
import { runEventLoop } from "./shell-host.js";

const tests = [];
/** The `describe`s that are being defined, outermost first. */
const suites = [];
let skipped = 0;
/** There are no time limits here. */
const context = { timeout() {} };

globalThis.describe = (title, define) => {
  suites.push({ title, hooks: [] });
  define.call(context);
  suites.pop();
};
globalThis.beforeEach = (hook) => void suites.at(-1).hooks.push(hook);
globalThis.it = (title, body) => {
  const around = [...suites];
  tests.push({
    title: [...around.map((suite) => suite.title), title].join(" "),
    async body() {
      for (const hook of around.flatMap(({ hooks }) => hooks)) await hook.call(context);
      await body.call(context);
    },
  });
  return context;
};
globalThis.it.skip = () => void skipped++;

/** Gives `null` if the test passed. */
function failureOf(body) {
  let outcome;
  body().then(
    () => (outcome = null),
    (error) => (outcome = `${error}\n${error?.stack ?? ""}`),
  );
  runEventLoop(() => outcome !== undefined);
  return outcome === undefined ? "It waits for a promise that nothing can settle." : outcome;
}

export function runSpecs() {
  let failed = 0;
  for (const { title, body } of tests) {
    const failure = failureOf(body);
    if (failure === null) continue;
    failed++;
    print(`FAILED ${title}\n${failure}`);
  }
  print(`${tests.length - failed} passed, ${failed} failed, ${skipped} skipped`);
  quit(failed === 0 && tests.length > 0 ? 0 : 1);
}
