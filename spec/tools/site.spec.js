// The playground's files, as `eff-vm playground` writes and serves them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect } from "chai";
import { createProject, failureOf, node, outputOf, ROOT } from "./project.js";

const COMMAND = [join(ROOT, "dist/cli.js"), "playground"];
const BUILT = join(ROOT, "dist/playground");

const read = (...path) => readFileSync(join(...path), "utf8");
const isBuilt = (name, content) => content === read(BUILT, name);

describe("the playground's site", () => {
  it("carries TypeScript's licence and notices", () => {
    expect(read(BUILT, "licenses.txt")).to.match(
      /^page\.js holds[^]*language\.js holds[^]*Apache License[^]*Copyright \(c\) Microsoft[^]*ThirdPartyNotices/,
    );
  });

  describe("written by --out", () => {
    it("is every built file, in a directory that is made for it", () => {
      const project = createProject({});
      const printed = outputOf(project, ...COMMAND, "--out", "public/effects");
      const site = join(project, "public/effects");
      expect(readdirSync(site)).to.have.members(readdirSync(BUILT));
      for (const name of readdirSync(BUILT)) {
        expect(isBuilt(name, read(site, name)), name).to.equal(true);
        expect(printed).to.include(`Wrote ${join("public/effects", name)}`);
      }
    });

    it("replaces its own files and no others, even through a link", () => {
      const project = createProject({
        "site/page.js": "old",
        "site/notes.txt": "notes",
        "home.html": "home",
      });
      symlinkSync(join(project, "home.html"), join(project, "site/index.html"));
      outputOf(project, ...COMMAND, "--out", "site");
      for (const name of ["page.js", "index.html"])
        expect(isBuilt(name, read(project, "site", name)), name).to.equal(true);
      expect([read(project, "site/notes.txt"), read(project, "home.html")]).to.deep.equal(["notes", "home"]);
    });

    it("exits with 1 if something else is in the way", () => {
      const project = createProject({ file: "kept", "site/index.html/inner": "kept" });
      const failure = (out) => failureOf(project, ...COMMAND, "--out", out);
      expect(failure("file")).to.equal("eff-vm: Cannot write to file: it is not a directory.\n");
      expect(failure("file/site")).to.include("not a directory");
      expect(failure("site")).to.include("index.html: it is a directory");
      expect([read(project, "file"), read(project, "site/index.html/inner")]).to.deep.equal(["kept", "kept"]);
    });

    it("exits with 1 without permission", function () {
      // A directory's mode stops neither root nor anyone on Windows.
      if (!process.getuid?.()) this.skip();
      const project = createProject({});
      mkdirSync(join(project, "site"));
      chmodSync(join(project, "site"), 0o555);
      expect(failureOf(project, ...COMMAND, "--out", "site")).to.include("permission is denied");
    });

    it("exits with 2 for wrong usage, and writes nothing", () => {
      const project = createProject({});
      for (const [args, message] of [
        [["--out", "site", "--port", "0"], "--port or --out, not both"],
        [["--out", ""], "--out needs the name of a directory"],
        [["--out"], "argument missing"],
      ]) {
        const { status, stderr } = node(project, ...COMMAND, ...args);
        expect(status, stderr).to.equal(2);
        expect(stderr).to.include(message);
      }
      for (const name of ["site", "index.html"]) expect(existsSync(join(project, name))).to.equal(false);
    });
  });

  describe("served", () => {
    let server, address;

    before(async () => {
      server = spawn(process.execPath, COMMAND, { stdio: ["ignore", "pipe", "inherit"] });
      [address] = /http:\S+/.exec(String(await once(server.stdout, "data")));
    });

    after(() => server?.kill());

    it("is every built file", async () => {
      for (const name of readdirSync(BUILT))
        expect(isBuilt(name, await (await fetch(address + name)).text()), name).to.equal(true);
      const { headers } = await fetch(`${address}language.js?v=1`, { method: "HEAD" });
      expect(headers.get("content-type")).to.match(/^text\/javascript/);
    });

    it("is no other file", async () => {
      // Unlike fetch, this sends a path as it is written.
      for (const path of ["/cli.js", "/../cli.js", "/%2e%2e/cli.js", "//page.js", "/constructor"]) {
        const [response] = await once(get(address, { path }), "response");
        expect(response.resume().statusCode, path).to.equal(404);
      }
    });
  });
});
