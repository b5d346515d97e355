/*
 * Note [Seeking]
 *
 * The compiled function keeps the body's own loops, branches and `try` blocks. Each site that is not a tail call gets a
 * numbered resume point. In normal running the variable `at` is 0. A resumption enters the function with `at` set to a
 * point, and guards on `at` steer it there, past everything else; the point then sets `at` to 0 again.
 *
 * Points are numbered in order, so one comparison tells whether a statement holds the point that is sought. An odd
 * number means that the point is inside a `try` and its frame has to be a guard.
 */
import * as t from "@babel/types";
import type { ConstantCopies } from "./constant-copies.js";
import type { Coverage } from "./coverage.js";
import { isHidden, mirrorUpdate, refreshing, type ViewScope } from "./debugging.js";
import type { Exit } from "./jumps.js";
import type { Operand } from "./operands.js";
import type { KeptPoint } from "./tight-loops.js";
import { baseOf, type Names } from "../names.js";
import { placeIn } from "../places.js";
import type { Plan } from "../analysis/plans.js";
import {
  assignment,
  compare,
  detached,
  dot,
  isConstant,
  isSymbol,
  placed,
  startOf,
  unnamed,
} from "../syntax.js";
import type { Variable, Variables } from "../analysis/variables.js";

export interface Block {
  readonly node: t.BlockStatement;
  /** The number of its last resume point, or 0 if it has none. */
  readonly lastPoint: number;
  /** For Note [Tight loops]: the points directly in it whose sites keep their routes, and the statements after the last point. */
  readonly keptPoints: readonly KeptPoint[];
  readonly rest: readonly t.Statement[];
}

export interface Settings {
  readonly coverage: Coverage | null;
  /** What positions call the file. `null` leaves them out. */
  readonly label: string | null;
  readonly hasWarnings: boolean;
  /** See inspection.ts. */
  readonly isInspected: boolean;
  /** See Note [Code for a debugger] in debugging.ts. */
  readonly isDebug: boolean;
  /** Whether the code is for the run time v2, which has direct calls. */
  readonly isDirect: boolean;
  readonly constantCopies: ConstantCopies;
}

/** Collects the statements of one compiled function. */
export class Emitter {
  /** What a jump from the current place has to pass, innermost last. */
  readonly exits: Exit[] = [];
  /** How many resume points there are so far. */
  resumePoints = 0;
  /** The number of each, and where its site starts in the source. */
  readonly points: { readonly number: number; readonly offset: number }[] = [];
  /** Under inspection, the variables that keep what each site has given, and each operand that is held. */
  readonly results: [name: string, node: t.Node][] = [];
  /** How many temporaries there are, and how many of them are in use at some resume point. */
  temporaries = 0;
  savedTemporaries = 0;
  /** The variables that are never saved, because no resumption needs them, with their first values. */
  readonly scratch = new Map<string, t.Expression | null>();
  /** How many jumps have been given a code, to be taken up again after a `finally`. */
  jumpCodes = 0;
  /** The label by which an exception leaves the function, if one does: see Note [Exceptions as jumps]. */
  lastHandler: t.Identifier | null = null;
  /** Under `debug`, the variables that can be named at the current place, and the blocks that have views. */
  visible: readonly Variable[] = [];
  readonly viewScopes: ViewScope[] = [];

  private breakpoint: t.Node["loc"] = null;
  private lastPoint = 0;
  private temporariesInUse = 0;
  private readonly temporaryNodes = new Set<t.Node>();
  private guarded: t.Statement[] = [];
  private unguarded: t.Statement[] = [];
  private keptPoints: KeptPoint[] = [];

  constructor(
    readonly names: Names,
    /** The name by which the compiled function refers to itself. */
    readonly self: string,
    readonly plan: Plan,
    readonly settings: Settings,
  ) {}

  get variables(): Variables {
    return this.plan.variables;
  }

  get coverage(): Coverage | null {
    return this.settings.coverage;
  }

  /** Whether the code says where it was when an error came through: see Note [The trail of an error]. */
  get leavesTrail(): boolean {
    return this.settings.isDirect && this.settings.label !== null;
  }

  /** The place of the site that is running, or 0 between sites. */
  get where(): t.Identifier {
    return this.scratchVariable("w");
  }

  isLowered(node: t.Node | null | undefined): boolean {
    return !!node && this.plan.survey.lowered.has(node);
  }

  /** Adds a statement that holds no resume point. */
  plain(statement: t.Statement): void {
    // A block has no place at which an engine stops.
    if (this.breakpoint && !t.isBlockStatement(statement)) statement.loc ??= this.breakpoint;
    this.breakpoint = null;
    this.aside(statement);
  }

  /** Adds a statement at which a debugger need not stop. */
  aside(statement: t.Statement): void {
    this.unguarded.push(statement);
  }

  /** Under `debug`, the next statement is where a breakpoint on `node` stops. */
  breakAt(node: Pick<t.Node, "loc">): void {
    if (this.settings.isDebug) this.breakpoint = node.loc;
  }

  /** `emit` is in the scope of `variables`. */
  seeing(variables: readonly Variable[], emit: () => void): void {
    const { visible } = this;
    const others = visible.filter((outer) => !isHidden(outer, variables));
    this.visible = [...others, ...variables];
    emit();
    this.visible = visible;
  }

  /** Control may or may not get to the user's code `node`: see Note [Coverage]. */
  reach(node: t.Node): void {
    if (this.coverage) this.evaluate(this.coverage.reach(node));
  }

  evaluate(expression: t.Expression): void {
    if (!t.isIdentifier(expression, { name: this.names.local("value").name }))
      this.plain(t.expressionStatement(expression));
  }

  temporary(): t.Identifier {
    const temporary = this.names.local(`t${this.temporariesInUse++}`);
    this.temporaries = Math.max(this.temporaries, this.temporariesInUse);
    this.temporaryNodes.add(temporary);
    return temporary;
  }

  scratchVariable(name: string, initial: t.Expression | null = null): t.Identifier {
    const variable = this.names.local(name);
    this.scratch.set(variable.name, initial);
    return variable;
  }

  /** Whether `value` is the same whenever it is read. */
  isSettled(value: t.Expression): boolean {
    return isConstant(value) || this.temporaryNodes.has(value) || this.variables.constantReads.has(value);
  }

  store(temporary: t.Identifier, value: t.Expression): void {
    this.evaluate(assignment(temporary, unnamed(value)));
  }

  /** Evaluates `value` now, and gives an expression that can be read any number of times, later. */
  hold(value: t.Expression): t.Expression {
    if (this.isSettled(value)) return value;
    const temporary = this.temporary();
    if (this.settings.isInspected && value.end) this.results.push([temporary.name, value]);
    this.store(temporary, value);
    return temporary;
  }

  /** The temporaries that `emit` takes are free again afterwards. */
  withTemporaries(emit: () => void): void {
    const inUse = this.temporariesInUse;
    emit();
    this.temporariesInUse = inUse;
  }

  within<A>(exit: Exit, emit: () => A): A {
    this.exits.push(exit);
    const result = emit();
    this.exits.pop();
    return result;
  }

  /** The block may be entered only in normal running, or to seek one of its own resume points. */
  block(emit: () => void): Block {
    const { guarded, unguarded, keptPoints, lastPoint } = this;
    this.guarded = [];
    this.unguarded = [];
    this.keptPoints = [];
    this.withTemporaries(emit);
    const block = {
      node: t.blockStatement([...this.guarded, ...this.unguarded]),
      lastPoint: this.lastPoint > lastPoint ? this.lastPoint : 0,
      keptPoints: this.keptPoints,
      rest: this.unguarded,
    };
    this.guarded = guarded;
    this.unguarded = unguarded;
    this.keptPoints = keptPoints;
    return block;
  }

  /** Adds a statement made of `blocks`, which were the last to be emitted. */
  compound(statement: t.Statement, ...blocks: Block[]): void {
    if (blocks.every(({ lastPoint }) => lastPoint === 0)) return this.plain(statement);
    if (this.unguarded.length > 0)
      this.guarded.push(this.upTo(0, t.blockStatement(this.unguarded.splice(0))));
    this.guarded.push(this.upTo(this.lastPoint, t.blockStatement([statement])));
  }

  /** Skips `statement` when a point after `lastPoint` is sought. */
  upTo(lastPoint: number, statement: t.Statement): t.Statement {
    return t.ifStatement(this.at(lastPoint === 0 ? "===" : "<=", lastPoint), statement);
  }

  branch(condition: t.Expression, emitThen: () => void, emitElse?: () => void): void {
    // As an arm of the steering below, the user's test would count as a branch, and a breakpoint on it would
    // stop each resumption that passes.
    const test = this.coverage || this.breakpoint ? this.hold(condition) : condition;
    const consequent = this.block(emitThen);
    const alternate = this.block(emitElse ?? (() => {}));
    let steered = test;
    if (consequent.lastPoint > 0 || alternate.lastPoint > 0) {
      steered = t.conditionalExpression(this.at("===", 0), test, this.at("<=", consequent.lastPoint));
    }
    this.compound(
      t.ifStatement(steered, consequent.node, emitElse ? alternate.node : null),
      consequent,
      alternate,
    );
  }

  labelled(label: t.Identifier, emit: () => void): void {
    const block = this.block(emit);
    this.compound(t.labeledStatement(label, block.node), block);
  }

  label(base: string): t.Identifier {
    return t.identifier(this.names.fresh(base));
  }

  /** The place of a `yield*`, and a word if it is under or in a `finally`. Empty if positions are left out. */
  placeOfSite(node: t.Node): t.Expression[] {
    const { label } = this.settings;
    if (label === null) return [];
    const kind = this.exits.findLast((exit) => exit.kind === "finally" || exit.kind === "finalizer")?.kind;
    // A tracer takes "finalizing" for the start of the block, which code that leaves a trail announces by itself.
    const word = kind === "finalizer" && !this.leavesTrail ? "finalizing" : kind;
    return [t.stringLiteral(placeIn(label, node) + (word ? ` ${word}` : ""))];
  }

  /** The call that notes `error` as having come through this function. It gives the error. */
  through(error: t.Expression): t.Expression {
    return this.names.call("through", error, t.stringLiteral(baseOf(this.self)), this.where);
  }

  /** Calls the step of the computation `operand`. Only an only copy leaves it to this to wrap that of a `finally`. */
  step(operand: t.Expression, original: t.Node, isInFinalizer = false): t.Expression {
    const { names } = this;
    const m = names.local("m");
    const { isOnlyCopy } = this.plan.body;
    const checked = t.callExpression(placed(names.helper(isOnlyCopy ? "toEffUnder" : "toEff"), original), [
      ...(isOnlyCopy ? [names.local("top"), t.booleanLiteral(isInFinalizer)] : []),
      operand,
      ...(this.leavesTrail ? [this.where] : this.placeOfSite(original)),
    ]);
    // Not as a method: with no `this` to pass, V8 need not allocate the computation.
    const step = t.memberExpression(m, placed(t.identifier("step"), original));
    const call = t.callExpression(detached(step), [
      names.local("top"),
      names.stackRoom,
      dot(m, "a"),
      dot(m, "b"),
      dot(m, "c"),
    ]);
    return t.sequenceExpression([assignment(m, placed(checked, original)), placed(call, original)]);
  }

  /** Makes `call`, a call of a step, and gives its result. `emitSignals`, for a point in a `try`, deals with throws and aborts. */
  resumePoint({ call, kept }: Operand, original: t.Node, emitSignals: (() => void) | null): t.Expression {
    const [at, value] = [this.names.local("at"), this.names.local("value")];
    const point = 2 * ++this.resumePoints + (emitSignals ? 1 : 0);
    const setAt = (to: number): t.Statement => t.expressionStatement(assignment(at, t.numericLiteral(to)));
    this.savedTemporaries = Math.max(this.savedTemporaries, this.temporariesInUse);
    const before = [...this.unguarded];
    // What a debugger has set has to be in its box before a capture.
    for (const refresh of refreshing(this.names, this.visible)) this.evaluate(refresh);
    this.evaluate(assignment(value, call));
    const mirrors = this.visible.flatMap(mirrorUpdate).map((update) => t.expressionStatement(update));
    const suspend = t.blockStatement([
      ...mirrors,
      setAt(point),
      t.breakStatement(this.names.local("running")),
    ]);
    this.plain(t.ifStatement(this.isSuspended(value), suspend));
    if (this.leavesTrail) this.store(this.where, t.numericLiteral(0));
    const arrival = this.block(() => {
      this.plain(setAt(0));
      emitSignals?.();
    });
    const run = t.blockStatement(this.unguarded.splice(0));
    const statement = t.ifStatement(
      this.at("===", 0),
      run,
      t.ifStatement(this.at("===", point), arrival.node),
    );
    this.guarded.push(statement);
    if (kept && !emitSignals) this.keptPoints.push({ ...kept, number: point, original, before });
    this.lastPoint = point;
    this.points.push({ number: point, offset: startOf(original) });
    if (this.settings.isInspected) {
      const result = this.scratchVariable(`y${point}`);
      this.results.push([result.name, original]);
      this.store(result, value);
    }
    return value;
  }

  /** Written out, it spares V8 a call to inline. */
  isSuspended(value: t.Identifier): t.Expression {
    if (!this.settings.isDirect) return this.names.call("isSuspended", value);
    return t.logicalExpression("&&", isSymbol(value), compare(value, "===", this.names.helper("SUSPENDED")));
  }

  private at(operator: "===" | "<=", point: number): t.Expression {
    return compare(this.names.local("at"), operator, point);
  }
}
