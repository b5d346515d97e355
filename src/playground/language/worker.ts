/* Answers the page's questions about types. An exception reaches the page as the worker's error event. */
import type { Answer, Question } from "./messages.js";
import { describe, findProblems } from "./service.js";

function answer(question: Question): Answer {
  return question.is === "description"
    ? { is: "description", description: describe(question.program, question.at) }
    : { is: "problems", problems: findProblems(question.program) };
}

addEventListener("message", ({ data }: MessageEvent<Question>) => postMessage(answer(data)));
