import { byId } from "./dom.js";
import { createEditor } from "./editor.js";
import { fragmentFor, readFragment } from "./link.js";
import { Player } from "./player.js";
import { record } from "./runner.js";

const programs = byId("programs", HTMLSelectElement);
const notice = byId("notice", HTMLElement);
const fromLink = Object.assign(new Option("From a link"), { hidden: true });
const root = document.documentElement;

const editor = createEditor(byId("editor", HTMLElement), run, () => queueMicrotask(forgetIfEdited));
const player = new Player((line) => editor.mark(line));
let running = new AbortController();
/** The source that the steps on show belong to. */
let sourceOnShow: string | null = null;

function forget(idleText: string): void {
  running.abort();
  sourceOnShow = editor.source();
  player.load({ events: [], lines: [] }, idleText);
}

function forgetIfEdited(): void {
  if (editor.source() !== sourceOnShow) forget("Press Run, or Ctrl+Enter, to see the steps of this program.");
}

async function run(): Promise<void> {
  forget("Running…");
  notice.textContent = "";
  const { signal } = (running = new AbortController());
  const recording = await record(editor.source(), signal);
  if (signal.aborted) return;
  player.load(
    recording,
    recording.problem
      ? "There are no steps: see the output."
      : "There are no steps: the program never called run.",
  );
  if (recording.events.length === 0) return;
  notice.textContent = "← → step, Space plays, Home and End jump.";
  // Otherwise Space would press Run again.
  if (document.activeElement?.id === "run") byId("play", HTMLElement).focus();
}

function openChapter(): void {
  editor.replace(COURSE[programs.selectedIndex].source);
  history.replaceState(null, "", location.href.replace(/#.*/, ""));
  void run();
}

/** A link's program is someone else's code, so it waits to be run. Gives false if there is no link. */
function openLink(): boolean {
  const link = readFragment(location.hash);
  if (link === null) return false;
  programs.value = fromLink.value;
  if ("source" in link) editor.replace(link.source);
  forget("source" in link ? "This program came from a link. Read it, and then press Run." : link.problem);
  return true;
}

async function share(): Promise<void> {
  history.replaceState(null, "", fragmentFor(editor.source()));
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

function resize(pixels: number): void {
  root.style.fontSize = `${Math.min(Math.max(parseFloat(getComputedStyle(root).fontSize) + pixels, 10), 36)}px`;
}

function switchTheme(): void {
  const isDark = root.dataset.theme
    ? root.dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
}

const actions = { run, share, theme: switchTheme, smaller: () => resize(-2), larger: () => resize(2) };
for (const [id, action] of Object.entries(actions)) byId(id, HTMLElement).onclick = action;
programs.append(...COURSE.map(({ title }) => new Option(title)), fromLink);
programs.onchange = openChapter;
addEventListener("hashchange", openLink);
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.defaultPrevented) void run();
});
if (!openLink()) openChapter();
