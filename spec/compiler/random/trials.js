// Ways to run a random program. Each gives all that could be seen, and makes the same choices for the same seed.
import { handle, pure, run } from "eff-vm";
import { stoppable, throwing } from "../../support/programs.js";
import { evaluate } from "../load.js";
import { dice } from "./dice.js";
import { Question, show, world } from "./world.js";

const MAX_FORKS = 12;

function outcomeOf(m, options) {
  try {
    return run(m, options);
  } catch (error) {
    return { ended: `threw ${show(error)}` };
  }
}

const finished = (value) => pure({ ended: `gave ${show(value)}` });

export function resumeOnce(script, seed, reach) {
  const events = [];
  const { below, chance, pick } = dice(seed);
  const program = evaluate(
    script,
    world((event) => events.push(event), reach, true),
  );
  const answers = [
    () => pure(below(4)),
    (h) => h.control((k) => k(below(4))),
    (h) => h.control((k) => k(below(4)).map((outcome) => outcome)),
    (h) => h.control((k) => pure({ rest: k(below(4)) })),
  ];
  const upsets = [
    () => throwing({ thrown: 8 }),
    (h) => h.control((k) => k.throw({ thrown: 9 })),
    (h) => h.abort({ ended: "aborted" }),
    (h) => h.control((k) => k.discard().map(() => ({ ended: "discarded" }))),
  ];
  const upsetOdds = pick([0, 0.05, 0.2]);
  const ask = (h, probe, value) => {
    reach(probe);
    events.push(`ask ${probe} ${show(value)}`);
    return pick(chance(upsetOdds) ? upsets : answers)(h);
  };
  let outcome = { rest: handle(Question, stoppable(program), finished, { ask }) };
  while (outcome?.rest) outcome = outcomeOf(outcome.rest);
  return [...events, outcome?.ended];
}

/** `order` is "nested" for resumptions inside the clause, else "depth first" or "breadth first" from outside. */
export function resumeMany(script, seed, reach, order, options) {
  const events = [];
  const { below, chance } = dice(seed);
  const program = evaluate(
    script,
    world(() => {}, reach, false),
  );
  let forks = 0;
  const resume = (k) => {
    if (chance(0.9)) return k(below(4));
    return chance(0.6) ? k.throw({ thrown: 9 }) : k.discard();
  };
  const noteEnd = (outcome) => void events.push(outcome?.ended);
  const waiting = [];
  const fork = (k) => {
    const branches = [resume(k), ...(chance(0.4) && forks++ < MAX_FORKS ? [resume(k), resume(k)] : [])];
    if (order !== "nested") return pure(void waiting.push(...branches));
    return branches.reduce((before, branch) => before.flatMap(() => branch.map(noteEnd)), pure());
  };
  const ask = (h, probe, value) => {
    reach(probe);
    events.push(`ask ${probe} ${show(value)}`);
    return h.control(fork);
  };
  waiting.push(handle(Question, stoppable(program), finished, { ask }));
  while (waiting.length > 0)
    noteEnd(outcomeOf(order === "breadth first" ? waiting.shift() : waiting.pop(), options));
  return events;
}
