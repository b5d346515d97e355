import { gen } from "eff-vm";
import { Amb } from "../support/programs.js";

export const importedFlip = gen(function* () {
  return [yield* Amb.flip()].join();
});
