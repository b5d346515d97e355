import { NonDet, run, runNonDetAll } from "eff-vm";

export default (n) => run(runNonDetAll(NonDet.choose(Array.from({ length: n }, (_, i) => i)))).length;
