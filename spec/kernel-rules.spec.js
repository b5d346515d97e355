import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { ESLint } from "eslint";

describe("the project's ESLint rules", () => {
  const eslint = new ESLint({
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    // The rules that need types are slow to start, and are not these.
    overrideConfig: { languageOptions: { parserOptions: { project: null } } },
    ruleFilter: ({ ruleId }) => /no-restricted|no-import-type/.test(ruleId),
  });
  const problemsIn = async (file, code) =>
    (await eslint.lintText(code, { filePath: `src/${file}.ts` }))[0].messages
      .map(({ message }) => message)
      .join();

  const FRAMES = "machine/kernel/frames";
  const barred = {
    "a cycle in the kernel": [FRAMES, 'import { execute } from "./computation.js";', /cycle/],
    "a cycle by an import of types that stays": [
      FRAMES,
      'import { type Step } from "./computation.js";',
      /top-level/,
    ],
    "a cycle through a new file": ["machine/kernel/new", 'import { guard } from "./frames.js";', /cycle/],
    "a shortcut in the kernel": [
      FRAMES,
      'import type { Direct } from "../shortcuts/direct-calls.js";',
      /only itself/,
    ],
    "a shortcut's field in the kernel": [FRAMES, "handler.directClauses;", /no shortcut/],
    "diagnostics in the kernel": [FRAMES, 'import { check } from "../diagnostics/checks.js";', /only itself/],
    "the tracer in the kernel": [FRAMES, 'import { trace } from "../../trace/index.js";', /only itself/],
    "an effect's name in the kernel": [FRAMES, 'if (effect.name === "io");', /no effect/],
    "a message in the kernel": [FRAMES, 'fail("It went wrong.");', /no message/],
    "an error of the kernel's own": [FRAMES, "throw new TypeError();", /no message/],
    "a shortcut past steps.ts": ["core/handle", 'import "../machine/shortcuts/forwarding.js";', /layout/],
  };
  for (const [name, [file, code, problem]] of Object.entries(barred))
    it(`refuse ${name}`, async () => expect(await problemsIn(file, code)).to.match(problem));

  it("allow types from any file of the kernel, values from an earlier one, and a tag", async () => {
    const code = `import type { Step } from "./computation.js"; import { hooks } from "./hooks.js";
      throw hooks.errorFor({ kind: "unhandled" });`;
    expect(await problemsIn(FRAMES, code)).to.equal("");
  });
});
