// Random terms of the control operators, and a reference that follows the table in docs/control.md on an array of frames.

const CAPTURES = {
  shift: { keepsReset: true, delimitsBody: true },
  shift0: { keepsReset: true, delimitsBody: false },
  control: { keepsReset: false, delimitsBody: true },
  control0: { keepsReset: false, delimitsBody: false },
};

/** `below(n)` gives a random whole number under `n`. Most of a term is in tail position, so that resets pile up. */
export function randomTerm(below) {
  const pick = (items) => items[below(items.length)];
  const prompt = () => (below(6) === 0 ? 1 : 0);
  let label = 0;
  const number = () => ({ form: "number", value: ++label });
  const resets = (count, body) =>
    count === 0 ? body : { form: "reset", prompt: prompt(), body: resets(count - 1, body) };

  // `bound` counts the continuations in scope. A `resume` names one by its place among them.
  function term(depth, bound) {
    if (depth <= 0) return number();
    const inner = (more = 0) => term(depth - 1, bound + more);
    const resume = (index, argument) => ({ form: "resume", index, argument });
    const capture = (body, name = pick(Object.keys(CAPTURES))) => ({
      form: "capture",
      name,
      prompt: prompt(),
      body,
    });
    const both = (left, right) => ({ form: "both", left, right });
    const atOnce = () => capture(resume(bound, number()), pick(["shift", "shift", "control"]));
    const peel = (count) => (count === 0 ? number() : capture(peel(count - 1), "shift0"));
    const notInTail = () => capture(both(resume(bound, number()), number()));
    return pick([
      () => resets(4, both(notInTail(), peel(1 + below(3)))),
      () => both(inner(), inner()),
      () => both(both(atOnce(), both(atOnce(), atOnce())), inner()),
      () => both(both(atOnce(), both(atOnce(), atOnce())), inner()),
      () => resets(1 + below(4), inner()),
      () => capture(inner(1)),
      () => capture(inner(1), pick(["shift0", "control0"])),
      () => capture(both(resume(bound, number()), resume(bound, inner(1)))),
      () => (bound > 0 ? resume(below(bound), inner()) : inner()),
      () => ({ form: "callCC", prompt: prompt(), body: inner(1) }),
      () => ({ form: "callCC", prompt: prompt(), body: { form: "keep", index: bound } }),
      () => (below(2) === 0 ? { form: "abort", prompt: prompt(), value: ++label } : { form: "useKept" }),
    ])();
  }

  // Each of these frames shows whether the resets above it were enough.
  let whole = term(5, 0);
  for (let level = 0; level < 4; level++)
    whole = { form: "both", left: resets(1 + below(3), whole), right: number() };
  return { form: "reset", prompt: 1, body: whole };
}

export const combine = (left, right) => (left * 31 + right) % 1_000_003;

/** Gives the outcome and each value that was combined, or `null` if the term takes more than `fuel` steps. */
export function reduce(whole, fuel) {
  const log = [];
  const kept = [];
  let stack = [];
  let state = { term: whole, scope: [] };
  const nearest = (prompt) => stack.findLastIndex((frame) => frame.reset === prompt);

  function resume(k, value) {
    if (k.extent === undefined) stack.push(...k.frames);
    else if (stack.includes(k.extent)) stack.length = stack.lastIndexOf(k.extent);
    else if (nearest(k.prompt) < 0) return null;
    else stack = [...stack.slice(0, nearest(k.prompt)), ...k.frames];
    return { value };
  }

  function evaluate({ term, scope }) {
    const under = (frame, next) => (stack.push(frame), { term: next, scope });
    const { form, prompt, body } = term;
    if (form === "number") return { value: term.value };
    if (form === "both") return under({ right: term.right, scope }, term.left);
    if (form === "reset") return under({ reset: prompt }, body);
    if (form === "resume") return under({ k: scope[term.index] }, term.argument);
    if (form === "keep") return { value: kept.push(scope[term.index]) };
    if (form === "useKept") return kept.length === 0 ? { value: 0 } : resume(kept.pop(), 7);
    const at = nearest(prompt);
    if (at < 0) return null;
    if (form === "callCC") {
      const jump = { prompt, frames: stack.slice(at), extent: {} };
      stack.push(jump.extent);
      return { term: body, scope: [...scope, jump] };
    }
    const [reset, ...context] = stack.splice(at);
    if (form === "abort") return { value: term.value };
    const { keepsReset, delimitsBody } = CAPTURES[term.name];
    if (delimitsBody) stack.push(reset);
    return { term: body, scope: [...scope, { frames: keepsReset ? [reset, ...context] : context }] };
  }

  function giveTo(frame, value) {
    if ("k" in frame) return resume(frame.k, value);
    if ("right" in frame) return (stack.push({ left: value }), { term: frame.right, scope: frame.scope });
    if (!("left" in frame)) return { value };
    log.push(value);
    return { value: combine(frame.left, value) };
  }

  while (fuel-- > 0) {
    if (state === null) return { outcome: "no reset", log };
    if ("value" in state && stack.length === 0) return { outcome: state.value, log };
    state = "value" in state ? giveTo(stack.pop(), state.value) : evaluate(state);
  }
  return null;
}
