/*
 * Gets types for the rules. A config cannot set `projectService` for that: ESLint merges it with the user's options, in
 * either order, and typescript-eslint rejects it beside `project`. So the choice waits until a file is parsed.
 */
import { createRequire } from "node:module";
import type { Rule, SourceCode } from "eslint";
import type { Node as TsNode, Program } from "typescript";
import { lazy } from "../project/lazy.js";
import type { Node } from "./tree.js";

export interface Services {
  readonly program?: Program | null;
  readonly esTreeNodeToTSNodeMap: WeakMap<Node, TsNode>;
  readonly tsNodeToESTreeNodeMap: WeakMap<TsNode, Node>;
}

type Options = Readonly<Record<string, unknown>>;

interface Parser {
  readonly meta?: { readonly version?: string };
  parseForESLint(
    text: string,
    options: Options,
  ): { ast: Node; services: Services; visitorKeys: SourceCode.VisitorKeys };
}

/** A setting, which outlasts our parser if a later config names another. */
export const WANTS_TYPES = "eff-vm/types";

export function parser(): object {
  const typescript = typescriptParser();
  return {
    meta: { name: "eff-vm/parser", version: typescript.meta?.version },
    parseForESLint: (text: string, options: Options) =>
      parseWithTypes(svelteParserFor(options) ?? typescript, text, options),
  };
}

function typescriptParser(): Parser {
  try {
    // Its declared type leaves out the options and most of the result.
    return lazy("typescript-eslint").parser as unknown as Parser;
  } catch (cause) {
    throw new Error("eff-vm/eslint needs types: npm install --save-dev typescript-eslint typescript", {
      cause,
    });
  }
}

/** A config for Svelte gives its parser the modules with runes too, and ours may have come after it. */
function svelteParserFor({ filePath, parser }: Options): Parser | undefined {
  if (!parser || typeof filePath !== "string" || !filePath.endsWith(".svelte.ts")) return undefined;
  const finders = [
    () => createRequire(filePath),
    () => createRequire(createRequire(filePath).resolve("eslint-plugin-svelte")),
  ];
  for (const finder of finders) {
    try {
      return finder()("svelte-eslint-parser");
    } catch {
      continue;
    }
  }
  return undefined;
}

function choosesTypes({ project, programs, projectService }: Options): boolean {
  return !!project || !!programs || projectService !== undefined;
}

function parseWithTypes(
  parser: Parser,
  text: string,
  options: Options,
): ReturnType<Parser["parseForESLint"]> {
  if (choosesTypes(options)) return parser.parseForESLint(text, options);
  try {
    return parser.parseForESLint(text, { ...options, projectService: true });
  } catch (error) {
    // The user has not asked for a project, so a file that is in none is no mistake.
    if (!`${error}`.includes("was not found by the project service")) throw error;
    return parser.parseForESLint(text, options);
  }
}

const parsedAgain = new WeakSet<SourceCode>();

/**
 * Those of the config's parser. If that is not ours, and was not asked for types, the file is parsed again. The types
 * also serve the rules that come later, as in `[recommended, ...recommendedTypeChecked]`.
 */
export function servicesFor({ sourceCode, settings, languageOptions, filename }: Rule.RuleContext): Services {
  const given: Services = sourceCode.parserServices;
  const options: Options = Object(languageOptions.parserOptions);
  if (given?.program || !settings[WANTS_TYPES] || choosesTypes(options) || parsedAgain.has(sourceCode))
    return given;
  parsedAgain.add(sourceCode);
  const { ast, services, visitorKeys } = parseWithTypes(typescriptParser(), sourceCode.text, {
    ...options,
    filePath: filename,
  });
  if (!services.program) return given;

  // A node of the first tree is matched with one of the second by its type and its place.
  const keyOf = ({ type, range }: Node): string => `${type} ${range}`;
  const twins = new Map(nodesOf(ast, visitorKeys).map((node) => [keyOf(node), node]));
  const { esTreeNodeToTSNodeMap: toTyped, tsNodeToESTreeNodeMap: fromTyped } = services;
  for (const node of nodesOf(sourceCode.ast, sourceCode.visitorKeys)) {
    const twin = twins.get(keyOf(node));
    const typed = twin && toTyped.get(twin);
    if (typed === undefined) continue;
    toTyped.set(node, typed);
    if (fromTyped.get(typed) === twin) fromTyped.set(typed, node);
  }
  return Object.assign(given, services);
}

function nodesOf(root: Node, visitorKeys: SourceCode.VisitorKeys): Node[] {
  const nodes = [root];
  for (const node of nodes)
    for (const key of visitorKeys[node.type] ?? [])
      for (const child of [Reflect.get(node, key)].flat()) if (child) nodes.push(child);
  return nodes;
}
