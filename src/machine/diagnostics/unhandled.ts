/* The error for an operation that no handler serves, with the likely fix. */
import { segmentsOf, areLost, promptsIn } from "../walks.js";
import { operationName, UnhandledOperationError } from "./errors.js";
import { argumentList } from "./printing.js";
import type { EffectKey, Operation } from "../kernel/handlers.js";
import { CLAUSE, isRoot, MASK, PROMPT, type Segment } from "../kernel/segments.js";
import type { Slice } from "../kernel/slices.js";
import { lookup } from "../kernel/targets.js";

declare module "../kernel/handlers.js" {
  interface EffectKey {
    /** The fix, if it is not to install a handler. */
    ifUnhandled?: string;
  }
}

const MAX_LISTED_HANDLERS = 12;

/** The last capture that took more than its own prompt. */
export const lastCapture: { slice: Slice | null } = { slice: null };

export function unhandledOperation(
  operation: Operation,
  top: Segment,
  args?: unknown[],
): UnhandledOperationError {
  const { effect } = operation;
  const { name } = effect;
  const names = new Set<string>();
  for (const { subject } of promptsIn(top))
    names.add(names.size < MAX_LISTED_HANDLERS ? subject.effect.name : "...");
  let fix =
    effect.ifUnhandled ??
    `Put a handler for ${name} outside it${isMasked(effect, top) ? `, and one more outside each mask of ${name}` : ""}`;
  const [running, capturing] = [clauseOutside(effect, top), captureOf(effect)];
  const swap = (outer: string): string =>
    `the handler of ${name} is inside that of ${outer}, whose clauses see only what is outside it: swap the two`;
  if (running && running !== name) fix = `A clause sent it, and ${swap(running)}`;
  else if (capturing && capturing !== name)
    fix += `. If the function of an h.control sent it, ${swap(capturing)}`;
  if (names.has(name))
    fix = `That ${name} is another effect of the same name: make the effect once, and import it in both places`;
  if (areLost(top))
    fix =
      "Its clause was resumed outside its handler, so it has no handlers left: resume it under a handler of that effect";
  return new UnhandledOperationError(
    `Unhandled operation ${operationName(operation)}${args?.length ? argumentList(args) : ""}. Handlers in scope: ${[...names].join(", ") || "none"}. ${fix}.`,
  );
}

function isMasked(effect: EffectKey, top: Segment): boolean {
  for (let mark = top; !isRoot(mark); mark = mark.parent)
    if (mark.kind === MASK && mark.subject === effect) return true;
  return false;
}

/** The effect of the innermost running clause whose send site has a handler of `effect`. */
function clauseOutside(effect: EffectKey, top: Segment): string | undefined {
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (!lookup(mark.parent, effect.id)) continue;
    return mark.kind === CLAUSE && !mark.subject.effect.isInternal ? mark.subject.effect.name : undefined;
  }
  return undefined;
}

/** The effect whose clause has lately captured a handler of `effect`. Whether that clause still runs is not known. */
function captureOf(effect: EffectKey): string | undefined {
  const captured = lastCapture.slice;
  if (captured === null || captured.operation.effect.isInternal) return undefined;
  const hasHandler = segmentsOf(captured).some(
    (mark) => mark.kind === PROMPT && mark.subject.effect === effect,
  );
  return hasHandler ? captured.operation.effect.name : undefined;
}
