import { lazy, pure } from "eff-vm";
import { runToLimit } from "./shared.js";

const forever = (n) => lazy(() => forever(n + 1)).flatMap((below) => pure(below + 1));

export default (n) => runToLimit(forever(n));
