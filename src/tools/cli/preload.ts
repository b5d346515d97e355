/* Loaded before the user's file, in its process, with a `Watching` in the query of its URL. */
import "../loader/index.js";
import { isLoadersError } from "../loader/translate.js";
import { showErrorChains } from "../../trace/index.js";
import { fail, tolerateClosedPipe } from "./exits.js";
import { printTrace } from "./print-trace.js";

const settings = new URL(import.meta.url).searchParams;
const show = settings.get("show");

tolerateClosedPipe();
process.on("uncaughtExceptionMonitor", (error) => {
  if (isLoadersError(error)) fail(error.message);
});
if (show === "chains") showErrorChains();
if (show === "text" || show === "json" || show === "mermaid")
  printTrace(show, Number(settings.get("maxSteps")));
