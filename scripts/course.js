/*
 * Reads docs/tutorial.md for the playground and the specs. Each `## ` heading starts a page, and a numbered one a chapter:
 *
 *   ## 4. Title
 *   The lesson. Its first js or ts block is the chapter's program.
 *   ### Exercise
 *   The task, and a block marked `stub` to start from.
 *   <details><summary>Hint</summary>      text
 *   <details><summary>Checks</summary>    a block marked `checks`, which is run after the student's program
 *   <details><summary>Solution</summary>  a whole program, and text
 */
import { readFileSync } from "node:fs";

const CODE = /^```[jt]s\b.*\n([^]*?)^```/m;
const FOLDED = /^<details>\s*<summary>(.*)<\/summary>\n([^]*?)^<\/details>/gm;

/** Gives `{ introduction, pages }`. All text in it is still Markdown. */
export function readCourse() {
  const markdown = readFileSync(new URL("../docs/tutorial.md", import.meta.url), "utf8");
  const [introduction, ...pages] = markdown.replaceAll("\r\n", "\n").split(/^## /m);
  return { introduction: introduction.replace(/^# .*/, ""), pages: pages.map(readPage) };
}

function readPage(text) {
  const [, title, body] = /^(.*)\n([^]*)/.exec(text);
  const [lesson, exercise] = body.split(/^### Exercise\n/m);
  return {
    title,
    lesson,
    source: /^\d/.test(title) ? codeIn(lesson, title) : undefined,
    exercise: exercise && readExercise(exercise, title),
  };
}

function readExercise(text, title) {
  const folded = Object.fromEntries([...text.matchAll(FOLDED)].map(([, summary, body]) => [summary, body]));
  const task = text.replace(FOLDED, "");
  return {
    task: task.replace(CODE, ""),
    stub: codeIn(task, `The exercise of ${title}`),
    isTyped: /^```ts stub/m.test(task),
    hint: folded.Hint,
    checks: codeIn(folded.Checks, `The checks of ${title}`),
    explanation: folded.Solution,
    solution: codeIn(folded.Solution, `The solution of ${title}`),
  };
}

function codeIn(markdown = "", what) {
  const code = CODE.exec(markdown)?.[1];
  if (code === undefined) throw new Error(`docs/tutorial.md: ${what} has no js or ts block.`);
  return code;
}
