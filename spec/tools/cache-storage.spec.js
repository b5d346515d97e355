import { execFile } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import {
  entriesOf,
  environmentOf,
  expectStart,
  folderOf,
  MAIN,
  spiedProject,
  start,
  write,
} from "./cache-project.js";
import { IMPORTS_LIBRARY, LIBRARY, LIBRARY_OUTPUT, REGISTER, ROOT, SUMS } from "./project.js";

const CLI = join(ROOT, "dist", "cli.js");
const USERS = "users-caches/eff-vm";
const onLinux = process.platform === "linux" ? it : it.skip;
const asRoot = process.geteuid?.() === 0 ? onLinux : it.skip;

function filled() {
  const project = spiedProject();
  expectStart(start(project), SUMS, "cold");
  expect(entriesOf(project)).to.have.length(2);
  return project;
}

describe("a damaged cache", () => {
  let project;
  before(() => (project = filled()));
  const rewrite = (change) => (entry) => fs.writeFileSync(entry, change(fs.readFileSync(entry, "utf8")));

  for (const [what, damage] of Object.entries({
    empty: rewrite(() => ""),
    truncated: rewrite((text) => text.slice(0, text.length / 2)),
    "altered, but still JSON": rewrite((text) => text.replaceAll("20", "30")),
    "of another format version": rewrite((text) => text.replace("eff-vm-cache/1 ", "eff-vm-cache/2 ")),
    "a copy of another": (entry, _, all) =>
      fs.copyFileSync(
        all.find((other) => other !== entry),
        entry,
      ),
  })) {
    it(`is mended if an entry is ${what}`, () => {
      entriesOf(project).forEach(damage);
      expectStart(start(project), SUMS, "cold");
      expectStart(start(project), SUMS, "warm");
    });
  }
  it("is passed over if an entry is a folder, and leaves no drafts", () => {
    for (const entry of entriesOf(project)) {
      fs.rmSync(entry);
      fs.mkdirSync(entry);
    }
    expectStart(start(project), SUMS, "cold");
    expect(entriesOf(project)).to.have.length(2);
  });
});

describe("a cache that cannot be written", () => {
  // Root may write anywhere, and a spec cannot fill a disk, so the failure is made in `fs`.
  for (const code of ["EROFS", "ENOSPC"]) {
    it(`is still read, under ${code}`, () => {
      const project = filled();
      fs.appendFileSync(
        join(project, "spy.cjs"),
        `const fs = require("node:fs"), { writeFileSync } = fs;
        fs.writeFileSync = (path, bytes, options) => {
          if (!path.includes("entries")) return writeFileSync(path, bytes, options);
          if ("${code}" === "ENOSPC") writeFileSync(path, bytes.subarray(0, 100), options);
          throw Object.assign(new Error("${code}"), { code: "${code}" });
        };`,
      );
      expectStart(start(project), SUMS, "warm");
      write(project, "main.ts", `${MAIN} console.log("more");`);
      expectStart(start(project), `${SUMS}\nmore`, "cold");
      expect(entriesOf(project)).to.have.length(2);
    });
  }
  it("is left out, if its place is a file", () => {
    expectStart(start(spiedProject(), { EFF_VM_CACHE_DIR: "main.ts/cache" }), SUMS, "cold");
  });
});

describe("a cache that others control", () => {
  for (const [what, test, giveAway] of [
    ["can write", onLinux, (path) => fs.chmodSync(path, 0o777)],
    ["own", asRoot, (path) => fs.chownSync(path, 12345, 12345)],
  ]) {
    test(`is not read where they ${what} an entry or the folder`, () => {
      const project = filled();
      entriesOf(project).forEach(giveAway);
      expectStart(start(project), SUMS, "cold");
      giveAway(folderOf(project));
      expectStart(start(project), SUMS, "cold");
      expect(entriesOf(project, USERS)).to.have.length(2);
    });
  }
  asRoot("is not made in another user's node_modules", () => {
    const project = spiedProject();
    fs.chownSync(join(project, "node_modules"), 12345, 12345);
    expectStart(start(project), SUMS, "cold");
    expect(fs.existsSync(join(project, "node_modules/.cache"))).to.equal(false);
  });
});

describe("the cache's settings", () => {
  it("switch off reading and writing", () => {
    const project = spiedProject();
    expectStart(start(project, { EFF_VM_CACHE: "0" }), SUMS, "cold");
    expectStart(start(project, {}, [CLI, "run", "--no-cache", "main.ts"]), SUMS, "cold");
    expect(fs.existsSync(folderOf(project))).to.equal(false);
    expectStart(start(filled(), { EFF_VM_CACHE: "false" }), SUMS, "cold");
  });
  it("name its directory", () => {
    const project = spiedProject();
    expectStart(start(project, { EFF_VM_CACHE_DIR: "my/cache" }), SUMS, "cold");
    expect([entriesOf(project).length, entriesOf(project, "my/cache").length]).to.eql([0, 2]);
  });
  onLinux("default to the user's directory for a file with no project", () => {
    const project = spiedProject({ "main.mts": MAIN });
    for (const name of ["node_modules", "package.json"]) fs.rmSync(join(project, name), { recursive: true });
    for (const warmth of ["cold", "warm"])
      expectStart(start(project, {}, [CLI, "run", "main.mts"]), SUMS, warmth);
    expect(entriesOf(project, USERS)).not.to.eql([]);
  });
  it("refuse a bound that is no number", () => {
    const { status, stderr } = start(spiedProject(), { EFF_VM_CACHE_MAX_MB: "lots" });
    expect(status).to.equal(1);
    expect(stderr).to.include('EFF_VM_CACHE_MAX_MB must be a number above 0, not "lots"');
  });
});

describe("the cache's bound", () => {
  it("removes the entries and drafts that were used least lately, and no other file", () => {
    const project = filled();
    const used = entriesOf(project);
    const names = ["a".repeat(64), `${"b".repeat(64)}.${crypto.randomUUID()}`, "notes.txt"];
    const planted = names.map((name) => join(folderOf(project), name));
    for (const path of planted) fs.writeFileSync(path, Buffer.alloc(2 ** 20));
    for (const path of planted) fs.utimesSync(path, 2000, 2000);
    for (const path of used) fs.utimesSync(path, 1000, 1000);
    expectStart(start(project), SUMS, "warm");
    write(project, "main.ts", `${MAIN};`);
    expectStart(start(project, { EFF_VM_CACHE_MAX_MB: "1" }), SUMS, "cold");
    expect([...used, ...planted].map(fs.existsSync)).to.eql([true, true, false, false, true]);
  });
  it("holds while several processes write and remove at once", async () => {
    const project = spiedProject({ ...LIBRARY, "main.ts": IMPORTS_LIBRARY });
    const small = { EFF_VM_CACHE_MAX_MB: "0.03" };
    const startWith = (variables) =>
      promisify(execFile)(process.execPath, [...REGISTER, "main.ts"], {
        cwd: project,
        env: environmentOf(project, variables),
      });
    for (const result of await Promise.all([{}, {}, small].map(startWith)))
      expect(result).to.eql({ stdout: `${LIBRARY_OUTPUT}\n`, stderr: "" });
    write(project, "main.ts", `${IMPORTS_LIBRARY};`);
    expectStart(start(project, small), LIBRARY_OUTPUT, "cold");
    const bytes = entriesOf(project).reduce((sum, entry) => sum + fs.statSync(entry).size, 0);
    expect(bytes).to.be.within(1, 0.03 * 2 ** 20);
  });
});
