/* The size of the type, light and dark, and which of the text and the machine is on show where both do not fit. */
import { byId } from "./dom.js";
import { load, save } from "./storage.js";

const root = document.documentElement;
const text = byId("text", HTMLButtonElement);
const [lesson, machine] = ["lesson", "machine"].map((id) => byId(id, HTMLElement));

function setSize(pixels: number): void {
  root.style.fontSize = `${Math.min(Math.max(pixels, 10), 36)}px`;
}

function resize(pixels: number): void {
  setSize(parseFloat(getComputedStyle(root).fontSize) + pixels);
  save("size", `${parseFloat(root.style.fontSize)}`);
}

function switchTheme(): void {
  const isDark = root.dataset.theme
    ? root.dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
  save("theme", root.dataset.theme);
}

function showText(isShown: boolean): void {
  lesson.hidden = !isShown;
  text.setAttribute("aria-pressed", `${isShown}`);
}

/** Whether the text has been put away only to make room. */
let hasMadeRoom = false;

export function showMachine(): void {
  if (machine.offsetParent !== null) return;
  hasMadeRoom = true;
  showText(false);
}

/** A lecturer who has put the text away does not get it back with each chapter. */
export function showLesson(): void {
  if (hasMadeRoom) showText(true);
}

export function setUpLook(): void {
  const [theme, size] = [load("theme"), Number(load("size"))];
  if (theme === "light" || theme === "dark") root.dataset.theme = theme;
  if (size > 0) setSize(size);
  function toggleText(): void {
    hasMadeRoom = false;
    showText(lesson.hidden !== false);
  }
  const actions = {
    text: toggleText,
    theme: switchTheme,
    smaller: () => resize(-2),
    larger: () => resize(2),
  };
  for (const [id, action] of Object.entries(actions)) byId(id, HTMLElement).onclick = action;
}
