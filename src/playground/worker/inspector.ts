/* Adds to each frame of a trace its variables, and its code with a hole. */
import type { Layout } from "../../compiler/inspection.js";
import { keeperOf } from "../../core/keeping.js";
import { Owner } from "../../effects/support/owner.js";
import { savedBy } from "../../machine/compiled-frames.js";
import { Computation, resumeFlatMap, resumeMap, type Operand } from "../../machine/kernel/computation.js";
import { Controls } from "../../machine/kernel/handlers.js";
import { Frame as MachineFrame } from "../../machine/kernel/frames.js";
import { PROMPT, type Segment as MachineSegment } from "../../machine/kernel/segments.js";
import { meantToBeShared, natureOf } from "../../support/object-kinds.js";
import { claims } from "../../support/owned-objects.js";
import { Cell, Version } from "../../support/versions.js";
import { Namer, numberer } from "../../trace/namer.js";
import { show } from "../../trace/show.js";
import { variablesOf } from "../../trace/variables.js";
import type { Context, Frame, Segment, Value } from "../messages.js";
import { callbacks } from "./hooks.js";
import { FILE, type Site } from "./marking.js";
import { Objects } from "./objects.js";
import type { Program } from "./program.js";
import { keyOf, type Part, type Template } from "./templates.js";

type Values = Map<string, unknown>;

export class Inspector extends Namer {
  readonly objects = new Objects({
    textOf: (object) => this.text(object, 12),
    isPlain: (value) => this.isPlain(value),
    storeOf: (object) => this.storesByIdentity.get(claims.get(object)?.owner),
  });
  private readonly storeNumber = numberer(new WeakMap<Owner, number>());
  private readonly storesByIdentity = new Map<symbol | undefined, number>();
  private readonly plain = new WeakMap<object, boolean>();
  private readonly layouts = new Map<string, Layout>();
  /** One description of a frame serves all its steps, unless it has a variable that can change under it. */
  private readonly described = new WeakMap<MachineFrame, { frame: Frame; values: unknown[] }>();

  constructor(private readonly program: Program) {
    super(true);
  }

  text(value: unknown, maxItems: number): string {
    return show(value, (object) => this.nameOf(object), { maxItems, opensAll: true });
  }

  override siteOf(frame: unknown): string | undefined {
    const callback = frame instanceof MachineFrame && isMapping(frame) ? callbacks.get(frame.a) : undefined;
    return callback ? this.program.whereOf(callback.site) : super.siteOf(frame);
  }

  override detailsOf(mark: MachineSegment): Partial<Segment> {
    // Its claims are to be known by the time that this step's objects are looked at.
    this.storeAt(mark);
    if (mark.kind === PROMPT) return this.isPlain(mark.kept) ? { object: this.objects.see(mark.kept) } : {};
    return mark.depth === 0 ? { isRoot: true } : {};
  }

  /** The number of the `runStore` that has made `mark`, if one has. */
  storeAt(mark: MachineSegment): number | undefined {
    const owner = keeperOf(mark);
    if (!(owner instanceof Owner)) return undefined;
    if (owner.identity) this.storesByIdentity.set(owner.identity, this.storeNumber(owner));
    return this.storeNumber(owner);
  }

  /** The frame of a body that has ended at `site`. */
  endedFrame({ line, ending }: Site, variables: object): Frame {
    return {
      name: "",
      ...ending,
      position: { file: FILE, line, column: 1 },
      variables: withoutControls(Object.entries(variables)).map(([name, value]) => [name, this.shown(value)]),
    };
  }

  override frame(frame: MachineFrame): Frame | null {
    const known = this.described.get(frame);
    if (known !== undefined) {
      for (const value of known.values) this.shown(value);
      return known.frame;
    }
    const plain = super.frame(frame);
    if (plain === null) return null;
    const found = isMapping(frame) ? this.ofCallback(frame.a) : this.ofCompiled(savedBy(frame));
    if (found === undefined) return isMapping(frame) ? { ...plain, isFolded: true } : plain;
    const { values, template, line, canChange } = found;
    const named = withoutControls([...values]);
    const described: Frame = {
      name: plain.name,
      position: { file: FILE, line, column: 1 },
      variables: named.map(([name, value]) => [name, this.shown(value)]),
      context: template && this.contextOf(template, isMapping(frame) ? "" : plain.name, found),
    };
    if (!canChange)
      this.described.set(frame, { frame: described, values: named.map(([, value]) => value).filter(isData) });
    return described;
  }

  private ofCompiled(saved: Operand): Found | undefined {
    const site = this.program.siteAt(saved?.where);
    if (site === undefined || saved.layout === undefined) return undefined;
    const layout: Layout = this.layouts.get(saved.layout) ?? JSON.parse(saved.layout);
    this.layouts.set(saved.layout, layout);
    const { values, canChange } = variablesOf(saved);
    values.delete("this");
    const { program } = this;
    const results = new Map(
      layout.results.map(({ from, to, field }) => [
        keyOf(program.toSource(from), program.toSource(to)),
        saved[field],
      ]),
    );
    return { ...site, values, results, canChange };
  }

  private ofCallback(f: object): Found | undefined {
    const callback = callbacks.get(f);
    if (callback === undefined) return undefined;
    let values: Values = new Map();
    try {
      values = new Map(Object.entries(callback.closedOver()));
    } catch {
      // One of them has not been initialised yet.
    }
    return { ...this.program.sites[callback.site], values, canChange: true };
  }

  private isPlain(value: unknown): value is object {
    if (!isData(value) || value instanceof Version || this.nameOf(value) !== undefined) return false;
    if (!this.plain.has(value))
      this.plain.set(value, natureOf(value).kind !== null || meantToBeShared.has(value));
    return this.plain.get(value) === true;
  }

  shown(value: unknown): Value {
    // What is in it depends on the branch that asks.
    if (value instanceof Cell) return "<reference>";
    return isData(value) && this.nameOf(value) === undefined ? this.objects.see(value) : this.text(value, 8);
  }

  private contextOf({ before, after, kind, isOperand }: Template, name: string, found: Found): Context {
    const fill = (parts: readonly Part[]): string => this.fill(parts, found);
    const label = name === "gen" || name === "fn" ? "" : name;
    if (kind === "statements")
      return { before: `${label}{ ${fill(before)}`, after: `${fill(after)} }`, isOperand, isClosed: true };
    return { before: fill(before), after: fill(after), isOperand, isClosed: kind === "closed" };
  }

  private fill(parts: readonly Part[], found: Found): string {
    const texts = parts.map((part) => {
      if (typeof part === "string") return part;
      const { name = "", key = "", otherwise } = part;
      const [known, at] = found.results?.has(key) ? [found.results, key] : [found.values, name];
      const [value, written] = [known.get(at), this.fill(otherwise, found)];
      // A name for an object stays, since the object may change.
      if (!known.has(at) || (Object(value) === value && (at === name || /^[\w$]+$/.test(written))))
        return written;
      return typeof value === "number" && value < 0 ? `(${value})` : this.text(value, 4);
    });
    return texts.join("");
  }
}

interface Found {
  readonly values: Values;
  readonly results?: Values;
  readonly template?: Template;
  readonly line: number;
  readonly canChange: boolean;
}

function withoutControls(variables: [string, unknown][]): [string, unknown][] {
  return variables.filter(([, value]) => !(value instanceof Controls));
}

function isMapping({ resume }: MachineFrame): boolean {
  return resume === resumeMap || resume === resumeFlatMap;
}

function isData(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Computation);
}
