import type { TraceEvent } from "./events.js";

/** A deeper step is indented no further, and says how deep it is. */
const MAX_INDENT = 30;

/** One line for each event that is not folded, indented by the marks on the stack. */
export function formatTrace(events: Iterable<TraceEvent>): string {
  return Array.from(events)
    .filter(({ isFolded }) => !isFolded)
    .map(formatEvent)
    .join("\n");
}

/** One line of `formatTrace`. */
export function formatEvent(event: TraceEvent): string {
  const { kind, position, depth = marksIn(event) } = event;
  const indent = "  ".repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `[${depth}] ` : "");
  const hasPlace = position && kind !== "return" && kind !== "switch" && kind !== "end";
  return indent + summary(event) + (hasPlace ? `  (${position.file}:${position.line})` : "");
}

/** For an event that was stored without a `depth`. */
function marksIn(event: TraceEvent): number {
  const { kind, stack } = event;
  const marks = stack.segments.filter(({ mark }) => mark !== "boundary" && mark !== "watch").length;
  const opens =
    ["handle", "liftH", "locally", "mask", "resume", "discard"].includes(kind) ||
    (event.kind === "return" && event.from === "body");
  return kind === "dropped" ? 0 : Math.max(marks - Number(opens), 0);
}

function summary(event: TraceEvent): string {
  const { operator } = event;
  switch (event.kind) {
    case "handle":
      return `${operator?.name ?? "handle"} ${event.effect} #${event.prompt}`;
    case "send":
      return `send ${event.operation}(${event.args.join(", ")}) to ${event.prompt === undefined ? "no handler" : `#${event.prompt}`}`;
    case "liftH":
    case "locally":
    case "mask":
      return `${event.kind} ${event.effect}`;
    case "abort":
      return `abort${operator ? ` ${operator.prompt}` : ""} to #${event.prompt} with ${event.value}`;
    case "control":
    case "control0":
      return `${operator ? `${operator.name} ${operator.prompt}` : event.kind} to #${event.prompt}`;
    case "capture": {
      const parts = event.captured.segments.flatMap(({ frames, prompt, isFolded }) => [
        ...frames.filter((frame) => !frame.isFolded).map(({ name }) => name),
        ...(prompt && !isFolded ? [`#${prompt}`] : []),
      ]);
      return `capture k${event.continuation} = [${[...parts, ...(event.captured.isTruncated ? ["…"] : [])].join(", ")}]`;
    }
    case "resume":
      return `resume ${resumption(event)}`;
    case "discard":
      return `discard k${event.continuation}`;
    case "finalizer":
      return "finalizer";
    case "call":
      return `${event.name}(${event.args.join(", ")})`;
    case "switch":
      return `switch to ${event.fiber} at ${event.time} ms`;
    case "wait":
      return `${event.fiber} waits for ${event.waitsFor}`;
    case "deadlock":
      return `deadlock: ${event.waits.join("; ")}`;
    case "end":
      return event.value === undefined
        ? `${event.fiber} is unwound`
        : `${event.fiber} ends with ${event.value}`;
    case "return":
      return event.from === "body"
        ? `return ${event.value} to #${event.prompt}`
        : `return ${event.value} from the ${event.from}`;
    case "throw":
      return `throw ${event.value}${event.from === "run" ? " from the run" : ""}`;
    case "dropped":
      return `dropped k${event.continuation}, with finalizers pending in ${event.pending.map(({ name }) => name).join(", ")}`;
  }
}

export function resumption({ continuation, by, value }: TraceEvent & { kind: "resume" }): string {
  return `k${continuation}${{ value: "", throw: ".throw", computation: ".continueWith" }[by]}(${value === "undefined" ? "" : value})`;
}

/** A sentence that says what the step did, for someone who is learning. */
export function explainEvent(event: TraceEvent): string {
  const { operator } = event;
  if (operator && event.kind === "handle")
    return `A reset puts ${operator.prompt} on the stack, as #${event.prompt}, and its body starts.`;
  if (operator && event.kind === "abort")
    return `abort unwinds everything down to #${event.prompt}, whose reset gives ${event.value}.`;
  if (operator && (event.kind === "control" || event.kind === "control0"))
    return `${operator.name} asks for the stack down to #${event.prompt}, the nearest reset of ${operator.prompt}, ${event.kind === "control" ? "with" : "without"} that reset.`;
  switch (event.kind) {
    case "handle":
      return `A handler for ${event.effect} puts a fresh prompt, #${event.prompt}, on the stack, and its body starts.`;
    case "send":
      return event.prompt === undefined
        ? `${event.operation} is sent, but no prompt serves it.`
        : `${event.operation}(${event.args.join(", ")}) is sent to prompt #${event.prompt}, whose clause runs right here, on top of the stack.`;
    case "liftH":
      return `The clause of ${event.effect} runs a computation with the handlers of its handle site, its own included.`;
    case "locally":
      return `The clause of ${event.effect} runs a computation with the handlers of the site that sent the operation.`;
    case "mask":
      return `From here on, operations of ${event.effect} skip their innermost handler.`;
    case "abort":
      return `The clause aborts: everything down to prompt #${event.prompt} is unwound, and its handle gives ${event.value}.`;
    case "control":
      return `The clause asks for the stack down to prompt #${event.prompt}, with the prompt.`;
    case "control0":
      return `The clause asks for the stack down to prompt #${event.prompt}, without the prompt, which is removed all the same.`;
    case "capture":
      return `That slice is lifted off as the continuation k${event.continuation}, and the body of the control runs in its place.`;
    case "resume":
      return `${resumption(event)} puts a copy of the slice back on the stack, and goes on from its hole.`;
    case "discard":
      return `A copy of k${event.continuation} goes back on the stack only to be unwound, so that its finalizers run.`;
    case "finalizer":
      return "A finalizer runs, with the handlers of its own site.";
    case "call":
      return `The program calls ${summary(event)}.`;
    case "switch":
      return `The scheduler gives ${event.fiber} a turn, at ${event.time} ms.`;
    case "wait":
      return `Now ${event.fiber} is taken off the stack, and waits for ${event.waitsFor}.`;
    case "deadlock":
      return `No fiber can go on, which is a deadlock: ${event.waits.join("; ")}. All are now cancelled.`;
    case "end":
      return event.value === undefined
        ? `Now ${event.fiber} has been unwound, and gives no result.`
        : `Now ${event.fiber} ends, and gives ${event.value}.`;
    case "return":
      if (event.from === "body")
        return `The body returns ${event.value} to prompt #${event.prompt}, which is popped; an exit handler would run now.`;
      return event.from === "run"
        ? `The stack is empty, and the run gives ${event.value}.`
        : `The clause returns ${event.value}, which is the result of the operation.`;
    case "throw":
      return event.from === "run"
        ? `Nothing has caught ${event.value}, so it leaves the run.`
        : `${event.value} is thrown, and travels down the frames.`;
    case "dropped":
      return `k${event.continuation} was neither resumed nor discarded, so its finalizers never ran.`;
  }
}
