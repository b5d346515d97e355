/* TypeScript's language service, over one program and the bundled declarations. */
import ts from "typescript";
import type { Description, Program, Span, TypeProblem } from "./messages.js";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  allowJs: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  // Top-level await must work in a program that imports nothing.
  moduleDetection: ts.ModuleDetectionKind.Force,
  noLib: true,
  types: [],
  noEmit: true,
};

const declarations = new Map(Object.entries(DECLARATION_FILES));
let current = { path: "/program.ts", source: "", version: 0 };

function readFile(path: string): string | undefined {
  return path === current.path ? current.source : declarations.get(path);
}

const service = ts.createLanguageService({
  getCompilationSettings: () => OPTIONS,
  getCurrentDirectory: () => "/",
  getDefaultLibFileName: () => GLOBAL_DECLARATIONS[0],
  getScriptFileNames: () => [...GLOBAL_DECLARATIONS, current.path],
  getScriptVersion: (path) => String(path === current.path ? current.version : 0),
  getScriptSnapshot(path) {
    const text = readFile(path);
    return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
  },
  fileExists: (path) => readFile(path) !== undefined,
  readFile,
});

/** Makes `program` the one that the service sees, and gives its path. */
function open({ source, isTypeScript }: Program): string {
  const path = isTypeScript ? "/program.ts" : "/program.js";
  if (path !== current.path || source !== current.source)
    current = { path, source, version: current.version + 1 };
  return path;
}

function spanOf({ start = 0, length = 0 }: Partial<ts.TextSpan>): Span {
  return { from: start, to: start + length };
}

export function describe(program: Program, at: number): Description | null {
  const info = service.getQuickInfoAtPosition(open(program), at);
  if (info === undefined) return null;
  const tags = (info.tags ?? []).map(({ name, text }) => `@${name} ${ts.displayPartsToString(text)}`);
  return {
    ...spanOf(info.textSpan),
    // TypeScript says twice of an imported name that it is one.
    signature: ts.displayPartsToString(info.displayParts).replace(/^\(alias\) |\nimport \S+$/g, ""),
    documentation: [ts.displayPartsToString(info.documentation), ...tags].join("\n\n"),
  };
}

export function findProblems(program: Program): TypeProblem[] {
  const path = open(program);
  const ofSyntax = service.getSyntacticDiagnostics(path);
  // The type errors of a program that does not parse are mostly echoes of that.
  const diagnostics = ofSyntax.length > 0 ? ofSyntax : service.getSemanticDiagnostics(path);
  return diagnostics.map((diagnostic) => ({
    ...spanOf(diagnostic),
    message: ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n"),
  }));
}
