/*
 * A native `yield*` of a promise or a plain value fails inside the engine, with no word of what to do about it. All
 * that tells such a TypeError from the user's own is its text, which each engine words differently. So this only adds
 * advice where the text leaves no doubt that a `yield*` failed, and any other error goes on as it is.
 */
import {
  BareYieldError,
  DepthLimitError,
  HOW_TO_MAKE_AN_EFF,
  NotAnEffError,
} from "../machine/diagnostics/errors.js";
import type { Body } from "./bodies.js";

/** V8 and Bun say this of `yield* f()` both if `f` gives no iterable and if there is no such function. */
const QUOTES_OPERAND_OR_CALLEE = /^yield\* .* is not (a function|iterable)/;

/** JavaScriptCore quoting the expression that failed. */
const QUOTES_YIELD_STAR = /^\w+ is not an? \w+ \((evaluating '|near '\.\.\.)yield\*/;

/** V8's words for a `yield*` of a variable, and for some array patterns. */
const NOT_ITERABLE = / is not iterable \(cannot read property Symbol/;
const MAY_HAVE_ARRAY_PATTERN = /[\]}]\s*(=(?![=>])|of\b|in\b)|catch\s*\(\s*[[{]/;
const RESUMES_A_GENERATOR = /\.next \(<anonymous>\)$/;

/** Only the first driver that an error reaches knows the body that it came from. */
const judged = /* @__PURE__ */ new WeakSet<TypeError>();

/** `error` came out of the generator of `body` when it was given `sent`. */
export function explainEngineError(error: unknown, body: Body, sent: unknown): unknown {
  if (!(error instanceof TypeError) || error === sent || judged.has(error))
    return explainOverflow(error, sent);
  // An array's iterator cannot be thrown into, and the engine says that instead.
  if (sent instanceof BareYieldError && error.message === wordsForNoThrowMethod()) return sent;
  const problem = problemBehind(error, body);
  const explained = problem
    ? new NotAnEffError(`${error.message}. ${problem} ${HOW_TO_MAKE_AN_EFF}`, { cause: error })
    : error;
  judged.add(explained);
  return explained;
}

/** A native `yield*` of a generator, such as a method's, nests on the JavaScript stack. */
export function explainOverflow(error: unknown, sent: unknown): unknown {
  if (error === sent || !(error instanceof RangeError)) return error;
  if (!/^RangeError: Maximum call stack(.*\.next \(<){3}/s.test(`${error.stack}`)) return error;
  return new DepthLimitError(
    "Generators that delegate to one another have filled the JavaScript stack. End the recursion, or compile them.",
    { cause: error },
  );
}

function problemBehind(error: TypeError, body: Body): string | undefined {
  if (QUOTES_OPERAND_OR_CALLEE.test(error.message)) {
    return (
      "Either what is called after yield* is not a function, so check its spelling, or the operand is something else " +
      "where it must be an Eff."
    );
  }
  return QUOTES_YIELD_STAR.test(error.message) || canOnlyBeYieldStar(error, body)
    ? "The operand of yield* must be an Eff."
    : undefined;
}

/** Whether the body itself failed to iterate something, and has no pattern that could be to blame. */
function canOnlyBeYieldStar({ message, stack }: TypeError, body: Body): boolean {
  if (!NOT_ITERABLE.test(message)) return false;
  const [, , caller = "", , callersCaller = ""] = String(stack).split("\n");
  const isInBodyItself = RESUMES_A_GENERATOR.test(caller) && !RESUMES_A_GENERATOR.test(callersCaller);
  const source = String(body);
  return isInBodyItself && /yield\s*\*/.test(source) && !MAY_HAVE_ARRAY_PATTERN.test(source);
}

/** Makes the same mistake, to learn what this engine calls it. */
function wordsForNoThrowMethod(): string | undefined {
  const generator = (function* () {
    yield* [0];
  })();
  generator.next();
  try {
    generator.throw(null);
  } catch (error) {
    if (error instanceof TypeError) return error.message;
  }
}
