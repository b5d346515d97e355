import { effekt } from "./harness/effekt.js";

const MANY = "a fiber cannot be resumed twice";
const CAPTURE = "a service cannot capture its caller's continuation";

/**
 * What runs the programs. A row has:
 * - `folder`: its sources, under programs/;
 * - `peer`: whether eff-vm is compared with it;
 * - `nodeFlags`: flags for each of its processes;
 * - `replay`: whether its multi-shot programs run with `{ replay: true }`;
 * - `toolchain`: what turns its sources into JavaScript, if they are not;
 * - `omits`: the programs that it cannot express, and why;
 * - `note`: what a reader of its figures should know.
 */
export const systems = [
  {
    name: "generator",
    folder: "generator",
    replay: true,
    note: "Native generators. Programs that resume many times run with `{ replay: true }`.",
  },
  { name: "flatmap", folder: "flatmap" },
  {
    name: "effect",
    folder: "effect",
    peer: true,
    omits: { nqueens: MANY, tree_explore: MANY, triples: MANY, generator: CAPTURE, resume_nontail: CAPTURE },
    note:
      "`Effect.fnUntraced`, with each service looked up once, outside the loop. In handler_sieve the services " +
      "forward through `Effect.suspend`, so that the chain is stack-safe, as the handlers are.",
  },
  { name: "effekt", folder: "effekt", peer: true, toolchain: effekt },
  {
    name: "plain",
    folder: "plain",
    peer: true,
    note: "The floor: loops, calls and closures that give the same answers with no effects.",
  },
];
