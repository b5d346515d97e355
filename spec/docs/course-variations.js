// Changes to the course's programs, which spec/tutorial.spec.js makes and runs. An edit is `[from, to]`, and a string
// `from` matches whatever its line breaks. A chapter is named by part of its title.

/**
 * What the text says would happen after a change. `says` quotes it. The change is to the chapter's program, or to
 * what `of` names: "stub", "solution" or the index of a later sample. Then the program `prints` or `throws` something.
 * It gives no warning unless it `warns`.
 */
export const CLAIMS = [
  {
    chapter: "Leaving early",
    says: "put `catch` in place of `finally`, and the block does not run",
    edits: [["finally", "catch"]],
    prints: "times 2\n0\n",
  },
  {
    chapter: "Many resumptions",
    says: "The results are then `HH`, `HHT`, `HHTTH` and `HHTTHT`, and you get a warning",
    edits: [["xs = [...xs, x]", "xs.push(x)"]],
    prints: "[ 'HH', 'HHT', 'HHTTH', 'HHTTHT' ]\n",
    warns: /branches share objects/,
  },
  {
    chapter: "Many resumptions",
    says: "JavaScript cannot copy a paused `function*`",
    // A new prototype hides the compiled copy from the machine.
    edits: [["const toss = fn(", "const toss = ((body) => fn(Object.assign(body, { prototype: {} })))("]],
    throws: /OneShotError/,
  },
  {
    chapter: "Leaving the prompt out",
    says: 'Then both answers are `"inner"`',
    edits: [["control0", "control"]],
    prints: "[ 'inner', 'inner' ]\n",
  },
  {
    chapter: "against `locally`",
    of: "solution",
    says: "For the line, `locally` would do as well as `liftH`",
    edits: [["h.liftH", "h.locally"]],
    prints: "[ 'hall: hello' ]\n",
  },
  {
    chapter: "Handler order",
    says: "the result is `[ 0, 1 ]`",
    edits: [["forking(evalState(Count, 0, visit))", "evalState(Count, 0, forking(visit))"]],
    prints: "[ 0, 1 ]\n",
  },
  {
    chapter: "Writing NonDet",
    of: "solution",
    says: "gives all 92 boards",
    edits: [
      [/for \(const x of options\)[^]*?return \[\];/, joinAll()],
      [/const \[board[^]*/, "console.log(run(first(queens(8))).length);"],
    ],
    prints: "92\n",
  },
  {
    chapter: "Writing NonDet",
    of: "solution",
    says: "or choose any and then fail: the answer is the same",
    edits: [
      [
        "NonDet.choose(safe);",
        "NonDet.choose(columns); if (!safe.includes(column)) yield* NonDet.choose([]);",
      ],
    ],
    prints: /^Q( \.){7}\n/,
  },
  {
    chapter: "Writing a scheduler",
    says: "A ends before B starts",
    edits: [["[...rest, ...(yield* next)]", "[...(yield* next), ...rest]"]],
    prints: "A starts\nA ends\nB starts\nB ends\n",
  },
  {
    chapter: "Writing a scheduler",
    says: "a resumed task can pause again",
    edits: [["yield* Task.pause();", "yield* Task.pause(); yield* Task.pause();"]],
    prints: "A starts\nB starts\nA ends\nB ends\n",
  },
  {
    chapter: "Fibers",
    of: 1,
    says: "it fails in the same way every time",
    edits: [["break;", "simulate(bank, { schedule: outcome.schedule });"]],
    throws: /the balance is 20/,
  },
  {
    chapter: "Fibers",
    of: "stub",
    says: "`explore` finds a deadlock",
    edits: [],
    prints: /deadlock/,
  },
  {
    chapter: "Four operators",
    of: "solution",
    says: "Keep only the `reset` in `delimited`, and you have `shift0`",
    edits: [["reset(p, f(delimited))", "f(delimited)"]],
    prints: "11\n",
  },
  {
    chapter: "Four operators",
    of: "solution",
    says: "Keep only the other, and you have `control`",
    edits: [["reset(p, k(x))", "k(x)"]],
    prints: "101\n",
  },
  {
    chapter: "A machine",
    says: "the stack of `nested` grows without end",
    edits: [
      ["if (clauseOf) i = find(stack, clauseOf, i);", ""],
      ["m = step(m, stack);", 'm = step(m, stack); if (stack.length > 1000) throw new Error("too deep");'],
      ["Object.entries(examples)", '[["nested", examples.nested]]'],
      ["length: 20", "length: 0"],
    ],
    throws: /too deep/,
  },
  {
    chapter: "A machine",
    says: "the machines disagree on `shallow` and on some of the random programs",
    edits: [["isDeep: false", "isDeep: true"]],
    prints: /shallow \(\(yy\)\) \(yx\)\n(.*\n){4}1?\d of 20 agree/,
  },
  {
    chapter: "A machine",
    says: "Try 2,000 seeds with `eff-vm run`, and they still agree",
    edits: [["length: 20", "length: 2000"]],
    prints: /\n2000 of 2000 agree/,
  },
  {
    chapter: "A machine",
    says: "Take out the line for `locally`, and that example gives `ab`, as `plain` does",
    edits: [
      ["if (locally) i = ownMark(stack, locally, i);", ""],
      ["length: 20", "length: 0"],
    ],
    prints: /\nlocally \(+ab\)+ \(+AB\)+\n/,
  },
  {
    chapter: "A machine",
    says: "Take out the `+ 1`, and `liftH` misses its own handler, and gives `ab` too",
    edits: [["liftH, i) + 1", "liftH, i)"]],
    prints: /\nliftH \(+ab\)+ \(+Ab\)+\n/,
  },
  {
    chapter: "A machine",
    says: "Let `ownMark` stop at the mark of any clause, and some of the 2,000 random programs disagree",
    edits: [
      ["stack[i].h === h", "stack[i].h"],
      ["length: 20", "length: 2000"],
    ],
    prints: /\n1\d{3} of 2000 agree/,
  },
];

function joinAll() {
  return "let found = []; for (const x of options) found = [...found, ...(yield* k(x))]; return found;";
}

/** Likely wrong answers, as `[chapter, mistake, ...edits]` to the solution. The checks must reject each. */
export const WRONG_ANSWERS = [
  ["Objects that belong", "owns only the list", ["Store.own(bag)", "Store.own(bag.items)"]],
  ["Plain functions", "asks only for the first", ["}/g,", "}/,"]],
  ["A first handler", "answers by itself", ["Ask.ask(question)", 'pure("Ada")']],
  ["Leaving early", "answers and does not abort", ["h.abort([])", "pure([])"]],
  ["Taking the rest", "collects backwards", ["[x, ...later]", "[...later, x]"]],
  [
    "Many resumptions",
    "copies too late",
    ["taken = [...taken, weight]", "taken.push(weight); taken = [...taken]"],
  ],
  ["Leaving the prompt out", "keeps the old handler", ["control0", "control"]],
  ["Leaving the prompt out", "assigns", ["counting(n + 1, k(n))", "k(n++)"], ["control0", "control"]],
  [
    "Generators",
    "runs one step too far",
    ["values.length < n", "true"],
    ["step.done", "step.done || values.length === n"],
  ],
  ["against `locally`", "asks at the handle site", [".locally", ".liftH"]],
  ["against `locally`", "sends the line outside", ["h.liftH(", "("], [/console.log.*/, ""]],
  [
    "Resumable exceptions",
    "skips all other text",
    ["return Bad.signal(text);", 'return invokeRestart("skip");'],
  ],
  [
    "Handler order",
    "shares both",
    ["forking(evalState(Depth, 0, body))", "evalState(Depth, 0, forking(body))"],
  ],
  [
    "Writing NonDet",
    "tries every option",
    [
      /for \(const x of options\)[^]*?return \[\];/,
      joinAll().replace("return found", "return found.slice(0, 1)"),
    ],
    ["queens(8)", "queens(4)"],
  ],
  [
    "Writing NonDet",
    "pushes",
    ["placed = [...placed, column]", "placed.push(column)"],
    ["queens(8)", "queens(1)"],
  ],
  ["Writing State", "assigns", ["h.control0((k) => runState(next, k()))", "pure(void (state = next))"]],
  ["Writing `catch`", "resets to 0", ["Count.put(before)", "Count.put(0)"]],
  ["Writing a scheduler", "runs the parent first", ["[start(child), k()]", "[k(), start(child)]"]],
  ["Fibers", "holds one lock", ["high.lock.hold(body)", "body"]],
  ["Fibers", "only swaps the locks", ["a.id < b.id", "false"]],
  ["Types", "does not log", ["Log.log(`no ${question}`)", "pure()"]],
  ["Four operators", "is shift0", ["reset(p, f(delimited))", "f(delimited)"]],
  ["Four operators", "is control", ["reset(p, k(x))", "k(x)"]],
  [
    "A machine",
    "changes the entry",
    ["stack[at] = { ...stack[at], kept: m.kept }", "stack[at].kept = m.kept"],
  ],
];

/** Mistakes in the last chapter's machine, as `[mistake, ...edits]`. The comparison with the real one must find each. */
export const WRONG_MACHINES = [
  ["locally were liftH", ["marked({ locally: h }, m)", "marked({ liftH: h }, m)"]],
  ["liftH were locally", ["marked({ liftH: h }, m)", "marked({ locally: h }, m)"]],
  ["h always meant the latest clause", ["stack[i].h === h", "stack[i].h"]],
  [
    "the mark of a locally kept an index across a capture",
    ["i = ownMark(stack, locally, i);", "i = Math.min(i, (stack[i].at ??= ownMark(stack, locally, i)));"],
  ],
  [
    "the mark of a liftH kept an index across a capture",
    ["ownPrompt(stack, liftH, i) + 1", "Math.min(i, (stack[i].at ??= ownPrompt(stack, liftH, i) + 1))"],
  ],
];

/** Throws if an edit finds nothing to change, so that none goes stale unseen. */
export function edited(code, edits) {
  return edits.reduce((text, [from, to]) => {
    const pattern = typeof from === "string" ? looseMatch(from) : from;
    if (!pattern.test(text)) throw new Error(`The program has no ${from}`);
    return text.replace(pattern, () => to);
  }, code);
}

function looseMatch(text) {
  return new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll(" ", "\\s+"));
}
