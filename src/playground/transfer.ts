/* The buttons that export all work to a file, and import it. */
import { byId } from "./dom.js";
import { planMerge } from "./merge.js";
import { notice } from "./session.js";
import { saveAll } from "./storage.js";
import { readWork, writeWork } from "./work-file.js";

const picker = byId("import-file", HTMLInputElement);

function exportWork(): void {
  const href = URL.createObjectURL(new Blob([writeWork()], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href, download: "eff-vm-work.json" }).click();
  // Some browsers read it only once the user has said where it goes.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Gives what to tell the user. */
async function importWork(file: File): Promise<string> {
  const refusal = (problem: string): string =>
    `${file.name} was not imported. ${problem} Nothing has changed.`;
  const work = await readWork(file);
  if ("problem" in work) return refusal(work.problem);
  const { changes, programs, copies, ticks } = planMerge(work);
  if (changes.size === 0) return `All the work in ${file.name} is here already.`;
  if (!saveAll(changes)) return refusal("This browser has no room for it.");
  const imported = `Imported ${count(programs, "program")} and ${count(ticks, "tick")}.`;
  return copies === 0
    ? imported
    : `${imported} Your own version of ${count(copies, "program")} is unchanged, and the file's is under "Your programs".`;
}

export function setUpTransfer(onImport: () => void): void {
  byId("export", HTMLElement).onclick = exportWork;
  byId("import", HTMLElement).onclick = () => picker.click();
  picker.onchange = async () => {
    const file = picker.files?.[0];
    if (file === undefined) return;
    const outcome = await importWork(file);
    // Otherwise to pick the same file again would be no change.
    picker.value = "";
    onImport();
    notice.textContent = outcome;
  };
}
