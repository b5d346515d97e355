/* Adding imported work to what is stored. Nothing is replaced: where the two differ, both are kept. */
import {
  baseOf,
  courseProgram,
  isOwnName,
  newProgram,
  ownPrograms,
  programNamed,
  recordOf,
  textOf,
  titleOfVersion,
} from "./programs.js";
import { load, type Key } from "./storage.js";
import type { SavedProgram, Work } from "./work-file.js";

export interface Merge {
  readonly changes: ReadonlyMap<Key, string>;
  /** How many programs are new here, `copies` included. */
  readonly programs: number;
  /** How many differ from the work here, and are added beside it. */
  readonly copies: number;
  readonly ticks: number;
}

export function planMerge(work: Work): Merge {
  const changes = new Map<Key, string>();
  const existing = ownPrograms();
  const listed = [...existing];
  let [programs, copies] = [0, 0];

  /** Gives the name that the program has here. */
  function place({ name, own, edit }: SavedProgram): string {
    const here = programNamed(name);
    // Work on a program that this release's course lacks becomes a program of the user's own.
    const record = own ?? { title: name, source: courseProgram(name)?.source ?? "" };
    const base = own ? own.base : courseProgram(name)?.name;
    const text = edit ?? record.source;
    if (here && !here.isOwn && text === here.source) return name;
    const same = [...(here ? [here] : []), ...existing].find(
      (each) => baseOf(each) === base && textOf(each) === text,
    );
    if (same) return same.name;
    programs++;
    if (here && here.source === record.source && textOf(here) === here.source) {
      changes.set(`edit/${name}`, text);
      return name;
    }
    if (here) copies++;
    const title = here ? titleOfVersion(here, "imported") : record.title;
    const added = newProgram({ title, source: record.source, base }, listed);
    // It keeps its name if it can, so that a later export of the same program is known for one.
    const addedName = own && !here && isOwnName(name) ? name : added.name;
    listed.push(added);
    changes.set(`own/${addedName}`, JSON.stringify(recordOf(added)));
    if (text !== record.source) changes.set(`edit/${addedName}`, text);
    return addedName;
  }

  for (const saved of work.programs) {
    const key: Key = `discarded/${place(saved)}`;
    if (saved.discarded !== undefined && load(key) === null) changes.set(key, saved.discarded);
  }
  const ticks = work.solved.filter((page) => load(`solved/${page}`) === null);
  for (const page of ticks) changes.set(`solved/${page}`, "true");
  return { changes, programs, copies, ticks: ticks.length };
}
