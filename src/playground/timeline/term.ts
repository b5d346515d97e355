/* A continuation as the textbooks write it: its frames round a hole, inside its prompts. */
import type { Context, Frame, Stack } from "../messages.js";

const call = (before: string, after = ")"): Context => ({ before, after, isOperand: false, isClosed: true });
/** The library's frames, and those that lie too deep to be recorded. */
const LEFT_OUT = call("…(");

/** `resets` are the prompts that `reset` has made. */
export function termOf({ segments }: Stack, resets: ReadonlySet<number>): string {
  const contexts = segments.flatMap((segment): Context[] => {
    const { mark, prompt = 0, effect, isFolded } = segment;
    const frames = [...segment.frames.map(contextOf), ...(segment.isCut ? [LEFT_OUT] : [])];
    if (isFolded) return frames;
    if (mark === "prompt") return [...frames, call(`${resets.has(prompt) ? "reset" : "handle"}#${prompt}(`)];
    if (mark === "mask") return [...frames, call(`mask(${effect}, `)];
    return mark === "liftH" || mark === "locally" ? [...frames, call(`${mark}(`)] : frames;
  });
  let [term, isClosed] = ["□", true];
  for (const [index, context] of contexts.entries()) {
    if (context === LEFT_OUT && contexts[index - 1] === LEFT_OUT) continue;
    term = context.before + (context.isOperand && !isClosed ? `(${term})` : term) + context.after;
    if (context.before + context.after !== "") isClosed = context.isClosed;
  }
  return term;
}

function contextOf({ context, name, isFolded }: Frame): Context {
  return context ?? (isFolded ? LEFT_OUT : call(`${name}(`, ", …)"));
}
