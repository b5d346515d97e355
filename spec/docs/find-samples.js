const FENCED_BLOCK = /^( *)(`{3,})(.*)\n([^]*?)^ *\2 *$/gm;
const LANGUAGES = { js: "js", javascript: "js", mjs: "js", ts: "ts", typescript: "ts" };
/** The markers of blocks that are not run alone. spec/tutorial.spec.js runs a stub together with its checks. */
const NOT_SAMPLES = ["fragment", "stub", "checks"];

/** The runnable samples of a Markdown page, each with the output that the page shows for it. */
export function findSamples(page, source) {
  const markdown = source.replaceAll("\r\n", "\n");
  const blocks = [...markdown.matchAll(FENCED_BLOCK)].map((match) => ({
    start: match.index,
    end: match.index + match[0].length,
    words: match[3].trim().split(/\s+/),
    body: match[4].replace(new RegExp(`^${match[1]}`, "gm"), ""),
  }));
  return blocks.flatMap(({ start, end, words: [name, marker, ...flags], body }, index) => {
    const language = LANGUAGES[name];
    if (language === undefined || NOT_SAMPLES.includes(marker)) return [];
    const line = markdown.slice(0, start).split("\n").length;
    if (marker !== undefined && marker !== "node" && marker !== "eff-vm") {
      throw new Error(
        `${page}:${line}: unknown marker "${marker}". Use "fragment", "stub" or "checks", or "node" or "eff-vm" and its arguments.`,
      );
    }
    const next = blocks[index + 1];
    const showsOutput = next?.words[0] === "text" && markdown.slice(end, next.start).trim() === "";
    return [
      {
        page,
        line,
        language,
        runner: marker ?? "node",
        flags,
        code: body,
        output: showsOutput ? next.body : "",
      },
    ];
  });
}
