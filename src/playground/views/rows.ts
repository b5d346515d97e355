/* The frames and marks of a stack or of a continuation. */
import { element } from "../dom.js";
import type { Frame, Stack, Value } from "../messages.js";

export interface Objects {
  textOf(object: number): string;
  /** Which of the stack and the continuations on show hold each object. */
  readonly holders: ReadonlyMap<number, ReadonlySet<string>>;
}

/** Top first. A frame has the colour of the prompt that it is nearest above. The library's own share one thin row. */
export function rowsOf(
  { segments, isTruncated }: Stack,
  objects: Objects,
  isWholeStack: boolean,
): HTMLElement[] {
  const rows: HTMLElement[] = [];
  const folded: string[] = [];
  function add(made: HTMLElement[], prompt: number | undefined): void {
    if (made.length === 0) return;
    if (folded.length > 0)
      rows.push(Object.assign(row("folded", "library", ""), { title: folded.splice(0).join(", ") }));
    rows.push(...made.map((each) => coloured(each, prompt)));
  }
  segments.forEach((segment, index) => {
    const prompt = segments
      .slice(index)
      .find((under) => under.prompt !== undefined && !under.isFolded)?.prompt;
    for (const frame of segment.frames) {
      if (frame.isFolded) folded.push(frame.name);
      else add([frameRow(frame, objects)], prompt);
    }
    if (segment.isFolded) folded.push(segment.effect ?? segment.mark);
    else add(markRows(segment, index === segments.length - 1 && !isTruncated, isWholeStack), prompt);
  });
  if (isTruncated) add([row("note", "… and deeper", "")], undefined);
  return rows;
}

function frameRow({ name, position, variables = [] }: Frame, objects: Objects): HTMLElement {
  const made = row("frame", name, position ? `line ${position.line}` : "");
  if (variables.length > 0)
    made.append(
      element("div", "variables", ...variables.map(([label, value]) => variable(label, value, objects))),
    );
  return made;
}

function variable(name: string, value: Value, { textOf, holders }: Objects): HTMLElement {
  const made = element("span", "variable", `${name} = ${typeof value === "number" ? textOf(value) : value}`);
  const among = typeof value === "number" ? [...(holders.get(value) ?? [])] : [];
  if (among.length < 2) return made;
  made.classList.add("shared");
  made.title = `One object, shared by ${among.join(", ")}`;
  made.dataset.object = letterOf(Number(value));
  made.style.setProperty("--hue", hueOf(Number(value) + 1));
  return made;
}

/** A number there would read as a count. */
function letterOf(object: number): string {
  return String.fromCharCode(65 + ((object - 1) % 26)) + (object > 26 ? Math.floor((object - 1) / 26) : "");
}

function markRows(
  { mark, effect, prompt, value }: Stack["segments"][number],
  isLast: boolean,
  isWholeStack: boolean,
): HTMLElement[] {
  if (mark === "prompt") return [row("prompt", `#${prompt} ${effect}`, value ?? "")];
  if (mark === "watch") return [];
  if (mark !== "boundary") return [row("mark", `${mark} of ${effect}`, "")];
  if (!isLast) return [row("mark", "discard", "")];
  return [isWholeStack ? row("floor", "run", "") : row("note", "(no prompt)", "")];
}

function row(kind: string, name: string, detail: string): HTMLElement {
  return element("li", `row ${kind}`, element("span", "", name), element("span", "", detail));
}

/** Steps of the golden angle keep the first several numbers far apart in hue. */
function hueOf(number: number): string {
  return `${(120 + number * 137.5) % 360}`;
}

export function coloured(made: HTMLElement, number: number | undefined): HTMLElement {
  if (number === undefined) return made;
  made.classList.add("coloured");
  made.style.setProperty("--hue", hueOf(number));
  return made;
}
