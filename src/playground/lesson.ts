/* The menu of the course, and the text of the page that is picked. */
import { byId } from "./dom.js";
import { load, save } from "./storage.js";

const menu = byId("programs", HTMLSelectElement);
const article = byId("lesson", HTMLElement);

export const LINKED = "link";
const fromLink = Object.assign(new Option("From a link", LINKED), { hidden: true });

/** A chapter's own program, which opens with it. */
export function isChapters({ name }: CourseProgram): boolean {
  return name.endsWith("/program");
}

export class Lesson {
  /** `open` is called with the name of a program that the user has asked for, and `onPick` when they turn to a page. */
  constructor(
    private readonly open: (program: string) => void,
    private readonly onPick: () => void,
  ) {
    menu.append(...COURSE.map(({ name }) => new Option("", name)), fromLink);
    this.label();
    menu.onchange = () => this.pick(menu.value);
    article.onclick = ({ target }) => {
      const { program, page } = (target instanceof Element && target.closest("button")?.dataset) || {};
      if (program) open(program);
      if (page) this.pick(page);
    };
  }

  get page(): string {
    return menu.value;
  }

  /** Gives whether there is such a page. */
  show(name: string | null): boolean {
    const page = COURSE.find((each) => each.name === name);
    if (page === undefined && name !== LINKED) return false;
    menu.value = page?.name ?? LINKED;
    fromLink.hidden &&= page !== undefined;
    // The build has made this from docs/tutorial.md. Nothing of a user's is ever parsed as HTML.
    article.innerHTML = (page ?? COURSE[0]).html;
    article.scrollTop = 0;
    return true;
  }

  markSolved(program: string): void {
    const page = COURSE.find(({ programs }) => programs.some(({ name }) => name === program));
    if (page) save(`solved/${page.name}`, "true");
    this.label();
  }

  private pick(name: string): void {
    this.show(name);
    save("page", name);
    const own =
      name === LINKED ? name : COURSE.find((page) => page.name === name)?.programs.find(isChapters)?.name;
    if (own) this.open(own);
    this.onPick();
  }

  private label(): void {
    COURSE.forEach(
      ({ name, title }, index) => (menu.options[index].text = load(`solved/${name}`) ? `${title} ✓` : title),
    );
  }
}
