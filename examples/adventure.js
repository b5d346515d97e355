// A text adventure that can be killed at any moment. `adventure.js FILE` plays it, and FILE is the saved game.
// With no FILE, it plays two sittings from a script.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { handle, IO, journal, JournalError, pure, runIO } from "eff-vm";
import { game, Player } from "./adventure/game.js";
import { openSaveFile, SaveFileError } from "./adventure/save-file.js";

/** Takes up the game in `file`, and plays until it is won or the iterator `commands` ends. */
async function sitting(file, commands) {
  const { past, append } = openSaveFile(file);
  const saved = journal([Player], past, (entry) => IO.sync(() => append(entry)), game);
  const played = handle(Player, saved, {
    ask: (h, text) =>
      IO.promise(async () => {
        console.log(text);
        return commands.next();
      }).flatMap(({ done, value }) => (done ? h.abort("The game is saved.") : pure(value))),
  });
  console.log(await runIO(played));
}

function* typed(commands) {
  for (const command of commands) {
    console.log(`> ${command}`);
    yield command;
  }
}

const [file] = process.argv.slice(2);
if (file === undefined) {
  const folder = mkdtempSync(join(tmpdir(), "adventure-"));
  await sitting(join(folder, "game.jsonl"), typed(["down", "dig", "dig", "up", "north", "knock"]));
  console.log("\nAnother sitting starts from the file, in the middle of the conversation.\n");
  await sitting(join(folder, "game.jsonl"), typed(["an echo", "2"]));
  rmSync(folder, { recursive: true });
} else {
  const terminal = createInterface({ input: process.stdin });
  try {
    await sitting(file, terminal[Symbol.asyncIterator]());
  } catch (error) {
    if (!(error instanceof JournalError || error instanceof SaveFileError)) throw error;
    console.error(`Cannot play ${file}. ${error.message}`);
    process.exitCode = 1;
  } finally {
    terminal.close();
  }
}
