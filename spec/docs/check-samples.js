import { spawnSync } from "node:child_process";
import {
  closeSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const RUNNER = fileURLToPath(new URL("run-samples.js", import.meta.url));
const TIMEOUT_MS = 30_000;

/** Compiles and runs the samples in a project that depends on this package. Gives `{ problems, output }` for each. */
export function checkSamples(samples) {
  const project = mkdtempSync(join(tmpdir(), "eff-vm-samples-"));
  try {
    mkdirSync(join(project, "node_modules"));
    symlinkSync(ROOT, join(project, "node_modules", "eff-vm"), "junction");
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    const jobs = samples.map((sample, index) => {
      const stem = join(project, `sample-${index}`);
      const source = `${stem}.${sample.language}`;
      writeFileSync(source, sample.code);
      return { ...sample, source, script: `${stem}.js`, problems: [], output: "" };
    });
    compile(jobs.filter(({ language }) => language === "ts"));
    const underNode = jobs.filter(({ runner }) => runner === "node");
    const flagsOf = ({ flags }) => flags.join(" ");
    for (const flags of new Set(underNode.map(flagsOf))) {
      runTogether(
        project,
        underNode.filter((job) => flagsOf(job) === flags),
      );
    }
    for (const job of jobs) if (job.runner === "eff-vm") runCommand(project, job);
    return jobs.map(({ problems, output }) => ({ problems, output }));
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}

function compile(jobs) {
  if (jobs.length === 0) return;
  const program = ts.createProgram(
    jobs.map(({ source }) => source),
    { strict: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext, types: [] },
  );
  for (const job of jobs) {
    const file = program.getSourceFile(job.source);
    const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    for (const { start, messageText } of diagnostics) {
      const line = job.line + 1 + file.getLineAndCharacterOfPosition(start).line;
      job.problems.push(`${job.page}:${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
    }
    program.emit(file);
  }
}

function runCommand(project, job) {
  const [file, log] = [`main.${job.language}`, join(project, "output")];
  writeFileSync(join(project, file), job.code);
  const output = openSync(log, "w");
  const { error } = spawnSync(process.execPath, [join(ROOT, "dist", "cli.js"), ...job.flags, file], {
    cwd: project,
    stdio: ["ignore", output, output],
    env: { ...process.env, FORCE_COLOR: "0" },
    timeout: TIMEOUT_MS,
  });
  closeSync(output);
  if (error) job.problems.push(error.message);
  job.output = readFileSync(log, "utf8").replaceAll(pathToFileURL(realpathSync(project)).href, "file:///app");
}

/** One process runs all the jobs, which have the same flags. If a job kills it, another takes the rest. */
function runTogether(project, jobs) {
  const waiting = [...jobs];
  while (waiting.length > 0) {
    const { output, stderr, status, error } = spawnSync(
      process.execPath,
      [...waiting[0].flags, RUNNER, ...waiting.map(({ script }) => script)],
      {
        cwd: project,
        encoding: "utf8",
        stdio: ["ignore", "pipe", "pipe", "pipe"],
        env: { ...process.env, FORCE_COLOR: "0" },
        timeout: TIMEOUT_MS,
      },
    );
    for (const report of output[3].split("\n").filter(Boolean)) waiting.shift().output = JSON.parse(report);
    waiting.shift()?.problems.push(`${error?.message ?? `It ended with status ${status}.`}\n${stderr}`);
  }
}
