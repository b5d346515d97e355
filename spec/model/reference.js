// The reference semantics: the core API again, as plainly as it can be said.
//
// The stack is one immutable list of frames, `{ frame, below }` or null, and every question is answered by
// walking it. A computation is a function from the stack to the next state, `{ m, stack }`.

/** A continuation that resumes inside itself can double the stack at each capture. Such a program is given up. */
export const TOO_LARGE = "too large";
const MAX_CAPTURED = 5000;

const failure = (name) => Object.assign(new Error(name), { name });
const push = (stack, ...frames) => frames.reduce((below, frame) => ({ frame, below }), stack);

/** The frames of `stack` that lie above `place`, outermost first. */
function framesAbove(stack, place) {
  const frames = [];
  for (; stack !== place; stack = stack.below) frames.push(stack.frame);
  return frames.reverse();
}

/** The place of the innermost frame of `clause`, or null. */
function placeOf(clause, stack) {
  while (stack !== null && stack.frame !== clause) stack = stack.below;
  return stack;
}

/** The place of the prompt that serves `effect`, or null. */
function lookup(effect, stack) {
  let masks = 0;
  while (stack !== null) {
    const { frame, below } = stack;
    if (frame.is === "prompt" && frame.effect === effect && masks-- === 0) return stack;
    if (frame.is === "mask" && frame.effect === effect) masks++;

    if (frame.is === "clause") stack = lookup(frame.effect, below)?.below ?? null;
    else if (frame.is === "locally") stack = placeOf(frame.clause, below)?.below ?? null;
    else if (frame.is === "liftH")
      stack = lookup(frame.clause.effect, placeOf(frame.clause, below)?.below ?? null);
    else stack = below;
  }
  return null;
}

function* delegate() {
  return yield this;
}

/** The API. It tells `reached` of each rule that it uses, so that a spec can see what its programs cover. */
export function referenceApi(reached = () => {}) {
  const computation = (step) => ({
    step,
    flatMap: (next) => under({ is: "then", next }, computation(step)),
    map: (f) => computation(step).flatMap((value) => pure(f(value))),
    [Symbol.iterator]: delegate,
  });
  const under = (frame, m) => computation((stack) => ({ m, stack: push(stack, frame) }));
  const lazy = (make) => computation((stack) => ({ m: make(), stack }));
  const pure = (value) => leave({ by: "return", value });
  const raise = (error) => leave({ by: "exception", error });

  function refuse(name, why) {
    reached(why);
    throw failure(name);
  }

  // Leaving. `how.by` is "return", "exception", "abort" or "discard". The last two stop at the frame that has
  // the id `how.target`, once `how.skip` copies of it have been passed.

  function leave(how) {
    return computation((stack) =>
      stack === null
        ? { finished: how }
        : { m: lazy(() => leaveFrame(stack.frame, how)), stack: stack.below },
    );
  }

  function leaveFrame(frame, how) {
    if (how.target !== undefined && frame.id === how.target)
      return how.skip === 0 ? pure(how.value) : leave({ ...how, skip: how.skip - 1 });
    if (frame.is === "then" && how.by === "return") return frame.next(how.value);
    if (frame.is === "prompt" && how.by === "return") return frame.exit(how.value, frame.kept);
    if (frame.is === "discard" && how.by === "return") return pure(undefined);
    if (frame.is === "catch" && how.by === "exception") return frame.onError(how.error);
    if (frame.is === "ensure") {
      reached(`ensure left by ${how.by}`);
      return under({ is: "finalizer", how }, frame.finalizer);
    }
    if (frame.is === "bracket") return leaveBracket(frame, how);
    if (frame.is === "finalizer") {
      if (how.by === "return") return carryOn(frame.how);
      reached(`finalizer's ${how.by} replaces ${frame.how.by}`);
    }
    return leave(how);
  }

  function leaveBracket({ resource, release }, how) {
    if (resource.released) {
      if (how.by === "return") refuse("ReleasedError", "use returns after the release");
      reached(`${how.by} skips a released bracket`);
      return leave(how);
    }
    resource.released = true;
    reached(`bracket left by ${how.by}`);
    return under({ is: "finalizer", how }, lazy(release));
  }

  const copiesOf = (id, frames) => frames.filter((frame) => frame.id === id).length;

  function carryOn(how) {
    return computation((stack) => {
      if (how.target !== undefined && copiesOf(how.target, framesAbove(stack, null)) <= how.skip)
        refuse("DeadClauseError", "unwinding lost its target");
      return { m: leave(how), stack };
    });
  }

  // Handlers

  function effect(name, operations) {
    const self = {};
    for (const operation of operations) self[operation] = (...args) => send(self, operation, args);
    return self;
  }

  function handleWith(effect, kept, body, ...rest) {
    const [exit, clauses] = rest.length === 2 ? rest : [pure, ...rest];
    return lazy(() => under({ is: "prompt", id: Symbol(), effect, kept, exit, clauses }, body));
  }

  function handle(effect, body, ...rest) {
    return handleWith(effect, undefined, body, ...rest);
  }

  function interpret(effect, body, clauses) {
    const ignoringH = Object.entries(clauses).map(([name, clause]) => [
      name,
      (h, ...args) => clause(...args),
    ]);
    return handle(effect, body, Object.fromEntries(ignoringH));
  }

  function send(effect, operation, args) {
    return computation((stack) => {
      const prompt = lookup(effect, stack) ?? refuse("UnhandledOperationError", "unhandled send");
      const passed = framesAbove(stack, prompt);
      for (const frame of passed) {
        if (frame.is === "finalizer") reached(`send from a finalizer on ${frame.how.by}`);
        if (frame.effect === effect) reached(`send passes a ${frame.is} of its effect`);
      }
      const clause = { is: "clause", effect, owner: prompt.frame.id };
      const m = lazy(() => prompt.frame.clauses[operation](controls(clause), ...args));
      return { m, stack: push(stack, clause) };
    });
  }

  function controls(clause) {
    /** A primitive needs its clause on the stack, and gets the place of the prompt that now serves it. */
    const primitive = (name, step) =>
      computation((stack) => {
        const place = placeOf(clause, stack) ?? refuse("DeadClauseError", `${name} of an ended clause`);
        const prompt = lookup(clause.effect, place.below);
        const isOwn = prompt?.frame.id === clause.owner;
        if (name !== "locally" && (name === "liftH" ? prompt === null : !isOwn))
          refuse("DeadClauseError", `${name} away from its handler`);
        reached(`${name} in ${place === stack ? "tail" : "non-tail"} position`);
        if (!isOwn) reached(`${name} under another handler`);
        if (framesAbove(stack, place).some(({ is }) => is === "clause"))
          reached(`${name} from another clause`);
        return step(stack, prompt);
      });

    const capture = (name, body) =>
      primitive(name, (stack, prompt) => {
        const frames = framesAbove(stack, name === "control" ? prompt.below : prompt);
        if (frames.length > MAX_CAPTURED) refuse("RangeError", TOO_LARGE);
        const k = continuation(frames, clause);
        return { m: lazy(() => body(k)), stack: prompt.below };
      });

    const region = (is, m) => primitive(is, (stack) => ({ m, stack: push(stack, { is, clause }) }));

    return {
      locally: (m) => region("locally", m),
      liftH: (m) => region("liftH", m),
      control: (body) => capture("control", body),
      control0: (body) => capture("control0", body),
      abort: (value) =>
        primitive("abort", (stack, prompt) => {
          const skip = copiesOf(clause.owner, framesAbove(stack, prompt));
          if (skip > 0) reached("abort passes a copy of its prompt");
          return { m: leave({ by: "abort", value, target: clause.owner, skip }), stack };
        }),
      get: () => primitive("get", (stack, prompt) => ({ m: pure(prompt.frame.kept), stack })),
      set: (kept) =>
        primitive("set", (stack, prompt) => ({
          m: pure(undefined),
          stack: push(prompt.below, { ...prompt.frame, kept }, ...framesAbove(stack, prompt)),
        })),
    };
  }

  // Continuations

  function continuation(frames, clause) {
    const capturedIn = currentRun;
    let uses = 0;

    function noteUse(name, stack) {
      reached(name);
      if (++uses > 1) reached(`${name} of a used continuation`);
      if (capturedIn !== currentRun) reached(`${name} in another run`);
      if (placeOf(clause, stack) !== null) reached(`${name} inside itself`);
      for (const { is } of frames) reached(`resumed ${is} frame`);
      if (frames.length > 400) reached("resumed a deep stack");
    }

    const resume = (name, m) =>
      computation((stack) => {
        if (frames.some((frame) => frame.resource?.released))
          refuse("ReleasedError", "resumption into a released bracket");
        noteUse(name, stack);
        return { m, stack: push(stack, ...frames) };
      });

    return Object.assign((value) => resume("resume", pure(value)), {
      continueWith: (m) => resume("continueWith", controls(clause).locally(m)),
      throw: (error) => resume("throw", raise(error)),
      discard: () =>
        computation((stack) => {
          noteUse("discard", stack);
          const id = Symbol();
          return {
            m: leave({ by: "discard", value: undefined, target: id, skip: 0 }),
            stack: push(stack, { is: "discard", id }, ...frames),
          };
        }),
    });
  }

  // Running

  let currentRun = null;

  function run(m) {
    const outerRun = currentRun;
    currentRun = Symbol();
    let state = { m, stack: null };
    while (state.finished === undefined) {
      try {
        state = state.m.step(state.stack);
      } catch (error) {
        state = { m: raise(error), stack: state.stack };
      }
    }
    currentRun = outerRun;
    if (state.finished.by === "return") return state.finished.value;
    throw state.finished.error;
  }

  return {
    pure,
    lazy,
    effect,
    handle,
    handleWith,
    interpret,
    run,
    mask: (effect, body) => under({ is: "mask", effect }, body),
    tryCatch: (body, onError) => under({ is: "catch", onError }, body),
    ensure: (body, finalizer) => under({ is: "ensure", finalizer }, body),
    bracket: (acquire, use, release) =>
      acquire.flatMap((value) =>
        under(
          { is: "bracket", resource: { released: false }, release: () => release(value) },
          lazy(() => use(value)),
        ),
      ),
  };
}
