import { run, runStatePassing, state } from "eff-vm";

const Count = state("Count");

// Each put is one resumption.
const countTo = (n, i) => (i > n ? Count.get() : Count.put(i).flatMap(() => countTo(n, i + 1)));

export default (n) => run(runStatePassing(Count, 0, countTo(n, 1))).state;
