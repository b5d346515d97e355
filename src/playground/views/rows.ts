/* The frames and marks of a stack or of a continuation. */
import { element } from "../dom.js";
import type { Frame, Segment, Stack, Value, Variable } from "../messages.js";
import type { Held, Holder, Sharing } from "../timeline/sharing.js";

/** The objects of a step, as one holder has them. */
export interface Objects {
  readonly sharing: Sharing;
  readonly holder: Holder;
}

const MAX_PARTS = 4;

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
    if (segment.isCut) add([row("note", "… more frames", "")], prompt);
    if (segment.isFolded) folded.push(segment.effect ?? segment.mark);
    else add(markRows(segment, objects, !isWholeStack && index === segments.length - 1), prompt);
  });
  if (isTruncated && isWholeStack && !segments.at(-1)?.isRoot)
    add([row("note", "… and deeper", "")], undefined);
  return rows;
}

export function frameRow({ name, position, variables = [], exit }: Frame, objects: Objects): HTMLElement {
  const place = position ? `line ${position.line}` : "";
  return withVariables(
    exit ? row("ended", name, `${exit} at ${place}`) : row("frame", name, place),
    variables,
    objects,
  );
}

/** The variables that are on no stack, and which the branches change. */
export function outerRow(variables: readonly Variable[], objects: Objects): HTMLElement {
  return withVariables(row("outer", "outside the stack", ""), variables, objects);
}

function withVariables(made: HTMLElement, variables: readonly Variable[], objects: Objects): HTMLElement {
  const drawn = variables.flatMap(([name, value]) => variable(name, value, objects));
  if (drawn.length > 0) made.append(element("div", "variables", ...drawn));
  return made;
}

function variable(name: string, value: Value, objects: Objects): HTMLElement[] {
  const { sharing, holder } = objects;
  if (typeof value === "number")
    return [
      drawHeld("variable", `${name} = `, sharing.held(holder, value)),
      ...partsOf(name, value, objects),
    ];
  const made = element("span", holder.isCommon ? "variable shared" : "variable", `${name} = ${value}`);
  if (holder.isCommon) made.title = `One variable, shared by ${holder.name}`;
  return [made];
}

function partsOf(name: string, object: number, { sharing, holder }: Objects): HTMLElement[] {
  const parts = sharing.partsOf(holder, object);
  return [
    ...parts.slice(0, MAX_PARTS).map(([way, part]) => drawHeld("part", `${name}${way} = `, part)),
    ...(parts.length > MAX_PARTS ? [element("span", "part", `and ${parts.length - MAX_PARTS} more`)] : []),
  ];
}

function drawHeld(kind: string, label: string, { object, text, sharers, isOwn }: Held): HTMLElement {
  const made = element("span", kind, label + text);
  if (isOwn) {
    made.classList.add("own");
    made.title = "A Store owns it: a continuation that holds the Store puts its contents back";
  } else if (sharers.length > 0) {
    made.classList.add("shared");
    made.title = `One object, shared by ${sharers.join(", ")}`;
    made.dataset.object = letterOf(object);
    made.style.setProperty("--hue", hueOf(object + 1));
  }
  return made;
}

/** A number there would read as a count. */
function letterOf(object: number): string {
  return String.fromCharCode(65 + ((object - 1) % 26)) + (object > 26 ? Math.floor((object - 1) / 26) : "");
}

function markRows(segment: Segment, objects: Objects, endsSlice: boolean): HTMLElement[] {
  const { mark, effect, isRoot } = segment;
  if (mark === "prompt") return [promptRow(segment, objects)];
  if (mark === "watch") return [];
  if (mark !== "boundary") return [row("mark", `${mark} of ${effect}`, "")];
  if (endsSlice) return [row("note", "(no prompt)", "")];
  return [isRoot ? row("floor", "run", "") : row("mark", "discard", "")];
}

function promptRow({ effect, prompt, value = "", object }: Segment, objects: Objects): HTMLElement {
  const made = row("prompt", `#${prompt} ${effect}`, value);
  if (object === undefined) return made;
  made.lastElementChild?.replaceWith(drawHeld("kept", "", objects.sharing.held(objects.holder, object)));
  const parts = partsOf("value", object, objects);
  if (parts.length > 0) made.append(element("div", "variables", ...parts));
  return made;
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
