// The example adventure in processes of its own, which are killed.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import fc from "fast-check";

const ADVENTURE = fileURLToPath(new URL("../../examples/adventure.js", import.meta.url));
const DIE_IN_A_WRITE = new URL("die-in-a-write.js", import.meta.url).href;

function play(file, commands) {
  const input = commands.map((command) => `${command}\n`).join("");
  const { status, stdout, stderr } = spawnSync(process.execPath, [ADVENTURE, file], {
    input,
    encoding: "utf8",
  });
  return { status, stderr, lines: stdout.split("\n").slice(0, -1) };
}

/** Gives each line that the game shows to `onLine`, with the child, and then the signal that ended it. */
async function watch(file, dieAt, onLine) {
  const child = spawn(process.execPath, [...(dieAt ? ["--import", DIE_IN_A_WRITE] : []), ADVENTURE, file], {
    env: { ...process.env, DIE_AT: dieAt },
    stdio: ["pipe", "pipe", "inherit"],
  });
  // A command may be on its way to a process that has just died.
  child.stdin.on("error", () => {});
  const closed = once(child, "close");
  try {
    for await (const line of createInterface({ input: child.stdout })) onLine(line, child);
    return (await closed)[1];
  } finally {
    child.kill("SIGKILL");
  }
}

describe("the adventure", () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "adventure-"))));
  after(() => rmSync(folder, { recursive: true }));

  it("loses no recorded turn and repeats none, when it is killed at random and in the middle of writes", async () => {
    const random = fc.sample(fc.noBias(fc.nat(999)), { seed: 30, numRuns: 5000 });
    const below = (n) => random.pop() % n;
    const commands = Array.from({ length: 2000 }, () => ["down", "dig", "dig", "up", "gräv ⛏"][below(5)]);
    const file = join(folder, "killed.jsonl");
    const transcript = [];
    const seen = { tornLines: 0, tornCompactions: 0 };
    let sent = 0;

    /** The commands in the file's whole lines have been recorded, whether or not the player has seen their results. */
    function recordedTurns() {
      const lines = readFileSync(file, "utf8").split("\n");
      // After the start of the loop, each turn has an operation and a checkpoint.
      return Math.ceil(JSON.parse(lines.findLast((line) => line.endsWith("}}"))).position / 2);
    }

    for (let life = 0; life < 45; life++) {
      const share = life % 5 === 0 ? 1 : below(100) / 100;
      const dieAt = [undefined, `a ${1 + below(40)} ${share}`, `w ${1 + below(2)} ${share}`][life % 3];
      const [turnsToLive, spinMs] = [below(25), below(200) / 100];
      let expected = 1 + (life === 0 ? 0 : recordedTurns());
      expect(expected).to.be.within(transcript.length, sent + 1);
      const killAt = expected + turnsToLive;
      const signal = await watch(file, dieAt, (line, child) => {
        const turn = Number(/^\[turn (\d+)/.exec(line)[1]);
        expect(turn).to.equal(expected++);
        expect(line).to.equal((transcript[turn - 1] ??= line));
        if (child.killed) return;
        child.stdin.write(`${commands[turn - 1]}\n`);
        sent = turn;
        if (dieAt || turn < killAt) return;
        // A timer is too coarse to land within a turn.
        for (const until = performance.now() + spinMs; performance.now() < until;);
        child.kill("SIGKILL");
      });
      expect(signal).to.equal("SIGKILL");
      if (/[^\n]$/.test(readFileSync(file, "utf8"))) seen.tornLines++;
      if (existsSync(`${file}.new`)) seen.tornCompactions++;
    }

    const unbroken = play(join(folder, "unbroken.jsonl"), commands.slice(0, transcript.length - 1));
    expect([...transcript, "The game is saved."]).to.eql(unbroken.lines);
    expect(transcript.length).to.be.above(200);
    expect(Math.min(seen.tornLines, seen.tornCompactions)).to.be.above(5);
    expect(readFileSync(file, "utf8").split("\n")).to.have.length.below(40);
  });

  it("is taken up by two processes, which go their own ways from one past", async () => {
    const [first, second] = ["first", "second"].map((name) => join(folder, `${name}.jsonl`));
    play(first, ["down", "dig", "dig", "up", "north", "knock", "an echo"]);
    copyFileSync(first, second);
    const shown = async (file, offer) => {
      const lines = [];
      await watch(file, undefined, (line, child) => lines.push(line) === 1 && child.stdin.end(`${offer}\n`));
      return lines.slice(0, 2);
    };
    const question = '"Right. And how many coins will you give me?"';
    expect(await Promise.all([shown(first, 2), shown(second, 1)])).to.eql([
      [question, "The gate opens. You are out in 6 turns."],
      [question, "[turn 7, coins 2] The keeper wants at least 2. (south, knock)"],
    ]);
  });

  describe("reads its file", () => {
    let file, text;
    before(() => {
      file = join(folder, "edited.jsonl");
      play(file, ["down", "dig", "knäck", "up", "north", "knock"]);
      text = readFileSync(file, "utf8");
    });

    it("as an editor may have saved it", () => {
      for (const edited of [
        `\ufeff${text}`,
        text.replaceAll("\n", "\r\n"),
        text.replaceAll("\n", "\r"),
        text.trimEnd(),
      ]) {
        writeFileSync(file, edited);
        expect(play(file, []).lines[0]).to.include("The keeper asks");
      }
    });

    it("if it is torn within a character", () => {
      const bytes = Buffer.from(text);
      writeFileSync(file, bytes.subarray(0, bytes.indexOf("ä") + 1));
      expect(play(file, []).lines[0]).to.include("[turn 3, coins 1]");
    });

    it("or says what is wrong, and leaves it as it is", () => {
      for (const [content, words] of [
        ["Notes with no end of line", "Line 1 is not JSON"],
        [text.replace("}\n", "\n"), "Line 1 is not JSON"],
        [text + text, "two runs have written"],
        [Buffer.from(text, "latin1"), "UTF-8"],
      ]) {
        writeFileSync(file, content);
        const { status, stderr } = play(file, []);
        expect([status, readFileSync(file).equals(Buffer.from(content))]).to.eql([1, true]);
        expect(stderr).to.include(words);
      }
    });
  });
});
