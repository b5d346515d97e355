import { assert } from "chai";
import { buildSync } from "esbuild";
import { fileURLToPath } from "node:url";
import { evaluate } from "../compiler/load.js";
import { dice } from "../compiler/random/dice.js";

// No entry of the package exports them.
const stdin = {
  contents: 'export * from "./versions.ts"; export * from "./strays.ts";',
  resolveDir: fileURLToPath(new URL("../../src/support", import.meta.url)),
};
const options = { stdin, bundle: true, format: "iife", globalName: "built", write: false };
const [{ text }] = buildSync(options).outputFiles;
const { checkOutWithStrays, History, StrayingCell } = evaluate(`${text}; return built;`);

describe("History", () => {
  it("agrees with copying every cell at each commit", () => {
    for (let seed = 0; seed < 400; seed++) {
      const { below, pick } = dice(seed);
      const history = new History();
      const commits = [];
      const shown = new Map();
      let existing = new Set();
      const create = () => {
        const value = below(1000);
        const cell = new StrayingCell(history, value);
        existing.add(cell);
        shown.set(cell, value);
      };
      const write = () => {
        const [cell, value] = [pick([...shown.keys()]), below(1000)];
        cell.write(value);
        shown.set(cell, value);
      };
      const commit = () =>
        commits.push({
          version: history.commit(),
          copy: new Map([...existing].map((cell) => [cell, shown.get(cell)])),
        });
      // A cell that the version lacks stays as it is.
      const checkOut = () => {
        const { version, copy } = pick(commits);
        checkOutWithStrays(history, version);
        existing = new Set(copy.keys());
        for (const [cell, value] of copy) shown.set(cell, value);
      };
      commit();
      create();
      for (let step = 0; step < 80; step++) {
        pick([create, write, write, write, commit, commit, checkOut])();
        assert.equal(
          [...shown.keys()].map((cell) => cell.read()).join(),
          [...shown.values()].join(),
          `seed ${seed}, step ${step}`,
        );
      }
    }
  });
});
