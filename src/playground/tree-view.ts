import { resumptionTree, type Branch, type TraceEvent } from "../trace/index.js";
import { byId, element, reveal } from "./dom.js";

const tree = byId("tree", HTMLElement);
const buttons = new Map<number, HTMLElement>();

/** Past this depth, branches are drawn no further to the right. */
const MAX_INDENT = 16;

export function drawTree(events: readonly TraceEvent[], goTo: (step: number) => void): void {
  const branches = events.length > 0 ? resumptionTree(events) : [];
  const children = new Map<number | null, Branch[]>(branches.map(({ id }) => [id, []]));
  for (const branch of branches) children.get(branch.parent)?.push(branch);
  buttons.clear();
  tree.replaceChildren();
  const pending = branches.slice(0, 1).map((branch) => ({ branch, joint: "", rails: "" }));
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { branch, joint, rails } = next;
    const button = element(
      "button",
      "",
      branch.outcome === undefined ? branch.label : `${branch.label} → ${branch.outcome}`,
    );
    button.onclick = () => goTo(branch.step);
    buttons.set(branch.id, button);
    tree.append(element("div", "", joint, button));
    const below = (children.get(branch.id) ?? []).map((child, index, all) => {
      const isLast = index === all.length - 1;
      return {
        branch: child,
        joint: `${rails} ${isLast ? "└" : "├"}`,
        rails: `${rails} ${isLast ? " " : "│"}`.slice(0, 2 * MAX_INDENT),
      };
    });
    pending.push(...below.reverse());
  }
}

export function markBranch(id: number | undefined): void {
  tree.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const button = buttons.get(id ?? -1);
  button?.setAttribute("aria-current", "step");
  if (button) reveal(button, tree);
}
