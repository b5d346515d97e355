/** A comment, Astro's front matter, or a script element. A quoted attribute, such as `generic`, may hold a `>`. */
const PART =
  /<!--.*?-->|^\s*---(?<frontMatter>.*?\n)---|<script(?<attributes>(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?)(?<!\/)>(?<script>.*?)<\/script\s*>/dgis;
const HOLDS_DATA = /\stype\s*=\s*(?!["']?(module|\w+\/(java|type)script))/i;

/** The text of a component or a page, with all but its scripts turned into spaces, so that those keep their places. */
export function scriptsOf(text: string): string {
  const blank = (part: string): string => part.replace(/[^\r\n]/g, " ");
  let result = "";
  for (const { groups, indices } of text.matchAll(PART)) {
    const span = indices?.groups?.script ?? indices?.groups?.frontMatter;
    if (span === undefined || HOLDS_DATA.test(groups?.attributes ?? "")) continue;
    // A semicolon keeps one script from running on into the next.
    result += blank(text.slice(result.length, span[0])) + text.slice(...span) + ";";
  }
  return result + blank(text.slice(result.length));
}
