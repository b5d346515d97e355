/* The tree of resumptions of each run, with the step at which each part of it becomes known. */
import { resumptionTree, type Branch, type TraceEvent } from "../../trace/index.js";
import { deadEndOf, saysFailure, type DeadEnd } from "./dead-ends.js";

export interface Node {
  readonly branch: Branch;
  readonly run: number;
  readonly parent: Node | null;
  readonly children: Node[];
  /** The indexes of its first step, and of the last in it or under it. */
  start: number;
  end: number;
  gave?: { readonly value: string; readonly index: number };
  /** Where it returned to the prompt that had captured it. */
  returnedAt?: number;
  /** A handler of the library's has resumed it, and what that gets from `k` is its own affair. */
  isLibrarys?: boolean;
  /** The depth at which it has said that it fails, unless it has gone on since. */
  failureDepth?: number;
  /** Neither it nor any branch under it came to a result. */
  deadEnd?: DeadEnd;
}

export class Forest {
  readonly roots: Node[] = [];
  private readonly byIndex: Node[] = [];
  private readonly rootsByRun = new Map<number, Node>();
  private readonly byBranch = new Map<number, Node>();

  constructor(events: readonly TraceEvent[]) {
    const runs = new Map<number, TraceEvent[]>();
    for (const event of events) {
      if (!runs.has(event.run)) runs.set(event.run, []);
      runs.get(event.run)?.push(event);
    }
    const nodes = [...runs].flatMap(([run, own]) =>
      resumptionTree(own).map((branch) => this.add(run, branch)),
    );
    this.follow(events);
    // Children come after their parents.
    for (const node of nodes.reverse()) {
      const { parent } = node;
      node.deadEnd = deadEndOf(node);
      if (parent) parent.end = Math.max(parent.end, node.end);
    }
    this.roots = [...this.rootsByRun.values()].filter(({ start }) => start < Infinity);
  }

  nodeAt(index: number): Node | undefined {
    return this.byIndex[index];
  }

  rootAt(index: number): Node | undefined {
    return this.rootsByRun.get(this.nodeAt(index)?.run ?? 0);
  }

  private add(run: number, branch: Branch): Node {
    const parent = branch.parent === null ? null : (this.nodeOf(run, branch.parent) ?? null);
    const node = {
      branch,
      run,
      parent,
      children: [],
      start: Infinity,
      end: -1,
    };
    parent?.children.push(node);
    if (parent === null) this.rootsByRun.set(run, node);
    else this.byBranch.set(branch.id, node);
    return node;
  }

  private nodeOf(run: number, branch: number): Node | undefined {
    const node = this.byBranch.get(branch);
    return node?.run === run ? node : this.rootsByRun.get(run);
  }

  private follow(events: readonly TraceEvent[]): void {
    const captures = new Map<number, { node: Node; prompt: number }>();
    const promptOf = new Map<Node, number | undefined>();
    let prompt = 0;
    for (const event of events) {
      const index = this.byIndex.length;
      const capture =
        event.kind === "resume" || event.kind === "discard" ? captures.get(event.continuation) : undefined;
      // A resumption of the library's own goes on with the branch that it was captured in.
      if (capture && event.isFolded) this.byBranch.set(event.branch, capture.node);
      const node = this.nodeOf(event.run, event.branch);
      if (node === undefined) continue;
      for (const { branch, value } of event.gave ?? []) {
        const giver = this.byBranch.get(branch);
        if (giver?.branch.id === branch && !giver.isLibrarys) giver.gave = { value, index };
      }
      if (event.kind === "control" || event.kind === "control0") prompt = event.prompt;
      if (event.kind === "capture") captures.set(event.continuation, { node, prompt });
      const { kind, depth = 0 } = event;
      if ((kind === "send" || kind === "return") && depth <= (node.failureDepth ?? -1))
        node.failureDepth = undefined;
      if (saysFailure(event)) node.failureDepth ??= depth;
      if (event.isFolded) continue;
      if (capture) {
        promptOf.set(node, capture.prompt);
        const { segments } = event.stack;
        const own = segments.findIndex(({ prompt }) => prompt === capture.prompt);
        node.isLibrarys = own >= 0 && segments[own + 1]?.frames[0]?.isFolded;
      }
      if (event.kind === "return" && event.from === "body" && event.prompt === promptOf.get(node))
        node.returnedAt ??= index;
      node.start = Math.min(node.start, index);
      node.end = index;
      const root = this.rootsByRun.get(event.run) ?? node;
      root.start = Math.min(root.start, index);
      this.byIndex.push(node);
    }
  }
}
