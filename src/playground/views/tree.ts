/* Draws the trees of resumptions as far as the present step knows them. */
import { byId, element, reveal } from "../dom.js";
import type { DeadEnd } from "../timeline/dead-ends.js";
import type { Forest, Node } from "../timeline/forest.js";

const panel = byId("tree", HTMLElement);
const foldDeadEnds = byId("fold-failed", HTMLInputElement);

/** A run with more branches than this opens only the way to the present one. */
const ALL_OPEN = 120;
const [MAX_RUNS, MAX_DEPTH, MAX_SIBLINGS] = [12, 40, 40];

export class TreeView {
  /** What the user has opened or closed. */
  private readonly toggled = new WeakMap<Node, boolean>();
  private readonly sizes = new WeakMap<Node, number>();
  private redraw = (): void => {};
  private index = 0;
  private path = new Set<Node>();

  /** `lastVariablesOf` gives the text of the variables with which a branch ended. */
  constructor(
    private readonly goTo: (index: number) => void,
    private readonly lastVariablesOf: (node: Node) => string,
  ) {
    foldDeadEnds.onchange = () => this.redraw();
  }

  draw(forest: Forest, index: number, follows = true): void {
    this.redraw = () => this.draw(forest, index, false);
    this.index = index;
    const path: Node[] = [];
    for (let node = forest.nodeAt(index) ?? null; node !== null; node = node.parent) path.push(node);
    this.path = new Set(path);
    const started = forest.roots.filter(({ start }) => start <= index);
    const roots = started.filter((root, at) => this.path.has(root) || at >= started.length - MAX_RUNS);
    const trees = roots.map((root) => {
      const top = this.path.has(root) ? (path[MAX_DEPTH] ?? root) : root;
      const name = forest.roots.length > 1 ? `run ${forest.roots.indexOf(root) + 1}` : "run";
      return element(
        "ul",
        "run",
        this.subtree(
          top,
          top === root ? name : `… ${top.branch.label}`,
          this.sizeOf(root) <= ALL_OPEN ? MAX_DEPTH : 0,
        ),
      );
    });
    panel.replaceChildren(...trees);
    const current = panel.querySelector<HTMLElement>("[aria-current]");
    if (current && follows) reveal(current, panel);
  }

  /** `openLevels` says how far down it is open if the user has not said. */
  private subtree(node: Node, label: string, openLevels: number): HTMLElement {
    const item = element("li", "", this.button(node, label));
    const known = node.children.filter(({ start }) => start <= this.index);
    if (known.length === 0) return item;
    const isOpen = this.path.has(node) || (this.toggled.get(node) ?? openLevels > 0);
    if (!this.path.has(node) && (openLevels <= 0 || !isOpen || this.toggled.has(node)))
      item.append(this.toggle(node, isOpen));
    if (!isOpen) return item;
    const isFolded = (child: Node): boolean =>
      foldDeadEnds.checked && this.deadEndOf(child) !== undefined && !this.path.has(child);
    const [folded, kept] = [known.filter(isFolded), known.filter((child) => !isFolded(child))];
    const near = kept.filter((child, at) => this.path.has(child) || at >= kept.length - MAX_SIBLINGS);
    const note = (count: number, what: string): HTMLElement[] =>
      count > 0 ? [element("li", "", element("span", "left-out", `${count} ${what}`))] : [];
    item.append(
      element(
        "ul",
        "",
        ...note(folded.filter(({ deadEnd }) => deadEnd === "failed").length, "failed"),
        ...note(folded.filter(({ deadEnd }) => deadEnd === "empty").length, "gave nothing"),
        ...note(kept.length - near.length, "earlier"),
        ...near.map((child) => this.subtree(child, child.branch.label, openLevels - 1)),
      ),
    );
    return item;
  }

  private button(node: Node, label: string): HTMLElement {
    const {
      gave,
      branch: { outcome },
      end,
      parent,
    } = node;
    const given = gave && gave.index <= this.index ? gave.value : undefined;
    const ending = end <= this.index ? outcome : undefined;
    const result = parent === null ? ending : given;
    const button = element("button", `node ${this.deadEndOf(node) ?? ""}`.trim(), element("span", "", label));
    if (result !== undefined)
      button.append(
        element(
          "span",
          parent === null && result.startsWith("throw ") ? "gave threw" : "gave",
          ` → ${result}`,
        ),
      );
    if (ending !== undefined && !result?.includes(ending) && ending !== `abort ${result}`)
      button.append(
        element(
          "small",
          "",
          node.isLibrarys && ending.startsWith("abort ")
            ? " abort"
            : /^(abort|throw) /.test(ending)
              ? ` ${ending}`
              : ` returned ${ending}`,
        ),
      );
    if (node === this.path.values().next().value) button.setAttribute("aria-current", "step");
    if (end <= this.index && node.children.length === 0) button.title = this.lastVariablesOf(node);
    button.onclick = () => this.goTo(node.start);
    return button;
  }

  private toggle(node: Node, isOpen: boolean): HTMLElement {
    const button = element("button", "toggle", isOpen ? "−" : "+");
    button.setAttribute("aria-expanded", `${isOpen}`);
    button.setAttribute("aria-label", `The branches of ${node.branch.label}`);
    button.onclick = () => {
      this.toggled.set(node, !isOpen);
      this.redraw();
    };
    return button;
  }

  private deadEndOf({ deadEnd, end }: Node): DeadEnd | undefined {
    return end < this.index ? deadEnd : undefined;
  }

  private sizeOf(root: Node): number {
    if (!this.sizes.has(root)) {
      const nodes = [root];
      for (const { children } of nodes) for (const child of children) nodes.push(child);
      this.sizes.set(root, nodes.length);
    }
    return this.sizes.get(root) ?? 0;
  }
}
