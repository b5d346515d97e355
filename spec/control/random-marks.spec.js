// Random programs with continuation marks, beside an interpreter whose stack is an array.
import { expect } from "chai";
import { lazy, peek, pure, run } from "eff-vm";
import * as operators from "eff-vm/control";
import fc from "fast-check";
import { compiled } from "../compiler/load.js";

const { callCC, continuationMarks, firstContinuationMark, newPrompt, reset, withContinuationMark } =
  operators;

const key = fc.constantFrom("a", "b");
const wrapper = fc.constantFrom("reset", "deep", "boxed", "callCC", "handlers");
const tagged = (tag, ...parts) => fc.tuple(fc.constant(tag), ...parts);
const { term: terms } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 7, depthSize: "xlarge" },
    tagged("read", key),
    tagged("readK", key),
    tagged("resume"),
    { weight: 5, arbitrary: tagged("mark", key, fc.nat(99), tie("term")) },
    { weight: 5, arbitrary: tagged("then", tie("term"), tie("term")) },
    { weight: 3, arbitrary: fc.tuple(wrapper, tie("term")) },
    {
      weight: 2,
      arbitrary: tagged("capture", fc.constantFrom("shift", "shift0", "control", "control0"), tie("term")),
    },
  ),
}));

const RESET = {};
const OPAQUE = {};

/** What `program` reads, or `null` if it runs for too long or has no reset to capture to. */
function interpreted(program) {
  const log = [];
  const stack = [RESET, OPAQUE, RESET];
  const push = (frame) => {
    if (frame.marks && stack.at(-1)?.marks) stack.push({ marks: { ...stack.pop().marks, ...frame.marks } });
    else stack.push(frame);
  };
  const valuesIn = (frames, key) => frames.flatMap(({ marks }) => marks?.[key] ?? []).reverse();
  let [term, k] = [program, null];
  for (let steps = 0; steps < 400; steps++) {
    if (term === null) {
      if (stack.length === 0) return log;
      [term, k] = stack.pop().next ?? [null];
      continue;
    }
    const [tag, a, b, c] = term;
    term = null;
    if (tag === "read") log.push(valuesIn(stack, a));
    else if (tag === "readK") k && log.push(valuesIn(k, a));
    else if (tag === "resume") k?.forEach(push);
    else if (tag === "mark") (push({ marks: { [a]: b } }), (term = c));
    else if (tag === "then") (push({ next: [b, k] }), (term = a));
    else if (tag === "capture") {
      if (!stack.includes(RESET)) return null;
      k = stack.splice(stack.lastIndexOf(RESET)).slice(a.startsWith("shift") ? 0 : 1);
      if (!a.endsWith("0")) push(RESET);
      term = b;
    } else {
      if (tag === "callCC" && !stack.includes(RESET)) return null;
      if (tag !== "boxed" && tag !== "callCC") push(tag === "reset" ? RESET : OPAQUE);
      term = a;
    }
  }
  return null;
}

const boxed = compiled(`return fn(function* (m) {
  let x = 0; const add = () => x++; yield* pure(add); add();
  return yield* m;
});`);
const repeated = (wrap) => (m) => Array.from({ length: 20 }).reduce(wrap, m);

function executed(program) {
  const log = [];
  const [p, q] = [newPrompt(), newPrompt()];
  const wrappers = {
    boxed,
    reset: (m) => reset(p, m),
    callCC: (m) => callCC(p, () => m),
    deep: repeated((m) => lazy(() => m).map(() => {})),
    handlers: repeated((m) => reset(q, m).map(() => {})),
  };
  const read = (key, ...k) =>
    continuationMarks(key, ...k).flatMap((values) =>
      firstContinuationMark(key, ...k).map((first) => {
        expect(first).to.equal(values[0]);
        log.push(values);
      }),
    );
  const checkPeek = (key, k) =>
    peek(k, continuationMarks(key)).flatMap((peeked) =>
      continuationMarks(key).map((own) => expect(peeked).to.eql([...log.at(-1), ...own])),
    );
  const of = ([tag, a, b, c], k) => {
    if (tag === "read") return read(a);
    if (tag === "readK") return k ? read(a, k).flatMap(() => checkPeek(a, k)) : pure();
    if (tag === "resume") return k ? k() : pure();
    if (tag === "mark") return withContinuationMark(a, b, of(c, k));
    if (tag === "then") return of(a, k).flatMap(() => of(b, k));
    return tag === "capture" ? operators[a](p, (next) => of(b, next)) : wrappers[tag](of(a, k));
  };
  run(
    reset(
      p,
      reset(p, of(program)).map(() => {}),
    ),
  );
  return log;
}

it("continuation marks agree with an interpreter on random programs", () => {
  let withSeveralMarks = 0;
  fc.assert(
    fc.property(terms, (program) => {
      const expected = interpreted(program);
      fc.pre(expected !== null);
      expect(executed(program)).to.eql(expected);
      if (expected.some((values) => values.length > 1)) withSeveralMarks++;
    }),
    { seed: 226, numRuns: 1500 },
  );
  expect(withSeveralMarks).to.be.above(100);
});
