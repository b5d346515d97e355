import { effekt } from "../harness/effekt.js";

const MANY = "a fiber cannot be resumed twice";
const CAPTURE = "a service cannot capture its caller's continuation";
const STYLE = "they are about code as users write it, with generators";

/**
 * What runs the programs. A row has:
 * - `folder`: its sources, under programs/;
 * - `title`: its name in a chart;
 * - `nodeFlags`: flags for each of its processes;
 * - `compiled`: whether a process fails unless its sources were compiled;
 * - `replay`: whether its multi-shot programs run with `{ replay: true }`;
 * - `toolchain`: what turns its sources into JavaScript, if they are not;
 * - `omits`: the programs that it leaves out, and why;
 * - `note`: what a reader of its figures should know.
 */
export const systems = [
  {
    name: "compiled",
    folder: "generator",
    nodeFlags: ["--import", "eff-vm/register"],
    compiled: true,
    note: "The sources of generator, under `--import eff-vm/register` and without replay.",
  },
  {
    name: "generator",
    folder: "generator",
    replay: true,
    note: "Native generators. Programs that resume many times run with `{ replay: true }`.",
  },
  {
    name: "flatmap",
    folder: "flatmap",
    omits: { interpreter: STYLE, parser: STYLE, eight_effects: STYLE, colouring: STYLE, type_checker: STYLE },
  },
  {
    name: "effect",
    folder: "effect",
    title: "Effect",
    omits: {
      nqueens: MANY,
      tree_explore: MANY,
      triples: MANY,
      parser: MANY,
      colouring: MANY,
      generator: CAPTURE,
      resume_nontail: CAPTURE,
    },
    note:
      "`Effect.fnUntraced`, with each service looked up once, outside the loop. In handler_sieve the services " +
      "forward through `Effect.suspend`, so that the chain is stack-safe, as the handlers are. The interpreter " +
      "recurses, and looks a service up where it needs one.",
  },
  { name: "effekt", folder: "effekt", title: "Effekt", toolchain: effekt },
  {
    name: "plain",
    folder: "plain",
    note: "The floor: loops, calls and closures that give the same answers with no effects.",
  },
];
