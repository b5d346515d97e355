/** A table that also lines up in a terminal. The first `textColumns` go left, and the figures right. */
export function table(header, rows, textColumns = 1) {
  const widths = header.map((_, i) => Math.max(3, ...[header, ...rows].map((row) => row[i].length)));
  const pad = (cell, i) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  const rule = widths.map((width, i) => "-".repeat(width - 1) + (i < textColumns ? "-" : ":"));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

export const list = (items) => items.map((item) => `- ${item}`).join("\n");

/** Joins the blocks that are not empty. */
export const blocks = (...parts) => parts.filter(Boolean).join("\n\n");

export const integer = (x) => Math.round(x).toLocaleString("en-US");

/** Three significant digits, or all of the whole part; a dash for null. */
export function figure(x) {
  if (x === null) return "–";
  return x >= 99.95 ? integer(x) : x.toPrecision(3);
}

/** A result's milliseconds, or what happened instead. */
export function milliseconds(result) {
  if (result.status === "ok") return figure(result.ms);
  return result.status === "timeout" ? result.reason : result.status;
}

export const megabytes = (result) => (result.status === "ok" ? integer(result.rssKB / 1024) : figure(null));

/** For each `[name, results]` on one input: the answer expected, and how many of the systems gave it. */
export function answerChecks(checks) {
  const rows = checks.map(([name, results]) => {
    const [{ n, expected }] = results;
    const others = results.filter((r) => r.answer !== expected);
    const instead = others.map((r) => `${r.system ?? "it"} gave ${r.answer ?? "none"}`);
    const verdict = [`${results.length - others.length} of ${results.length}`, ...instead].join("; ");
    return [name, integer(n), typeof expected === "number" ? integer(expected) : String(expected), verdict];
  });
  return blocks("## Answers", table(["program", "input", "answer", "right"], rows));
}

export function medianOf({ repeat, seconds }) {
  if (seconds) return `the median of ${repeat} or more processes, in at least ${seconds} s for each row`;
  return repeat === 1 ? "one process each" : `the median of ${repeat} processes`;
}
