// The cases of the processes suite. Each is the file of its name, which exports a function of n.
import { linear } from "../harness/sections.js";

/** How many calls are timed when their cost should not depend on n. */
export const CALLS = 50_000;

export const memory = [
  { name: "ring", what: "live processes in a ring, and one lap of a token", n: 100_000 },
  { name: "dead", what: "what is left of processes that have died", n: 100_000 },
];

export const growth = [
  linear("crash_chain", "a crash running down n links", 1_000),
  linear("messages", "messages sent to a process and echoed", 20_000),
  linear("calls", "calls to a server", 20_000),
  {
    name: "calls_past_unread",
    what: "calls while the caller has n unread messages",
    from: 0,
    to: 100_000,
    ideal: 1,
    answer: (n) => CALLS + n,
  },
];
