import type { Rule } from "eslint";
import { compileFile } from "../project/compile-file.js";
import { scriptsOf } from "../project/component-scripts.js";
import { COMPONENT } from "../project/users-script.js";
import { Generators } from "./generators.js";
import { ancestorsOf, hasBareYield, parentOf, type Node } from "./tree.js";
import { Types } from "./types.js";

export const noUncompiledGenerator: Rule.RuleModule = {
  meta: {
    type: "problem",
    schema: [
      {
        type: "object",
        properties: { modules: { type: "array", items: { type: "string" } } },
        additionalProperties: false,
      },
    ],
    docs: { description: "Report a generator that runs Effs, and that the compiler will leave alone." },
    messages: {
      unseen: "The compiler will leave this function* alone, so it cannot be resumed twice. {{advice}}",
      refused: "The compiler refuses this: {{reason}}",
    },
  },
  create(context) {
    const types = new Types(context);
    return {
      "Program:exit"() {
        const { physicalFilename, sourceCode, options } = context;
        const text = COMPONENT.test(physicalFilename) ? scriptsOf(sourceCode.text) : sourceCode.text;
        const isInScript = ({ range }: Node): boolean => text[range?.[0] ?? 0] !== " ";
        const effectful = new Generators(context, types)
          .resumable()
          .filter((node) => ancestorsOf(node).includes(sourceCode.ast) && isInScript(node));
        if (effectful.length === 0) return;
        const compiled = new Set<number>();
        try {
          // The compiler itself is asked, so the rule cannot disagree with it.
          const onCompiled = (offset: number): void => void compiled.add(offset);
          compileFile(physicalFilename, text, {
            modules: options[0]?.modules,
            warnings: false,
            coverage: false,
            onCompiled,
          });
        } catch (error) {
          if (!(error instanceof SyntaxError) || error.name !== "CompileError") throw error;
          const { reason, line, column } = Object(error);
          return context.report({
            loc: { line, column: column - 1 },
            messageId: "refused",
            data: { reason },
          });
        }
        for (const node of effectful) {
          const written = withKey(node);
          const head = sourceCode.getFirstToken(written)?.loc;
          if (!head || compiled.has(written.range?.[0] ?? -1)) continue;
          const advice = hasBareYield(node)
            ? "A yield with no star makes it an ordinary iterator: write yield* for each one."
            : "Write it as fn(function* …), which is either compiled or refused with the reason.";
          context.report({ loc: head, messageId: "unseen", data: { advice } });
        }
      },
    };
  },
};

/** To the compiler, a method starts at its first modifier or its star. To ESLint, its function starts after the key. */
function withKey(generator: Node): Node {
  const parent = parentOf(generator);
  return parent?.type === "MethodDefinition" || (parent?.type === "Property" && parent.method)
    ? parent
    : generator;
}
