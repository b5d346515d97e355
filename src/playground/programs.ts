/* The programs that can be in the editor, the course's and the user's own, and what has been typed into each. */
import { load, namesUnder, save } from "./storage.js";

/** What is stored of a program of the user's own. */
export interface OwnRecord {
  readonly title: string;
  /** What Reset puts back. */
  readonly source: string;
  /** The program of the course that it is a version of, whose chapter and checks it has. */
  readonly base?: string;
}

export interface Program extends CourseProgram, OwnRecord {
  readonly isOwn?: boolean;
}

export const COURSE_PROGRAMS: readonly Program[] = COURSE.flatMap(({ programs }) => programs);
const FROM_A_LINK = "From a link";

/** A chapter's own program, which opens with it at first. */
export function isChapters({ name }: Program): boolean {
  return name.endsWith("/program");
}

export function courseProgram(name: string | null | undefined): Program | undefined {
  return COURSE_PROGRAMS.find((each) => each.name === name);
}

/** The name of the program of the course that it is, or is a version of. */
export function baseOf({ isOwn, base, name }: Program): string | undefined {
  return isOwn ? base : name;
}

export function pageOf(program: Program): CoursePage | undefined {
  return COURSE.find(({ programs }) => programs.some(({ name }) => name === baseOf(program)));
}

export function isOwnRecord(value: unknown): value is OwnRecord {
  const { title, source, base = "" }: Record<string, unknown> = Object(value);
  return [title, source, base].every((field) => typeof field === "string");
}

function asProgram(name: string, { title, source, base }: OwnRecord): Program {
  const { checks, isTyped } = courseProgram(base) ?? {};
  return { name, title, source, base, checks, isTyped, isOwn: true };
}

function ownProgram(name: string): Program | undefined {
  const stored = load(`own/${name}`);
  if (stored === null) return undefined;
  try {
    const record: unknown = JSON.parse(stored);
    if (isOwnRecord(record)) return asProgram(name, record);
  } catch {
    // What was typed into it has a key of its own, and still opens.
  }
  return asProgram(name, { title: "Untitled", source: "" });
}

export function ownPrograms(): Program[] {
  return namesUnder("own/")
    .flatMap((name) => ownProgram(name) ?? [])
    .sort((one, other) => one.title.localeCompare(other.title, undefined, { numeric: true }));
}

export function programNamed(name: string | null): Program | undefined {
  return name === null ? undefined : (courseProgram(name) ?? ownProgram(name));
}

export function textOf({ name, source }: Program): string {
  return load(`edit/${name}`) ?? source;
}

/** A program of the user's own that is not stored yet, with a title that none of `others` has. */
export function newProgram(record: OwnRecord, others = ownPrograms()): Program {
  let { title } = record;
  for (let count = 2; others.some((other) => other.title === title); count++)
    title = `${record.title} ${count}`;
  return asProgram(`own-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`, { ...record, title });
}

/** Any other name might be that of a page, or of a later program of the course. */
export function isOwnName(name: string): boolean {
  return /^(own-[\d-]+|link)$/.test(name);
}

export function blankProgram(): Program {
  return newProgram({ title: "Untitled", source: "" });
}

/** For a second version of a program, such as "4. Many resumptions: Exercise (imported)". */
export function titleOfVersion(program: Program, origin: string): string {
  return `${program.isOwn ? "" : `${pageOf(program)?.title}: `}${program.title} (${origin})`;
}

export function recordOf({ title, source, base }: Program): OwnRecord {
  return { title, source, base };
}

/** Puts it on the list of the user's own. Gives whether the browser has stored it. */
export function keep(program: Program): boolean {
  return save(`own/${program.name}`, JSON.stringify(recordOf(program)));
}

export function remove({ name }: Program): void {
  for (const kind of ["own", "edit", "discarded"] as const) save(`${kind}/${name}`, null);
}

/** The program that already reads as a link does, or else a new one, so that a link never replaces any work. */
export function programForLink(source: string, name: string | undefined): Program {
  const base = courseProgram(name) ?? COURSE_PROGRAMS.find((each) => each.source === source);
  const known = [...(base ? [base] : []), ...ownPrograms()].find(
    (each) => baseOf(each) === base?.name && textOf(each) === source,
  );
  if (known) return known;
  const title = base ? titleOfVersion(base, "from a link") : FROM_A_LINK;
  const program = newProgram({ title, source, base: base?.name });
  keep(program);
  return program;
}

/** Earlier releases keep one program for all links, as `edit/link`, with no record beside it. */
export function adoptEditOfLink(): void {
  const source = load("edit/link");
  if (source !== null && !ownProgram("link")) keep(asProgram("link", { title: FROM_A_LINK, source }));
}
