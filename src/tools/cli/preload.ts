/* Loaded before the user's file, in its process, with a `Watching` in the query of its URL. */
import "../loader/index.js";
import { isMainThread } from "node:worker_threads";
import { isLoadersError } from "../loader/translate.js";
import { fail, tolerateClosedPipe } from "./exits.js";
import { printTrace } from "./print-trace.js";
import { tidyReport } from "./report.js";

const settings = new URL(import.meta.url).searchParams;
const show = settings.get("show");

tolerateClosedPipe();
process.on("uncaughtExceptionMonitor", (error) => {
  if (isLoadersError(error)) fail(error.message);
  // A program that listens for it goes on, and prints what it likes. A worker's error is its parent's to hear.
  if (
    !isMainThread ||
    process.listenerCount("uncaughtException") > 0 ||
    process.hasUncaughtExceptionCaptureCallback()
  )
    return;
  // The program's own monitors are called first.
  process.once("uncaughtException", () => {
    process.stderr.write(`${tidyReport(error)}\n`);
    process.exit(1);
  });
});
if (show === "text" || show === "json" || show === "mermaid")
  printTrace(show, Number(settings.get("maxSteps")), settings.get("library") === "true");
