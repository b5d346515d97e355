import { figure } from "./markdown.js";

// Mid tones on no background. A page's theme need not be the system's, so a media query could guess wrong.
const INK = "#757c87";
const COLOURS = ["#2f7fdb", "#c4690c"];

const WIDTH = 720;
const LABELS_END = 140;
const PLOT_START = 150;
const PLOT_TOP = 58;
const BAR = 13;
const ROW_GAP = 8;
const SECTION_GAP = 14;
// Room beyond the longest bars for their figures.
const MARGIN = 90;

/**
 * An SVG of bars that grow from 1 on a log scale. `sections` are lists of rows, `{ label, bold, bars }`, with a
 * bar for each of the `series`: a `ratio`, a `remark`, or both.
 */
export function ratioChart({ title, caption, series, sections }) {
  const ratios = sections.flat().flatMap((row) => row.bars.flatMap((bar) => bar.ratio ?? []));
  const [low, high] = [Math.min(0.5, ...ratios), Math.max(2, ...ratios)];
  const start = PLOT_START + MARGIN / 2;
  const x = (ratio) => start + ((WIDTH - MARGIN - start) * Math.log(ratio / low)) / Math.log(high / low);

  const rows = [];
  let y = PLOT_TOP + ROW_GAP;
  for (const section of sections) {
    if (rows.length > 0) {
      rows.push(line(10, y + (SECTION_GAP - ROW_GAP) / 2, WIDTH - 10, y + (SECTION_GAP - ROW_GAP) / 2, 0.4));
      y += SECTION_GAP;
    }
    for (const row of section) {
      rows.push(...drawRow(row, x, y));
      y += series.length * BAR + ROW_GAP;
    }
  }
  const axis = ticks(low, high).flatMap((tick) => [
    line(x(tick), PLOT_TOP, x(tick), y, 0.2),
    text(x(tick), y + 15, `${tick}×`, { "text-anchor": "middle" }),
  ]);
  const legend = series.flatMap((name, i) => {
    const left = WIDTH - 105 * (series.length - i);
    return [
      tag("rect", { x: left, y: 32, width: 11, height: 11, fill: COLOURS[i] }),
      text(left + 16, 42, name, { fill: COLOURS[i] }),
    ];
  });
  const parts = [
    tag("title", {}, escape(title)),
    text(10, 22, title, { "font-size": 16, "font-weight": "bold" }),
    text(10, 42, caption),
    ...legend,
    ...axis,
    ...rows,
    line(x(1), PLOT_TOP, x(1), y, 1, 1.5),
  ];
  const frame = {
    xmlns: "http://www.w3.org/2000/svg",
    width: WIDTH,
    height: y + 25,
    viewBox: `0 0 ${WIDTH} ${y + 25}`,
  };
  const style = { role: "img", fill: INK, "font-family": "Helvetica, Arial, sans-serif", "font-size": 13 };
  return `${tag("svg", { ...frame, ...style }, `\n${parts.join("\n")}\n`)}\n`;
}

function drawRow({ label, bold, bars }, x, y) {
  const weight = bold ? { "font-weight": "bold" } : {};
  const marks = bars.flatMap(({ ratio, remark = "" }, i) => {
    const top = y + i * BAR;
    const style = { fill: COLOURS[i], "font-size": 11, ...weight };
    if (ratio === undefined) return [text(x(1) + 5, top + 9.5, remark, { ...style, "font-style": "italic" })];
    const [left, right] = [Math.min(x(1), x(ratio)), Math.max(x(1), x(ratio))];
    return [
      tag("rect", { x: left, y: top, width: right - left, height: BAR - 2, fill: COLOURS[i] }),
      ...(ratio >= 1
        ? [text(right + 5, top + 9.5, `${figure(ratio)} ${remark}`.trim(), style)]
        : [
            text(left - 5, top + 9.5, figure(ratio), { ...style, "text-anchor": "end" }),
            ...(remark ? [text(right + 5, top + 9.5, remark, style)] : []),
          ]),
    ];
  });
  return [
    text(LABELS_END, y + (bars.length * BAR) / 2 + 4, label, { "text-anchor": "end", ...weight }),
    ...marks,
  ];
}

/** 1, 2 and 5 in each decade, or the decades alone where those would crowd. */
function ticks(low, high) {
  const steps = high / low > 3000 ? [1] : [1, 2, 5];
  const all = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++)
    all.push(...steps.map((step) => Number(`${step}e${power}`)));
  return all.filter((tick) => tick >= low && tick <= high);
}

const escape = (words) => words.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const text = (x, y, words, style) => tag("text", { x, y, ...style }, escape(words));
const line = (x1, y1, x2, y2, opacity, width = 1) =>
  tag("line", { x1, y1, x2, y2, stroke: INK, opacity, "stroke-width": width });

function tag(name, attributes, content) {
  const written = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(1)) : value}"`)
    .join("");
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}
