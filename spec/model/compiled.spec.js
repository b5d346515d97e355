// Compares compiled source text with the reference semantics. MODEL_SEED and MODEL_RUNS work as in model.spec.js.
import { expect } from "chai";
import * as library from "eff-vm";
import { compile } from "eff-vm/compiler";
import { evaluate } from "../compiler/load.js";
import { dice } from "../compiler/random/dice.js";
import { referenceApi, TOO_LARGE } from "./reference.js";
import { sourceTexts } from "./source-text.js";

const seed = Number(process.env.MODEL_SEED ?? 1);
const runs = Number(process.env.MODEL_RUNS ?? 200);

const mix = (a, b) => ((a ?? 11) * 31 + (b ?? 13) + 1) % 1_000_003;

/** The reference's `fn` runs its generator again from the start for each answer. */
function withGenerators(api, replay) {
  const from = (start, answers) =>
    api.lazy(() => {
      const generator = start();
      let step;
      for (const [index, answer] of answers.entries()) {
        replay.isOn = index < answers.length - 1;
        step = generator.next(answer);
      }
      return step.done
        ? api.pure(step.value)
        : step.value.flatMap((answer) => from(start, [...answers, answer]));
    });
  const fn =
    (body) =>
    (...args) =>
      from(() => body(...args), [undefined]);
  return { ...api, fn, gen: (body) => fn(body)() };
}

function traceOf(api, loadLibrary, loadProgram, replay = {}) {
  const trace = [];
  let fuel = 25;
  let kept;
  const note = (label, value) => (replay.isOn || trace.push(`${label} ${value}`), value);
  const spend = () => fuel-- > 0;
  const deep = (n, m) => (n === 0 ? m : deep(n - 1, m).map((value) => value));
  const resumeEach = (result) =>
    result?.k && spend() ? result.k(result.sent[0]).flatMap(resumeEach) : api.pure(result?.k ? 0 : result);
  const globals = {
    effects: Object.fromEntries(["E0", "E1", "E2"].map((name) => [name, api.effect(name, ["op"])])),
    resumeEach,
    ...{ mix, note, spend, deep, realPure: api.pure, hasFuel: api.lazy(() => api.pure(spend())) },
    fueled: (m) => api.lazy(() => (spend() ? m : api.pure(0))),
    keep: (h) => (replay.isOn ? h : (kept = h ?? kept)),
    noting: (label) => ({
      [Symbol.iterator]: () => ({ next: () => ({}), return: () => (note(label, "closed"), {}) }),
    }),
  };
  try {
    trace.push(`result ${api.run(loadProgram({ ...globals, ...loadLibrary(globals) }))}`);
  } catch (error) {
    trace.push(`error ${error.name}`);
  }
  return trace;
}

function referenceTrace(texts, reached) {
  const replay = { isOn: false };
  const api = withGenerators(
    referenceApi((rule) => reached.add(rule)),
    replay,
  );
  const loader = (text) => (globals) =>
    new Function("require", ...Object.keys(globals), text)(() => api, ...Object.values(globals));
  return traceOf(api, loader(texts.library), loader(texts.program), replay);
}

/** Fails at the first program that disagrees. Gives the rules that the programs have reached, and the helpers that they call. */
function compareAll() {
  const reached = new Set();
  const helpers = new Set();
  for (let run = seed; run < seed + runs; run++) {
    const texts = sourceTexts(dice(run).below);
    const expected = referenceTrace(texts, reached);
    if (reached.delete(TOO_LARGE)) continue;
    const program = compile(texts.program, { filename: "program.js" }).code;
    const callees = compile(texts.library, {
      filename: "library.js",
      runtime: `eff-vm/runtime/v${1 + (run % 2)}`,
    }).code;
    const trace = traceOf(
      library,
      (globals) => evaluate(callees, globals),
      (globals) => evaluate(program, globals),
    );
    expect(trace, `seed ${run}:\n${texts.library}\n${texts.program}\n`).to.eql(expected);
    for (const [name] of program.matchAll(/(?<=\$)\w+(?=\()|\bkept\b|\btight(?=\$)/g)) helpers.add(name);
  }
  return { reached, helpers };
}

describe("compiled source text against the reference semantics", () => {
  let compared;

  it("gives the same results, errors and side effects, with a library compiled for v1 or v2", () => {
    const { reached } = (compared ??= compareAll());
    expect([...reached]).to.include.members([
      "get of an ended clause",
      "resume of a used continuation",
      "resumed a deep stack",
      "continueWith",
    ]);
  });

  it("calls every helper of v2", () => {
    const { helpers } = (compared ??= compareAll());
    expect([...helpers]).to.include.members([
      "abort",
      "control",
      "control0",
      "locally",
      "finishClause",
      "controlStep",
      "controlOnce",
      "controlStepOnce",
      "resume",
      "handOut",
      "stepAsClause",
      // The step that a site in a loop keeps.
      "s0",
      "tight",
      "promptFor",
      "announce",
      "recur",
      "runMethod",
    ]);
  });
});
