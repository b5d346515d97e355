import { gen } from "eff-vm";
import { loadingCase, Player } from "./shared.js";

const dialogue = gen(function* () {
  for (let turn = 0; ; turn++) yield* Player.ask(turn);
});

export default loadingCase({ dialogue, isCompacted: false, loads: 1, warmUps: 0 });
