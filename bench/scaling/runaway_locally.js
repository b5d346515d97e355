import { effect, handle } from "eff-vm";
import { runToLimit } from "./shared.js";

const Log = effect("Log", ["line"]);

export default (n) => runToLimit(handle(Log, Log.line(n), { line: (h, text) => h.locally(Log.line(text)) }));
