/* Tells the generators that run `Eff`s from ordinary iterators: by types if there are any, and by how they are written. */
import type { Rule } from "eslint";
import { Definitions, type Definition } from "./definitions.js";
import { bare, childrenOf, hasBareYield, isGenerator, keyOf, yieldsOf, type Node } from "./tree.js";
import type { Types } from "./types.js";

/** What these exports give may be an iterator, or any value of the program's. */
const GIVES_NO_EFF = /^(to(Async)?Iterator|searchResults|explore|trace|simulate|run|runIO|shared|perform)$/;

export class Generators {
  private readonly definitions: Definitions;
  private readonly yields = new Map<Node, Node[]>();
  /** The generators, of any file, that this file is seen to run as computations. */
  private readonly bodies = new Set<Node>();

  /** It reads the whole file, so make it once every node has its parent. */
  constructor(
    context: Rule.RuleContext,
    private readonly types: Types,
  ) {
    this.definitions = new Definitions(context);
    const nodes: Node[] = [context.sourceCode.ast];
    for (const node of nodes) {
      for (const child of childrenOf(node)) nodes.push(child);
      const operands = isGenerator(node) ? this.operandsOf(node) : [];
      if (operands.some((each) => types.isEff(each) || types.isEffectfulGenerator(each)))
        this.bodies.add(node);
      else if (isGenerator(node) && this.runsEffs(node)) this.bodies.add(node);
      else if (node.type === "CallExpression") this.addIfBody(this.givenToMaker(node));
    }
    for (const body of this.bodies)
      for (const operand of this.operandsOf(body)) this.addIfBody(this.calledBy(operand));
  }

  isBody(node: Node | undefined): boolean {
    return node !== undefined && this.bodies.has(node);
  }

  /** The bodies that have a `yield*`, at which they could be resumed. */
  resumable(): Node[] {
    return [...this.bodies].filter((body) => this.operandsOf(body).length > 0);
  }

  /** Whether `node`, which stands in `caller`, is a call that makes a generator object for the machine to run. */
  isComputation(node: Node, caller: Node | undefined): boolean {
    if (bare(node).type !== "CallExpression") return false;
    if (this.types.isEffectfulGenerator(node)) return true;
    if (this.types.yieldsItems(node)) return false;
    const callee = this.calledBy(node);
    if (callee === undefined) return this.isBody(caller) && this.types.isEmptyGenerator(node);
    if (hasBareYield(callee)) return false;
    return (
      this.isBody(callee) || this.runsEffs(callee) || (this.isBody(caller) && this.yieldsNothing(callee))
    );
  }

  private addIfBody(generator: Node | undefined): void {
    if (generator && !hasBareYield(generator)) this.bodies.add(generator);
  }

  private operandsOf(generator: Node): Node[] {
    const operands =
      this.yields.get(generator) ??
      yieldsOf(generator).flatMap(({ delegate, argument }) => (delegate && argument) || []);
    this.yields.set(generator, operands);
    return operands;
  }

  private runsEffs(generator: Node): boolean {
    return [...this.reachedFrom(generator)].some((each) =>
      this.operandsOf(each).some((operand) => !this.types.yieldsItems(operand) && this.isFromUs(operand)),
    );
  }

  private yieldsNothing(generator: Node): boolean {
    return [...this.reachedFrom(generator)].every(
      (each) => !hasBareYield(each) && this.operandsOf(each).every((operand) => this.calledBy(operand)),
    );
  }

  /** `generator`, and those that it delegates to. */
  private reachedFrom(generator: Node): Set<Node> {
    const reached = new Set([generator]);
    for (const each of reached)
      for (const operand of this.operandsOf(each)) reached.add(this.calledBy(operand) ?? generator);
    return reached;
  }

  /** As `pure(1)` is, and `Count.get()` after `const Count = state("Count")`. */
  private isFromUs(expression: Node): boolean {
    const seen = new Set<Definition | undefined>();
    let origin = this.definitions.of(expression);
    for (
      ;
      origin?.type === "CallExpression" && !seen.has(origin);
      origin = this.definitions.of(origin.callee)
    )
      seen.add(origin);
    return origin?.type === "Export" && !GIVES_NO_EFF.test(origin.name ?? "");
  }

  private calledBy(expression: Node): Node | undefined {
    const call = bare(expression);
    if (call.type !== "CallExpression") return undefined;
    const callee = bare(call.callee);
    const isIndirect = callee.type === "MemberExpression" && /^(call|apply)$/.test(keyOf(callee) ?? "");
    return this.generatorAt(callee) ?? (isIndirect ? this.generatorAt(callee.object) : undefined);
  }

  private givenToMaker({
    callee,
    arguments: [first],
  }: Extract<Node, { type: "CallExpression" }>): Node | undefined {
    if (first === undefined) return undefined;
    const body =
      first.type === "ArrowFunctionExpression" ? this.calledBy(first.body) : this.generatorAt(first);
    const maker = body && this.definitions.of(callee);
    return maker?.type === "Export" && (maker.name === "gen" || maker.name === "fn") ? body : undefined;
  }

  private generatorAt(expression: Node): Node | undefined {
    const found = this.definitions.of(expression);
    return found?.type !== "Export" && found?.type !== "Instance" && isGenerator(found) ? found : undefined;
  }
}
