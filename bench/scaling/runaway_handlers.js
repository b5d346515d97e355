import { lazy } from "eff-vm";
import { counter, counting, runToLimit } from "./shared.js";

const Counter = counter("Counter");

const forever = () => counting(Counter, lazy(forever));

export default () => runToLimit(forever());
