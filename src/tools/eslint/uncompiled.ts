import type { Rule } from "eslint";
import { compileFile } from "../project/compile-file.js";
import { Types, type Node } from "./types.js";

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
      unseen:
        "The compiler will leave this function* alone, so it cannot be resumed twice. Wrap it in fn where it is written.",
      refused: "The compiler refuses this: {{reason}}",
    },
  },
  create(context) {
    const types = new Types(context);
    const effectful = new Set<Node>();
    return {
      YieldExpression(node) {
        const generator = types.generatorRunning(node);
        if (generator) effectful.add(generator);
      },
      "Program:exit"() {
        if (effectful.size === 0) return;
        const { physicalFilename, sourceCode, options } = context;
        const compiled = new Set<number>();
        try {
          // The compiler itself is asked, so the rule cannot disagree with it.
          const onCompiled = (offset: number): void => void compiled.add(offset);
          compileFile(physicalFilename, sourceCode.text, {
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
          const head = sourceCode.getFirstToken(node)?.loc;
          if (head && !compiled.has(node.range?.[0] ?? -1))
            context.report({ loc: head, messageId: "unseen" });
        }
      },
    };
  },
};
