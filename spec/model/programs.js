// Random programs, as data. A program is a list of expressions, each given to a `run` of its own; they share
// cells, through which continuations and `h`s escape. interpreter.js says what each node does.
import fc from "fast-check";

export const EFFECT_COUNT = 3;
const MAX_DEPTH = 4;

const node = (is, fields = {}) => fc.record({ is: fc.constant(is), ...fields }, { noNullPrototype: true });
const weighted = (choices) =>
  fc.oneof(
    { withCrossShrink: true },
    ...choices.filter(([weight]) => weight > 0).map(([weight, arbitrary]) => ({ weight, arbitrary })),
  );
const mostlyFirst = (...values) => weighted(values.map((value, i) => [i === 0 ? 4 : 1, fc.constant(value)]));

const number = fc.nat(9);
const effect = fc.constantFrom(0, 0, 0, 1, 1, 2);
const cell = mostlyFirst(0, 1);
/** Which `h` or `k`: a number counts outwards through those in scope, and `{ cell }` is one that escaped. */
const inScope = mostlyFirst(0, 1);
const escaped = fc.record({ cell }, { noNullPrototype: true });

/** The machine leaves the JavaScript stack every 400 calls, so lengths just short of that split the body. */
const padLength = fc.oneof(fc.nat(450), fc.integer({ min: 370, max: 402 }));

function memoized(make) {
  const known = new Map();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, make(...args));
    return known.get(key);
  };
}

/** `place` is "body", "clause" or "control" (the body of one), and decides what is likely. */
const expression = memoized((depth, place) => {
  const inClause = place === "clause";
  const inControl = place === "control";
  const h = inClause ? mostlyOr(inScope, escaped) : fc.oneof(inScope, escaped);
  const k = inControl ? mostlyOr(inScope, escaped) : fc.oneof(inScope, escaped);
  const withH = inClause ? 4 : 1;
  const withK = inControl ? 8 : 1;

  const leaves = [
    [3, node("value", { number })],
    [3, node("log", { number })],
    [place === "body" ? 24 : 6, node("send", { effect })],
    [1, node("throw", { number })],
    [inClause ? 4 : 0, node("carried")],
    [withH, node("abort", { h })],
    [withH, node("get", { h })],
    [withH, node("set", { h })],
    [inClause ? 2 : 0, node("storeH", { cell })],
    [inControl ? 6 : 0, node("storeK", { cell })],
    [2 * withK, node("resume", { k, number })],
    [inControl ? 3 : 1, node("throwInto", { k, number })],
    [inControl ? 5 : 1, node("discard", { k })],
  ];
  if (depth === 0) return weighted(leaves);

  const body = expression(depth - 1, place);
  const sending = expression(depth - 1, inClause ? "clause" : "body");
  const controlBody = steps(depth - 1, "control");
  return weighted([
    ...leaves,
    [24, node("sequence", { steps: fc.array(body, { minLength: 2, maxLength: 3 }) })],
    [10, handler(depth, effect, body)],
    [3, node("mask", { effect, body })],
    [3, node("send", { effect, carries: body })],
    [5, node("tryCatch", { body, onError: body })],
    [7, node("ensure", { body, finalizer: body })],
    [6, node("bracket", { acquire: expression(0, place), body, release: body })],
    [4, node("pad", { length: padLength, isTail: fc.boolean(), body })],
    [1, node("run", { body })],
    [2 * withH, node("locally", { h, body: sending })],
    [2 * withH, node("liftH", { h, body: sending })],
    [inClause ? 20 : 1, node("control", { h, body: controlBody })],
    [inClause ? 14 : 1, node("control0", { h, body: controlBody })],
    [withK, node("continueWith", { k, body: expression(depth - 1, inControl ? "clause" : place) })],
  ]);
});

function mostlyOr(usual, rare) {
  return weighted([
    [9, usual],
    [1, rare],
  ]);
}

/** One expression by itself is in tail position. */
function steps(depth, place) {
  const step = expression(depth, place);
  return fc.oneof(step, node("sequence", { steps: fc.array(step, { minLength: 2, maxLength: 3 }) }));
}

function handler(depth, effect, body) {
  return node("handle", {
    effect,
    using: mostlyFirst("handleWith", "handle", "interpret"),
    body,
    exit: fc.option(expression(0, "body"), { freq: 2 }),
    clause: steps(depth - 1, "clause"),
  });
}

/** Most sends should find a handler, and some should find two. */
function underHandlers(effects) {
  const wrap = (body, effect) => handler(MAX_DEPTH - 1, fc.constant(effect), body);
  return effects.reduceRight(wrap, steps(MAX_DEPTH, "body"));
}

const usingEscaped = fc.oneof(
  node("resume", { k: escaped, number }),
  node("throwInto", { k: escaped, number }),
  node("discard", { k: escaped }),
  node("continueWith", { k: escaped, body: expression(1, "clause") }),
);

/** Shapes that chance seldom builds, with random parts. */
function rareShapes() {
  const fixed = fc.constant;
  const sequence = (...steps) => node("sequence", { steps: fc.tuple(...steps) });
  const handling = (effect, body, clause) =>
    node("handle", { effect: fixed(effect), using: fixed("handleWith"), body, exit: fixed(null), clause });
  const send = node("send", { effect: fixed(0) });
  const likelyQuiet = fc.oneof(node("log", { number }), expression(1, "clause"));
  const storeK = node("storeK", { cell });
  const capture = (body, h = 0) =>
    fc.oneof(...["control", "control0"].map((is) => node(is, { h: fixed(h), body })));
  const resume = node("resume", { k: fixed(0), number });
  const outerH = (body) => fc.oneof(...["locally", "liftH"].map((is) => node(is, { h: fixed(1), body })));
  const guarded = (body) =>
    fc.oneof(
      node("ensure", { body, finalizer: expression(1, "body") }),
      node("bracket", { acquire: expression(0, "body"), body, release: expression(1, "body") }),
    );
  return fc.oneof(
    // A continuation is resumed inside itself.
    handling(
      0,
      guarded(sequence(send, likelyQuiet)),
      capture(node("continueWith", { k: fixed(0), body: sequence(resume, likelyQuiet) })),
    ),
    // A region of an outer clause is captured without that clause, and resumed after it.
    sequence(
      handling(0, send, handling(0, send, outerH(sequence(capture(storeK), steps(1, "body"))))),
      node("resume", { k: escaped, number }),
    ),
    // A clause uses the `h` of the clause that installed its handler.
    handling(
      0,
      guarded(send),
      handling(0, guarded(send), fc.oneof(outerH(likelyQuiet), capture(steps(1, "control"), 1))),
    ),
    // The second send aborts from inside a copy of its own prompt.
    handling(
      0,
      guarded(sequence(send, send)),
      sequence(
        node("continueWith", { k: escaped, body: node("abort", { h: fixed(0) }) }),
        capture(sequence(storeK, resume)),
      ),
    ),
    // A finalizer is captured while an abort passes it.
    handling(
      1,
      handling(
        0,
        node("ensure", { body: node("send", { effect: fixed(1) }), finalizer: send }),
        capture(sequence(storeK, expression(1, "control"))),
      ),
      node("abort", { h: fixed(0) }),
    ),
    // A half-run clause is resumed under another handler.
    handling(
      0,
      guarded(send),
      sequence(capture(handling(0, resume, steps(1, "clause"))), steps(2, "clause")),
    ),
  );
}

const mainRun = fc.oneof(
  ...[[0], [1, 0], [2, 0, 1], [0, 1, 0], [0, 2, 1, 0]].map(underHandlers),
  handler(2, effect, rareShapes()),
);
const laterRun = fc.oneof(usingEscaped, handler(2, effect, usingEscaped), mainRun);

export const programs = fc
  .tuple(mainRun, fc.array(laterRun, { maxLength: 2 }))
  .map(([first, later]) => [first, ...later]);
