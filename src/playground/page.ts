/* Which program is in the editor, and the buttons that act on it. */
import { byId } from "./dom.js";
import { createEditor } from "./editor.js";
import { listenToKeys } from "./keys.js";
import { isChapters, Lesson, LINKED } from "./lesson.js";
import { fragmentFor, readFragment } from "./link.js";
import { setUpLook, showLesson, showMachine } from "./look.js";
import { Player } from "./player.js";
import { notice, Session } from "./session.js";
import { load, save } from "./storage.js";

const PROGRAMS = COURSE.flatMap(({ programs }) => programs);
const PRESS_RUN = "Press Run, or Ctrl+Enter, to see the steps of this program.";

const [checkButton, resetButton] = ["check", "reset"].map((id) => byId(id, HTMLButtonElement));
const caption = byId("caption", HTMLElement);
const editor = createEditor(byId("code", HTMLElement), () => queueMicrotask(onEdit));
const player = new Player(editor, showMachine);
const session = new Session(player);
const lesson = new Lesson(openNamed, () => (showLesson(), player.takeFocus()));

let program = PROGRAMS.find(isChapters) ?? PROGRAMS[0];
let linked: CourseProgram = { name: LINKED, title: "From a link", source: "" };
/** The step that a link has named, until its program is run. */
let linkedStep: number | undefined;

function open(opened: CourseProgram, source = load(`edit/${opened.name}`) ?? opened.source): void {
  program = opened;
  linkedStep = undefined;
  editor.open(source);
  caption.textContent = opened.title;
  checkButton.hidden = opened.checks === undefined;
  resetButton.hidden = source === opened.source || opened.source === "";
}

/** What has been edited, or has come from a link, might never end, so it waits to be run. */
function openNamed(name: string): void {
  open(PROGRAMS.find((each) => each.name === name) ?? linked);
  save("open", program.name);
  dropFragment();
  if (program.checks !== undefined) session.forget("Write your answer, and press Check.");
  else if (program !== linked && editor.source() === program.source) run();
  else session.forget(PRESS_RUN);
}

/** A link's program is someone else's code, so it waits to be run, unless it is the course's. Gives false if there is no link. */
function openLink(): boolean {
  const link = readFragment(location.hash);
  if (link === null) return false;
  const { source = "", step } = "source" in link ? link : {};
  const page = COURSE.find(({ programs }) => programs.some((each) => each.source === source));
  lesson.show(page?.name ?? LINKED);
  linked = { ...linked, source };
  // What the student has made of that program stays stored.
  open(
    page?.programs.find((each) => each.source === source && load(`edit/${each.name}`) === null) ?? linked,
    source,
  );
  linkedStep = step;
  if (step) showMachine();
  if (page) run();
  else
    session.forget(
      "problem" in link
        ? link.problem
        : `This program came from a link. Read it, and then press Run${step ? ` to go to step ${step}` : ""}.`,
    );
  return true;
}

function onEdit(): void {
  const source = editor.source();
  const isOriginal = source === program.source;
  linkedStep = undefined;
  dropFragment();
  session.forget(PRESS_RUN);
  resetButton.hidden = isOriginal || program.source === "";
  save("open", program.name);
  save("page", program === linked ? LINKED : lesson.page);
  if (!save(`edit/${program.name}`, isOriginal && program !== linked ? null : source))
    notice.textContent = "This browser will not keep your edits. Copy a link to keep them.";
}

function dropFragment(): void {
  if (location.hash) history.replaceState(null, "", location.href.replace(/#.*/, ""));
}

function run(): void {
  void session.run(editor.source(), linkedStep);
  player.takeFocus();
}

async function check(): Promise<void> {
  const { name, checks = "", isTyped } = program;
  if (await session.check(editor.source(), checks, isTyped ? editor.typeErrors() : Promise.resolve([])))
    lesson.markSolved(name);
}

async function share(): Promise<void> {
  history.replaceState(
    null,
    "",
    fragmentFor({ source: editor.source(), step: player.step > 1 ? player.step : undefined }),
  );
  const link = player.step > 1 ? `The link to step ${player.step}` : "The link";
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = `${link} is copied.`;
  } catch {
    notice.textContent = `${link} is in the address bar.`;
  }
}

function runByHand(): void {
  showMachine();
  run();
}

const actions = { run: runByHand, check, share, reset: () => editor.replace(program.source) };
for (const [id, action] of Object.entries(actions)) byId(id, HTMLElement).onclick = action;
setUpLook();
listenToKeys(player, runByHand);
addEventListener("hashchange", openLink);
if (!openLink()) {
  if (!lesson.show(load("page"))) lesson.show(COURSE[0].name);
  const last = load("open");
  openNamed(last === LINKED || PROGRAMS.some(({ name }) => name === last) ? `${last}` : program.name);
}
