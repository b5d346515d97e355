/* Loaded before the user's file, in its process, with a `Watching` in the query of its URL. */
import "../compiler/register/index.js";
import { showErrorChains } from "../trace/index.js";
import { exitOnClosedPipe, fail } from "./exits.js";
import { printTrace } from "./print-trace.js";

const settings = new URL(import.meta.url).searchParams;
const show = settings.get("show");

exitOnClosedPipe();
process.on("uncaughtExceptionMonitor", (error) => {
  // By name, because it may come from the loader's thread.
  if (error?.name === "CompileError") fail(error.message);
});
if (show === "chains") showErrorChains();
if (show === "text" || show === "json" || show === "mermaid")
  printTrace(show, Number(settings.get("maxSteps")));
