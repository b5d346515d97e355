/* A continuation as the textbooks write it: its frames round a hole, inside its prompts. */
import type { Context, Frame, Stack } from "../messages.js";

const call = (before: string, after = ")"): Context => ({ before, after, isOperand: false, isClosed: true });
const LIBRARY = call("…(");

/** `resets` are the prompts that `reset` has made. */
export function termOf({ segments, isTruncated }: Stack, resets: ReadonlySet<number>): string {
  const contexts = segments.flatMap((segment): Context[] => {
    const { mark, prompt = 0, effect, isFolded } = segment;
    const frames = segment.frames.map(contextOf);
    if (isFolded) return frames;
    if (mark === "prompt") return [...frames, call(`${resets.has(prompt) ? "reset" : "handle"}#${prompt}(`)];
    if (mark === "mask") return [...frames, call(`mask(${effect}, `)];
    return mark === "liftH" || mark === "locally" ? [...frames, call(`${mark}(`)] : frames;
  });
  if (isTruncated) contexts.push(LIBRARY);
  let [term, isClosed] = ["□", true];
  for (const [index, context] of contexts.entries()) {
    if (context === LIBRARY && contexts[index - 1] === LIBRARY) continue;
    term = context.before + (context.isOperand && !isClosed ? `(${term})` : term) + context.after;
    if (context.before + context.after !== "") isClosed = context.isClosed;
  }
  return term;
}

function contextOf({ context, name, isFolded }: Frame): Context {
  return context ?? (isFolded ? LIBRARY : call(`${name}(`, ", …)"));
}
