/* Adds to each frame of a trace its variables, and its code with a hole. */
import type { Layout } from "../../compiler/inspection.js";
import { savedBy } from "../../machine/compiled-frames.js";
import { Computation, resumeFlatMap, resumeMap, type Operand } from "../../machine/kernel/computation.js";
import { Controls } from "../../machine/kernel/handlers.js";
import { Frame as MachineFrame } from "../../machine/kernel/frames.js";
import { Namer } from "../../trace/namer.js";
import { show } from "../../trace/show.js";
import type { Context, Frame, Value } from "../messages.js";
import { callbacks } from "./hooks.js";
import { FILE } from "./marking.js";
import { Objects } from "./objects.js";
import type { Program } from "./program.js";
import { keyOf, type Part, type Template } from "./templates.js";

type Values = Map<string, unknown>;

export class Inspector extends Namer {
  readonly objects = new Objects((object) => this.text(object, 12));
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
    const named = [...values].filter(([, value]) => !(value instanceof Controls));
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
    const at = this.program.markedOffsetAt(saved.where);
    const variables = layout.variables.filter(({ from, to }) => from <= at && at < to);
    const values: Values = new Map();
    for (const { name, field, isBoxed } of variables) {
      try {
        values.set(name, isBoxed ? saved[field].value : saved[field]);
      } catch {
        // It has not been initialised yet.
      }
    }
    const { program } = this;
    const results = new Map(
      layout.results.map(({ from, to, field }) => [
        keyOf(program.toSource(from), program.toSource(to)),
        saved[field],
      ]),
    );
    return { ...site, values, results, canChange: variables.some(({ isBoxed }) => isBoxed) };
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

  private shown(value: unknown): Value {
    return isData(value) && this.nameOf(value) === undefined ? this.objects.see(value) : this.text(value, 8);
  }

  private contextOf({ before, after, kind, isOperand }: Template, name: string, found: Found): Context {
    const fill = (parts: readonly Part[]): string => this.fill(parts, found).replace(/\s+/g, " ");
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

function isMapping({ resume }: MachineFrame): boolean {
  return resume === resumeMap || resume === resumeFlatMap;
}

function isData(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Computation);
}
