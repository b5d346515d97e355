// The cases of the scaling suite. Each is the file of its name, which exports a function of n.
import { linear } from "../harness/sections.js";

/** How many operations a case times when their cost should not depend on n. */
export const REPETITIONS = 1_000_000;

const flat = (name, what, from, to) => ({ name, what, from, to, ideal: 1, answer: () => REPETITIONS });

export const growth = [
  linear("depth_generator", "recursion depth, native generators", 100_000),
  linear("depth_flatmap", "recursion depth, flatMap", 100_000),
  linear("nested_same", "nested handlers of one effect", 20_000),
  linear("nested_distinct", "nested handlers of distinct effects", 20_000),
  linear("nested_brackets", "nested brackets that wait", 20_000),
  linear("reentered_lock", "holds of one lock, each inside the last", 20_000),
  linear("nondet_results", "NonDet results", 100_000),
  linear("writer_output", "Writer output", 100_000),
  flat("capture_under_frames", "captures under n frames", 10_000, 100_000),
  flat("peek_under_frames", "peeks into a continuation of n frames", 10_000, 100_000),
  flat("first_mark_under_frames", "reads of a continuation mark n frames down", 10_000, 100_000),
  flat("send_under_handlers", "sends past n handlers of distinct effects", 5, 50_000),
];

export const HEAP_MB = 48;

export const boundedHeap = [
  { name: "tail_control", what: "`h.control((k) => k(x))`", n: 5_000_000 },
  { name: "tail_control0", what: "`runStatePassing`", n: 5_000_000 },
  { name: "tail_marks", what: "`withContinuationMark` in tail position", n: 5_000_000 },
];

export const runaway = [
  { name: "runaway_fn", what: "a recursive `fn`" },
  { name: "runaway_gen", what: "a new `gen` for each call" },
  { name: "runaway_finally", what: "through `try` and `finally`" },
  { name: "runaway_rethrow", what: "through a `catch` that throws again" },
  { name: "runaway_for_of", what: "through `for…of`" },
  { name: "runaway_using", what: "through `using`, compiled", flags: ["--import", "eff-vm/register"] },
  { name: "runaway_flatmap", what: "`flatMap`" },
  { name: "runaway_handlers", what: "nested handlers" },
  { name: "runaway_locally", what: "a clause that sends to itself by `h.locally`" },
];
