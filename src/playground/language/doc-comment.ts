/* Lays out a doc comment as paragraphs and code. All of it stays text. */
import { element } from "../dom.js";

/** Splitting at a pattern with one group leaves what it matched at the odd places. */
const isMatch = (index: number): boolean => index % 2 === 1;

function paragraph(text: string): HTMLElement {
  const parts = text.split(/`([^`]+)`/);
  return element("p", "", ...parts.map((part, index) => (isMatch(index) ? element("code", "", part) : part)));
}

function paragraphs(text: string): HTMLElement[] {
  return text
    .split(/\n\s*\n|\n(?=\s*- )/)
    .filter((each) => each.trim() !== "")
    .map(paragraph);
}

export function docComment(markdown: string): HTMLElement[] {
  return markdown
    .split(/^```.*\n([^]*?)\n```$/m)
    .flatMap((part, index) => (isMatch(index) ? element("pre", "", part) : paragraphs(part)));
}
