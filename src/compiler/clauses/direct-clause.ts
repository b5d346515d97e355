/* Emits a clause as a direct clause, from its record: see Note [Kinds of clause] in machine/shortcuts/clause-kinds.ts. */
import * as t from "@babel/types";
import type { Clause } from "../analysis/clauses.js";
import { parametersOf } from "../analysis/functions.js";
import { allTails, type Chain, type Outline, type Tail } from "../analysis/tails.js";
import { wantedAsStep } from "../analysis/uses.js";
import type { Helper, Names } from "../names.js";
import {
  arrowLike,
  assignment,
  detached,
  dot,
  nothing,
  placed,
  spanning,
  structuredCopy,
  unnamed,
} from "../syntax.js";
import { controlCall } from "./controls.js";

/** The parameters of a direct clause. The user's own take the places of `a`, `b` and `c`. */
const PARAMETERS = ["top", "room", "a", "b", "c", "prompt", "operation"] as const;
const FIRST_ARGUMENT = PARAMETERS.indexOf("a");

type Parameter = (typeof PARAMETERS)[number];
type FunctionBody = t.Function["body"];

export function directClause(clause: Clause, names: Names): t.ArrowFunctionExpression {
  const writer = new ClauseWriter(clause, names);
  const body = writer.bodyOf(clause);
  const own = (index: number): t.FunctionParameter | undefined => clause.parameters[index - FIRST_ARGUMENT];
  // The user's own parameters always stay: a default or a pattern does something.
  const last = PARAMETERS.findLastIndex((name, index) => own(index) || writer.used.has(name));
  const parameters = PARAMETERS.slice(0, last + 1).map((name, index) => own(index) ?? names.local(name));
  return structuredCopy(arrowLike(clause.node, parameters, body));
}

/** See passes/generator-clauses.ts. */
export function stepClause({ node, generator }: Clause, names: Names): t.Expression | null {
  if (!generator) return null;
  const made = t.callExpression(generator.maker, [{ ...generator.node, params: generator.parameters }]);
  const step = wantedAsStep(structuredCopy(spanning(made, generator.node)));
  return spanning(names.call("stepAsClause", step, t.booleanLiteral(generator.takesH)), node);
}

/** Copies the user's code, and puts for each tail the code that does what the tail's computation would do. */
class ClauseWriter {
  readonly used = new Set<Parameter>();
  private readonly tails: ReadonlyMap<t.Node, Tail>;

  constructor(
    clause: Clause,
    private readonly names: Names,
  ) {
    this.tails = new Map(allTails(clause.tails).map((tail) => [tail.node, tail]));
  }

  bodyOf({ node: { body }, last }: Outline): FunctionBody {
    if (last?.kind === "chain" && last.isInPlace) {
      const before = t.isBlockStatement(body) ? body.body.slice(0, -1).map((each) => this.copy(each)) : [];
      return spanning(t.blockStatement([...before, this.inPlace(last)]), body);
    }
    if (!t.isBlockStatement(body)) return this.expression(body);
    const block = this.copyParts(body);
    return this.tails.has(body)
      ? { ...block, body: [...block.body, t.returnStatement(this.missing())] }
      : block;
  }

  private expression(node: t.Expression): t.Expression {
    const tail = this.tails.get(node);
    return tail ? this.valueOf(tail) : this.copyParts(node);
  }

  /** Of statements, only a `return` with no argument has a record. */
  private copy<N extends t.Node>(node: N): N {
    return this.tails.has(node) ? { ...node, argument: this.missing() } : this.copyParts(node);
  }

  private copyParts<N extends t.Node>(node: N): N {
    const copy = { ...node };
    const copyPart = (part: unknown): unknown =>
      !t.isNode(part) ? part : t.isExpression(part) ? this.expression(part) : this.copy(part);
    for (const key of t.VISITOR_KEYS[node.type]) {
      const part = Reflect.get(node, key);
      Reflect.set(copy, key, Array.isArray(part) ? part.map(copyPart) : copyPart(part));
    }
    return copy;
  }

  private valueOf(tail: Tail): t.Expression {
    const { node } = tail;
    switch (tail.kind) {
      case "pure":
        return this.expression(tail.argument);
      case "get":
        return spanning(this.kept(), node);
      case "set": {
        const change = spanning(assignment(this.kept(), this.expression(tail.argument)), node);
        return spanning(t.unaryExpression("void", change), node);
      }
      case "abort":
        return this.call("abort", ["prompt"], [this.expression(tail.argument)], node);
      case "locally":
        return this.call("locally", ["operation"], [this.expression(tail.argument)], node);
      case "control": {
        const { helper, operands } = controlCall(tail, (part) => this.expression(part), this.names);
        return this.call(helper, ["prompt", "operation"], operands, node);
      }
      case "chain": {
        const { callback, source } = tail;
        const callee = arrowLike(callback.node, parametersOf(callback.node), this.bodyOf(callback));
        return spanning(t.callExpression(callee, [this.valueOf(source)]), node);
      }
      case "yield":
        return tail.isReturned ? this.valueOf(tail.operand) : detached(this.valueOf(tail.operand));
      default:
        t.assertExpression(node);
        return this.call("finishClause", ["prompt", "operation"], [this.copyParts(node)], node);
    }
  }

  /** The run time reports that the clause has given no computation. */
  private missing(): t.Expression {
    const result = nothing();
    return this.call("finishClause", ["prompt", "operation"], [result], result);
  }

  /** A block that does what a call of the callback would. */
  private inPlace({ node, source, callback }: Chain): t.Statement {
    const block = (statements: t.Statement[]): t.Statement => spanning(t.blockStatement(statements), node);
    const declare = (name: string, initial: t.Expression): t.Statement =>
      spanning(t.variableDeclaration("let", [t.variableDeclarator(t.identifier(name), initial)]), node);
    // The value is read outside the parameter's block, where a name in it cannot mean the parameter.
    const passed = this.names.local("v");
    const parameters = parametersOf(callback.node).flatMap((param) =>
      t.isIdentifier(param) ? declare(param.name, passed) : [],
    );
    const body = this.bodyOf(callback);
    const statements = t.isBlockStatement(body) ? body.body : [spanning(t.returnStatement(body), body)];
    return block([
      declare(passed.name, unnamed(this.valueOf(source))),
      block([...parameters, ...statements]),
    ]);
  }

  private kept(): t.MemberExpression {
    return dot(this.parameter("prompt"), "kept");
  }

  private parameter(name: Parameter): t.Identifier {
    this.used.add(name);
    return this.names.local(name);
  }

  private call(
    helper: Helper,
    context: Parameter[],
    operands: t.Expression[],
    original: t.Node,
  ): t.Expression {
    const passed: Parameter[] = ["top", "room", ...context];
    const args = [...passed.map((name) => this.parameter(name)), ...operands];
    return spanning(t.callExpression(placed(this.names.helper(helper), original), args), original);
  }
}
