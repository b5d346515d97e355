import { browserSuite } from "./browser.js";
import { everydaySuite } from "./everyday.js";
import { fibersSuite } from "./fibers.js";
import { journalSuite } from "./journal.js";
import { owningSuite } from "./owning.js";
import { processesSuite } from "./processes.js";
import { programsSuite } from "./programs.js";
import { releaseSuite } from "./release.js";
import { scalingSuite } from "./scaling.js";
import { shortcutsSuite } from "./shortcuts.js";
import { soakSuite } from "./soak.js";
import { startupSuite } from "./startup.js";
import { tracingSuite } from "./tracing.js";

/**
 * The first is the default. A suite has:
 * - `name`, and `about` for the usage text;
 * - `measure(options)`, which gives, or promises, `{ results }` and anything else to save, all as JSON;
 * - `report(run)`, which gives Markdown, and perhaps `chart(run)`, which gives SVG. They read the saved run and
 *   measure nothing, so that `--from` can call them.
 *
 * To compare systems on some programs, give `comparisonSuite` a table of each, as programs.js does. To measure
 * eff-vm alone, give `sectionedSuite` its tables, as scaling.js does.
 */
export const suites = [
  programsSuite,
  everydaySuite,
  startupSuite,
  scalingSuite,
  fibersSuite,
  soakSuite,
  processesSuite,
  browserSuite,
  owningSuite,
  journalSuite,
  tracingSuite,
  releaseSuite,
  shortcutsSuite,
];
