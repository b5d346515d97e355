// The ESLint rules that keep the kernel to the rules of the semantics: see docs/machine.md.

/** A file may import values only from those before it, so there is no cycle. A file that is not listed imports none. */
const KERNEL = [
  "hooks",
  "handlers",
  "frames",
  "suspension",
  "targets",
  "segments",
  "computation",
  "slices",
  "unwinding",
  "finalizers",
  "primitives",
  "trampoline",
];

const importsOnly = (earlier) => ({
  "@typescript-eslint/no-restricted-imports": [
    "error",
    {
      patterns: [
        {
          regex: "^(?!\\./[\\w-]+\\.js$|\\.\\./\\.\\./support/)",
          message: "The kernel imports only itself and plain data structures.",
        },
        {
          regex: `^\\./(?!(${earlier.join("|")})\\.js$)`,
          allowTypeImports: true,
          message: "That could make a cycle: see the order in scripts/kernel-rules.js.",
        },
      ],
    },
  ],
});

const NO_MESSAGES = "The kernel has no message text. Give hooks.errorFor a Fault.";

const BARRED_SYNTAX = [
  // A string may only be a tag, such as the kind of a fault. The name of an effect has a capital.
  [":not(ImportDeclaration) > Literal[raw=/^[\"'](?![a-z]\\w*[\"']$)/]", NO_MESSAGES],
  ["TemplateLiteral", NO_MESSAGES],
  [":matches(NewExpression, CallExpression)[callee.name=/Error$/]", NO_MESSAGES],
  ["Identifier[name=/^(name|console)$/]", "The kernel knows no effect by its name, and prints nothing."],
  [
    "Identifier[name=/direct|inPlace|forward|shortcut|trace|stepping/i]",
    "The kernel knows no shortcut and no tracer.",
  ],
  ["ImportExpression", "The kernel imports only itself and plain data structures."],
];

export const kernelRules = [
  {
    files: ["src/machine/kernel/**"],
    rules: {
      ...importsOnly([]),
      // `import { type A }` would still load its module.
      "@typescript-eslint/no-import-type-side-effects": "error",
      "no-restricted-syntax": [
        "error",
        ...BARRED_SYNTAX.map(([selector, message]) => ({ selector, message })),
      ],
    },
  },
  ...KERNEL.map((name, index) => ({
    files: [`src/machine/kernel/${name}.ts`],
    rules: importsOnly(KERNEL.slice(0, index)),
  })),
];
