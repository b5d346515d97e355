import type { Rule } from "eslint";
import { Generators } from "./generators.js";
import { functionAround, hasBareYield, isGenerator, type Node } from "./tree.js";
import { Types } from "./types.js";

type Call = Extract<Node, { type: "CallExpression" | "NewExpression" }>;

export const noUnrunEff: Rule.RuleModule = {
  meta: {
    type: "problem",
    fixable: "code",
    schema: [
      {
        type: "object",
        properties: { allow: { type: "array", items: { type: "string" } } },
        additionalProperties: false,
      },
    ],
    docs: {
      description:
        "An Eff only describes its work. Report one that is dropped, returned or shown, and never run.",
    },
    messages: {
      dropped: "This {{what}} is never run. Put yield* before it.",
      droppedElsewhere:
        "This Eff is never run. Return it, join it to the rest with flatMap, or give it to run.",
      calledElsewhere:
        "This call makes a generator, and runs none of its code. Put yield* before it in a function* that is itself run, or give gen(() => …) of it to run.",
      returned: "This returns the {{what}} itself, and does not run it. Write return yield*.",
      shown: "This shows the {{what}} itself, and not its result. Put yield* before it.",
      mapped: "The Eff that this function gives is never run. Use flatMap in place of map.",
      looped:
        "An array's {{method}} never runs the Effs of its callback. Use a for…of loop, with yield* before each call.",
    },
  },
  create(context) {
    const types = new Types(context);
    const text = (node: Node): string => context.sourceCode.getText(node);
    let generators: Generators;
    const isComputation = (node: Node): boolean => generators.isComputation(node, functionAround(node));
    const isInGenerator = (node: Node): boolean => {
      const around = functionAround(node);
      // In an ordinary iterator, a yield* would hand the effects to whoever reads it.
      return isGenerator(around) && (!hasBareYield(around) || generators.isBody(around));
    };
    const report = (node: Node, messageId: string): void => {
      const what = types.isEff(node) ? "Eff" : "generator";
      context.report({ node, messageId, data: { what }, fix: yielding(node) });
    };
    const yielding = (node: Node): Rule.ReportFixer | undefined => {
      const isOperand = "parent" in node && Object(node.parent).type === "LogicalExpression";
      return isInGenerator(node) && !types.mayBeMissing(node)
        ? (fixer) => fixer.replaceText(node, isOperand ? `(yield* ${text(node)})` : `yield* ${text(node)}`)
        : undefined;
    };
    const mapsToEff = (node: Node): Method | undefined => {
      const method = methodOf(node);
      const [first] = method?.call.arguments ?? [];
      return method?.name === "map" &&
        first &&
        !hasReturnType(first) &&
        types.isEff(method.object) &&
        types.givesEff(first)
        ? method
        : undefined;
    };
    // The result of such a `map` is reported there, and two fixes for one mistake would make another.
    const isUnrun = (node: Node): boolean =>
      types.isEff(node)
        ? !(node.type === "YieldExpression" && node.argument && mapsToEff(node.argument))
        : isComputation(node);
    const givesComputation = (f: Node): boolean =>
      types.givesEffectfulGenerator(f) || (f.type === "ArrowFunctionExpression" && isComputation(f.body));
    const allowed: string[] = context.options[0]?.allow ?? [];
    const isAllowed = (node: Node): boolean =>
      node.type === "CallExpression" &&
      (allowed.includes(text(node.callee)) || text(node.callee).startsWith("Object."));
    const bodies = new Set<Node>();
    const returns: Extract<Node, { type: "ReturnStatement" }>[] = [];

    function checkDropped(expression: Node, statement: Node): void {
      for (const node of outcomesOf(expression, true)) {
        if (node.type === "AssignmentExpression" || isAllowed(node)) continue;
        const method = methodOf(node);
        if (method && (types.isArray(method.object) || method.object.type === "ArrayExpression"))
          checkLoop(method, statement);
        else if (isUnrun(node)) {
          const elsewhere = types.isEff(node) ? "droppedElsewhere" : "calledElsewhere";
          report(node, isInGenerator(node) ? "dropped" : elsewhere);
        }
      }
    }

    function checkValue(expression: Node, messageId: "shown" | "returned"): void {
      for (const node of outcomesOf(expression, false)) if (isUnrun(node)) report(node, messageId);
    }

    function isRunLater(declaration: Node): boolean {
      const uses = context.sourceCode
        .getDeclaredVariables(declaration)
        .flatMap(({ references }) => references);
      return (
        uses.length === 0 ||
        uses.some(({ identifier }) => Object(identifier).parent.type === "YieldExpression")
      );
    }

    /** Any other method of an array gives an Eff that was made elsewhere, as `pop` does. */
    function checkLoop({ call, name, object }: Method, statement: Node): void {
      const [callback] = call.arguments;
      if ((name !== "forEach" && name !== "map") || callback === undefined) return;
      if (
        !types.givesEff(callback) &&
        !givesComputation(callback) &&
        !("generator" in callback && callback.generator)
      )
        return;
      const isSimple =
        callback.type === "ArrowFunctionExpression" && callback.expression && callback.params.length === 1;
      const [item] = isSimple ? callback.params : [];
      const isWhole =
        statement.type === "ExpressionStatement" &&
        statement.expression === call &&
        !("optional" in call && call.optional);
      const canLoop =
        isSimple &&
        isWhole &&
        isInGenerator(call) &&
        item.type === "Identifier" &&
        !types.mayGiveNothing(callback) &&
        !types.mayBeMissing(callback.body) &&
        !context.sourceCode
          .getDeclaredVariables(callback)[0]
          .references.some((reference) => reference.isWrite()) &&
        !new RegExp(`(?<![\\w$])${item.name.replaceAll("$", "\\$")}(?![\\w$])`).test(text(object));
      context.report({
        node: call,
        messageId: "looped",
        data: { method: name },
        fix: canLoop
          ? (fixer) =>
              fixer.replaceText(
                statement,
                `for (const ${item.name} of ${text(object)}) yield* ${text(callback.body)};`,
              )
          : undefined,
      });
    }

    return {
      Program: () => void (generators = new Generators(context, types)),
      ExpressionStatement: (node) => checkDropped(node.expression, node),
      ReturnStatement: (node) => void returns.push(node),
      TemplateLiteral(node) {
        if (node.parent.type === "TaggedTemplateExpression" || !isInGenerator(node)) return;
        for (const part of node.expressions) checkValue(part, "shown");
      },
      CallExpression(node) {
        const [first] = node.arguments;
        if (first === undefined) return;
        if ("generator" in first && first.generator && (types.isEff(node) || types.givesEff(node)))
          bodies.add(first);
        const method = mapsToEff(node);
        // What is kept in a variable may well be run later.
        const user = node.parent.type === "YieldExpression" ? node.parent.parent : null;
        const isKept = user?.type === "VariableDeclarator" || user?.type === "AssignmentExpression";
        if (method === undefined || (isKept && isRunLater(user))) return;
        context.report({
          node: method.property,
          messageId: "mapped",
          fix: types.mayGiveNothing(first)
            ? undefined
            : (fixer) => fixer.replaceText(method.property, "flatMap"),
        });
      },
      "Program:exit"() {
        for (const { argument } of returns) {
          const around = argument && functionAround(argument);
          if (!around || !(bodies.has(around) || generators.isBody(around)) || hasReturnType(around))
            continue;
          checkValue(argument, "returned");
        }
      },
    };
  },
};

/** The parts of `node` that may be its value. With `isDropped`, also those that a comma throws away. */
function outcomesOf(node: Node, isDropped: boolean): Node[] {
  const within = (parts: Node[]): Node[] => parts.flatMap((part) => outcomesOf(part, isDropped));
  if (node.type === "ConditionalExpression") return within([node.consequent, node.alternate]);
  if (node.type === "SequenceExpression") return within(node.expressions.slice(isDropped ? 0 : -1));
  // In `m ?? other`, either side may be the value, and a yield* before one of them would mend only half.
  return node.type === "LogicalExpression" && (isDropped || node.operator === "&&")
    ? within([node.right])
    : [node];
}

/** With a return type, TypeScript has checked that an Eff is what was meant. */
function hasReturnType(node: Node): boolean {
  return "returnType" in node && !!node.returnType;
}

interface Method {
  readonly call: Call;
  readonly object: Node;
  readonly property: Node;
  readonly name: string;
}

function methodOf(node: Node): Method | undefined {
  const call = node.type === "ChainExpression" ? node.expression : node;
  if (call.type !== "CallExpression" || call.callee.type !== "MemberExpression") return undefined;
  const { object, property, computed } = call.callee;
  return !computed && property.type === "Identifier"
    ? { call, object, property, name: property.name }
    : undefined;
}
