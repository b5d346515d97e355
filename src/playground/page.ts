/* Which program is in the editor, and the buttons that act on it. */
import { byId } from "./dom.js";
import { Draft } from "./draft.js";
import { createEditor } from "./editor.js";
import { listenToKeys } from "./keys.js";
import { Lesson } from "./lesson.js";
import { fragmentFor, readFragment } from "./link.js";
import { setUpLook, showLesson, showMachine } from "./look.js";
import { Player } from "./player.js";
import {
  adoptEditOfLink,
  baseOf,
  blankProgram,
  COURSE_PROGRAMS,
  isChapters,
  keep,
  pageOf,
  programForLink,
  programNamed,
  remove,
  type Program,
} from "./programs.js";
import { notice, Session } from "./session.js";
import { load, save } from "./storage.js";
import { setUpTransfer } from "./transfer.js";

const FIRST = COURSE_PROGRAMS.find(isChapters) ?? COURSE_PROGRAMS[0];
const PRESS_RUN = "Press Run, or Ctrl+Enter, to see the steps of this program.";

const caption = byId("caption", HTMLElement);
const editor = createEditor(byId("code", HTMLElement), () => queueMicrotask(onEdit));
const player = new Player(editor, showMachine);
const session = new Session(player);
const lesson = new Lesson(pick, () => (showLesson(), player.takeFocus()));

let draft = new Draft(FIRST);
/** The step that a link has named, until its program is run. */
let linkedStep: number | undefined;

function showControls(): void {
  const { program, text, isListed, discarded } = draft;
  const isRemovable = program.isOwn && isListed;
  const shown = {
    check: program.checks !== undefined,
    reset: text !== program.source,
    "undo-reset": text === program.source && discarded !== null,
    remove: isRemovable,
    rename: isRemovable,
  };
  for (const [id, isShown] of Object.entries(shown)) byId(id, HTMLElement).hidden = !isShown;
  caption.textContent = caption.title = program.title;
}

function rememberPlace(): void {
  save("open", draft.program.name);
  save("page", lesson.page);
}

/** So that its chapter opens with it. */
function rememberInChapter(): void {
  const page = pageOf(draft.program);
  if (page) save(`last/${page.name}`, draft.program.name);
}

function open(program: Program): void {
  draft = new Draft(program);
  linkedStep = undefined;
  editor.open(draft.text);
  lesson.accompany(program);
  showControls();
}

/** What has been edited, or has come from a link, might never end, so it waits to be run. */
function pick(program: Program): void {
  open(program);
  rememberPlace();
  if (!program.isOwn) rememberInChapter();
  dropFragment();
  if (program.checks !== undefined) session.forget("Write your answer, and press Check.");
  else if (!program.isOwn && draft.text === program.source) run();
  else session.forget(PRESS_RUN);
}

/** A link's program is someone else's code, so it waits to be run, unless it is the course's. Gives false if there is no link. */
function openLink(): boolean {
  const link = readFragment(location.hash);
  if (link === null) return false;
  if ("problem" in link) {
    open(blankProgram());
    session.forget(link.problem);
    return true;
  }
  const { source, step } = link;
  const program = programForLink(source, link.program);
  lesson.show(pageOf(program)?.name ?? COURSE[0].name);
  open(program);
  rememberPlace();
  linkedStep = step;
  if (step) showMachine();
  if (COURSE_PROGRAMS.some((each) => each.source === source)) run();
  else
    session.forget(
      `This program came from a link. Read it, and then press Run${step ? ` to go to step ${step}` : ""}.`,
    );
  return true;
}

function forgetRun(): void {
  linkedStep = undefined;
  dropFragment();
  session.forget(PRESS_RUN);
}

function onEdit(): void {
  const outcome = draft.write(editor.source());
  if (draft.program.isOwn) lesson.accompany(draft.program);
  forgetRun();
  showControls();
  rememberPlace();
  rememberInChapter();
  if (outcome === "refused")
    notice.textContent = "This browser will not keep your edits. Copy a link, or export them, to keep them.";
  if (outcome === "copied")
    notice.textContent = "Another tab has changed this program, so you are now typing in a copy.";
}

/** After another tab, or an import, has changed what is stored. */
function catchUp(): void {
  if (draft.catchUp()) {
    editor.follow(draft.text);
    forgetRun();
    notice.textContent = "This now shows the changes from another tab.";
  }
  lesson.label();
  showControls();
}

function reset(): void {
  if (draft.setAside() || confirm("This browser has no room to keep your version. Reset all the same?"))
    editor.replace(draft.program.source);
}

function rename(): void {
  const title = prompt("The name of this program:", draft.program.title)?.trim();
  if (!title) return;
  keep({ ...draft.program, title });
  catchUp();
}

function removeOpen(): void {
  const { program } = draft;
  if (!confirm(`Remove "${program.title}"? This cannot be undone.`)) return;
  remove(program);
  pick(programNamed(program.base ?? null) ?? FIRST);
}

function dropFragment(): void {
  if (location.hash) history.replaceState(null, "", location.href.replace(/#.*/, ""));
}

function run(): void {
  void session.run(editor.source(), linkedStep);
  player.takeFocus();
}

async function check(): Promise<void> {
  const { program } = draft;
  const { checks = "", isTyped } = program;
  if (await session.check(editor.source(), checks, isTyped ? editor.typeErrors() : Promise.resolve([])))
    lesson.markSolved(program);
}

async function share(): Promise<void> {
  const step = player.step > 1 ? player.step : undefined;
  history.replaceState(
    null,
    "",
    fragmentFor({ source: editor.source(), step, program: baseOf(draft.program) }),
  );
  const link = step ? `The link to step ${step}` : "The link";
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

const actions = {
  run: runByHand,
  check,
  share,
  reset,
  "undo-reset": () => editor.replace(draft.discarded ?? draft.text),
  rename,
  remove: removeOpen,
};
for (const [id, action] of Object.entries(actions)) byId(id, HTMLElement).onclick = action;
adoptEditOfLink();
setUpLook();
setUpTransfer(catchUp);
listenToKeys(player, runByHand);
addEventListener("hashchange", openLink);
// A page that comes back from the browser's history has missed the storage events.
for (const event of ["storage", "pageshow"]) addEventListener(event, catchUp);
if (!openLink()) {
  if (!lesson.show(load("page"))) lesson.show(COURSE[0].name);
  pick(programNamed(load("open")) ?? FIRST);
}
