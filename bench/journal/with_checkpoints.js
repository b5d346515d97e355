import { checkpointLoop } from "eff-vm";
import { LOADS } from "./index.js";
import { loadingCase, Player } from "./shared.js";

const dialogue = checkpointLoop({ turn: 0, last: "" }, ({ turn }) =>
  Player.ask(turn).map((last) => ({ done: false, state: { turn: turn + 1, last } })),
);

// Playing a long dialogue warms the JIT, so the short one needs warming too.
export default loadingCase({ dialogue, isCompacted: true, loads: LOADS, warmUps: LOADS });
