// The interpreter in examples/language: its samples, its command line and its messages.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { ProgramError } from "../examples/language/errors.js";
import { runProgram } from "../examples/language/interpreter.js";
import { readSource } from "../examples/language/source.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const programs = join(root, "examples/language/programs");

function main(args, options = ["--import", "eff-vm/register"]) {
  const command = [...options, "examples/language/main.js", ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: root, encoding: "utf8" });
  return { status, stdout, stderr };
}

function failure(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return `${error.at.line}:${error.at.column}: ${error.message}`;
  }
}

describe("the example language", function () {
  this.timeout(60_000);
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "language-"))));
  after(() => rmSync(folder, { recursive: true }));
  const saved = (content) => {
    writeFileSync(join(folder, "program.lisp"), content);
    return join(folder, "program.lisp");
  };

  for (const name of readdirSync(programs).filter((file) => file.endsWith(".lisp"))) {
    it(`runs ${name}`, () => {
      const stdout = readFileSync(join(programs, name.replace(/lisp$/, "out")), "utf8");
      expect(main([join(programs, name)])).to.eql({ status: 0, stdout, stderr: "" });
    });
  }

  it("reports an error with its file, line and column", () => {
    const file = saved("(print 1)\r\n  (head ())");
    expect(main([file])).to.eql({
      status: 1,
      stdout: "1\n",
      stderr: `${file}:2:3: error: head of an empty list\n`,
    });
  });

  it("gives a stack trace, in which a tail call has replaced its caller", () => {
    const file = saved(`(define (inner) (head ()))
(define (passes) (inner))
(define (outer) (+ 1 (passes)))
(try (outer) (catch e (print e)))
(outer)`);
    expect(main([file]).stderr.replaceAll(file, "F").split("\n")).to.eql([
      "F:1:17: error: head of an empty list",
      "  in inner, called at F:2:18",
      "  in outer, called at F:5:1",
      "",
    ]);
  });

  it("leaves out the middle of a long stack trace", () => {
    const file = saved("(define (f n) (if (= n 0) (throw 0) (+ 1 (f (- n 1)))))\n(f 100000)");
    expect(main([file]).stderr.replaceAll(file, "F").split("\n").slice(10)).to.eql([
      "  in f, called at F:1:42",
      "  … 99989 more calls",
      "  in f, called at F:1:42",
      "  in f, called at F:2:1",
      "",
    ]);
  });

  it("traces an error from a catch, and from a generator that was started inside a try", () => {
    const names = (text) => main([saved(text)]).stderr.match(/(?<= in )\S+(?=,)/g);
    expect(names("(define (f) (+ 1 (try (throw 1) (catch e (head ()))))) (f)")).to.eql(["catch", "f"]);
    const resumed = `(define (g) (yield 1) (head ()))
      (define rest (try (head (tail (next (generator (g))))) (catch e e)))
      (define (read) (next rest)) (read)`;
    expect(names(resumed)).to.eql(["g", "read"]);
  });

  it("reports a missing file", () => {
    expect(main(["absent.lisp"])).to.eql({
      status: 1,
      stdout: "",
      stderr: "absent.lisp: cannot read the file: no such file\n",
    });
  });

  it("reports runaway recursion", () => {
    const file = saved("(define (f) (+ 1 (f)))\n(f)");
    expect(main([file])).to.include({ status: 1, stderr: `${file}:2:1: error: the recursion is too deep\n` });
  });

  it("says when it needs the compiler", () => {
    expect(main([saved("(all-of (+ 1 (amb 1 2)))")], []).stderr).to.include("1:1: error: to resume twice");
  });

  for (const [text, message] of [
    ["(print 1)\n (print", "2:2: syntax error: this ( is never closed"],
    ["1)", "1:2: syntax error: this ) closes nothing"],
    ['(print "a)', "1:8: syntax error: this string is not closed on its line"],
    ['"a\\q"', "1:3: syntax error: unknown escape \\q"],
    ["\x1b[0m", "1:1: syntax error: unexpected character U+001B"],
    ["1.5", "1:1: syntax error: 1.5 is not an integer"],
    ["(print “a”)", "1:8: syntax error: unexpected character “ (U+201C)"],
    ["(print 1) (if 1 2)", "1:11: syntax error: expected (if test then else)"],
    ["(lambda (x x) x)", "1:12: syntax error: x is given twice"],
    ["(begin (define x 1))", "1:8: syntax error: define belongs at the top level: use let here"],
    ["(".repeat(501), "1:501: syntax error: forms nest more than 500 deep"],
    ["(+ 1 __proto__)", "1:6: error: __proto__ is not defined"],
    ['(+ 1 "2")', '1:1: error: + needs an integer, but got "2"'],
    ["(1 2)", "1:1: error: 1 is not a procedure"],
    ["((lambda (x) x))", "1:1: error: the lambda takes 1 argument, but got 0"],
    ["(throw (list 1))", "1:1: error: (1)"],
    ["(yield 1)", "1:1: error: yield outside a generator"],
    ["(amb 1)", "1:1: error: amb outside all-of or first-of"],
    ["(first-of (amb))", "1:1: error: first-of found nothing"],
    ["(shift k 1)", "1:1: error: shift outside a reset"],
    ["(perform ask)", "1:1: error: no handler for ask"],
    ["(handle (perform ask 1) ((ask) 2))", "1:9: error: ask takes 0 arguments, but got 1"],
  ]) {
    it(`says ${message}`, () => {
      expect(failure(() => runProgram(text, () => expect.fail("it printed")))).to.equal(message);
    });
  }

  it("reads byte-order marks, UTF-16 and any line ending", () => {
    const marked = '\uFEFF; é\r\n"😀"\r1\n';
    const utf16 = () => Buffer.from(marked, "utf16le");
    for (const content of [marked, utf16(), utf16().swap16()]) {
      expect(readSource(saved(content))).to.equal('; é\n"😀"\n1\n');
    }
  });

  it("refuses other encodings at the first bad place", () => {
    const refusal = (encoding) => failure(() => readSource(saved(Buffer.from('1\n"é"', encoding))));
    expect(refusal("latin1")).to.equal("2:2: this is not UTF-8 text: save the file as UTF-8");
    expect(refusal("utf16le")).to.equal("1:2: this is not UTF-8 text: save the file as UTF-8");
  });
});
