/* The menu of the course and of the user's own programs, and the text of the page that is picked. */
import { byId } from "./dom.js";
import { blankProgram, isChapters, ownPrograms, pageOf, programNamed, type Program } from "./programs.js";
import { load, save } from "./storage.js";

const menu = byId("programs", HTMLSelectElement);
const article = byId("lesson", HTMLElement);

/** No page or program has this name. */
const BLANK = "+";
const ownGroup = Object.assign(document.createElement("optgroup"), { label: "Your programs" });

export class Lesson {
  /** The name of the page on show. */
  page = "";
  /** The name of the user's own program, while the menu shows that in place of the page. */
  private own: string | undefined;

  /** `open` is called with a program that the user has asked for, and `onPick` when they use the menu or turn a page. */
  constructor(
    private readonly open: (program: Program) => void,
    private readonly onPick: () => void,
  ) {
    menu.append(...COURSE.map(({ name }) => new Option("", name)), ownGroup);
    menu.onchange = () => this.pick(menu.value);
    article.onclick = ({ target }) => {
      const { program, page } = (target instanceof Element && target.closest("button")?.dataset) || {};
      const asked = programNamed(program ?? null);
      if (asked) open(asked);
      if (page) this.pick(page);
    };
  }

  /** Gives whether there is such a page. */
  show(name: string | null): boolean {
    const page = COURSE.find((each) => each.name === name);
    if (page === undefined) return false;
    this.page = page.name;
    this.own = undefined;
    this.label();
    // The build has made this from docs/tutorial.md. Nothing of a user's is ever parsed as HTML.
    article.innerHTML = page.html;
    article.scrollTop = 0;
    return true;
  }

  /** Makes the menu name a program of the user's own, beside its chapter if it has one, or else the page again. */
  accompany(program: Program): void {
    const { name } = pageOf(program) ?? COURSE[0];
    if (name !== this.page && (program.isOwn || this.own !== undefined)) this.show(name);
    this.own = program.isOwn ? program.name : undefined;
    this.label();
  }

  markSolved(program: Program): void {
    const page = pageOf(program);
    if (page) save(`solved/${page.name}`, "true");
    this.label();
  }

  /** Brings the ticks and the list of the user's programs up to date. */
  label(): void {
    COURSE.forEach(
      ({ name, title }, index) => (menu.options[index].text = load(`solved/${name}`) ? `${title} ✓` : title),
    );
    const programs = ownPrograms();
    ownGroup.replaceChildren(
      ...programs.map(({ name, title }) => new Option(title, name)),
      new Option("New blank program", BLANK),
    );
    const isUnlisted = this.own !== undefined && !programs.some(({ name }) => name === this.own);
    menu.value = isUnlisted ? BLANK : (this.own ?? this.page);
  }

  private pick(name: string): void {
    if (this.show(name)) {
      save("page", name);
      const program =
        programNamed(load(`last/${name}`)) ??
        COURSE.find((page) => page.name === name)?.programs.find(isChapters);
      if (program) this.open(program);
    } else this.open(programNamed(name) ?? blankProgram());
    this.onPick();
  }
}
