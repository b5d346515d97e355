// The course as the playground shows it: see CoursePage in src/playground/build-time.d.ts.
import MarkdownIt from "markdown-it";
import { readCourse } from "./course.js";

const markdown = new MarkdownIt({ html: true });
const { escapeHtml } = markdown.utils;

const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
const nameOf = (title) => anchorOf(title).replace(/^\d+-/, "");
const button = (data, name, label, className = "") =>
  `<button class="${className}" data-${data}="${name}">${label}</button>`;

/** Outputs and traces are folded, so that a class can predict them. The chapter's own program is in the editor. */
markdown.renderer.rules.fence = (tokens, index, _, { page, source }) => {
  const { info, content } = tokens[index];
  const block = `<pre><code>${escapeHtml(content)}</code></pre>`;
  const [language, marker] = info.split(" ");
  const isOutput = language === "text" && (marker === "trace" || tokens[index - 1]?.type === "fence");
  if (isOutput)
    return `<details><summary>${marker === "trace" ? "The trace" : "What it prints"}</summary>${block}</details>`;
  if (!/^[jt]s$/.test(language) || marker === "fragment") return block;
  if (content === source)
    return `<p>${button("program", page.programs[0].name, "The chapter's program")}</p>`;
  const name = `${page.name}/${page.programs.length}`;
  page.programs.push({ name, title: "Sample", source: content });
  return `${block}<p>${button("program", name, "Open in the editor")}</p>`;
};

/** The site has no other page of the manual, so a link to one becomes its name in the package. */
markdown.core.ruler.push("links", ({ tokens, env: { titles } }) => {
  for (const inline of tokens.flatMap(({ children }) => [children ?? []])) {
    inline.forEach((token, index) => {
      const target = token.type === "link_open" ? token.attrGet("href") : "http:";
      if (/^https?:/.test(target)) return;
      const title = titles.find((each) => `#${anchorOf(each)}` === target);
      const file = target.startsWith("../") ? target.slice(3) : `docs/${target}`;
      const closing = inline.slice(index).find(({ type }) => type === "link_close");
      const [before, after] = title
        ? button("page", nameOf(title), "\n", "link").split("\n")
        : ["", target.startsWith("#") ? "" : ` (<code>${escapeHtml(file.replace(/#.*/, ""))}</code>)`];
      Object.assign(token, { type: "html_inline", content: before });
      Object.assign(closing, { type: "html_inline", content: after });
    });
  }
});

export function coursePages() {
  const { introduction, pages } = readCourse();
  const all = [{ title: "Introduction", lesson: introduction }, ...pages];
  const titles = all.map(({ title }) => title);
  return all.map(({ title, lesson, source, exercise }, index) => {
    const name = nameOf(title);
    const page = { name, title: title.replaceAll("`", ""), programs: [] };
    if (source) page.programs.push({ name: `${name}/program`, title: "Program", source });
    const render = (text) => markdown.render(text, { page, source, titles });
    let html = render(`## ${title}\n${lesson}`);
    if (exercise) {
      const { task, stub, checks, hint, explanation, isTyped } = exercise;
      const folded = (summary, text) => `<details><summary>${summary}</summary>${render(text)}</details>`;
      page.programs.push({ name: `${name}/exercise`, title: "Exercise", source: stub, checks, isTyped });
      html += `${render(`### Exercise\n${task}`)}<p>${button("program", `${name}/exercise`, "Open the exercise", "primary")}</p>`;
      html += folded("Hint", hint) + folded("Solution", explanation);
    }
    const next = titles[index + 1];
    if (next)
      html += `<p>${button("page", nameOf(next), `Next: ${markdown.renderInline(next, { titles })}`)}</p>`;
    return { ...page, html };
  });
}
