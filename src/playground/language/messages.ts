/* What the page and the language worker say to each other. Places are offsets into the source. */

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Description extends Span {
  readonly signature: string;
  /** The doc comment, in the Markdown that it was written in. */
  readonly documentation: string;
}

export interface TypeProblem extends Span {
  readonly message: string;
}

export interface Program {
  readonly source: string;
  readonly isTypeScript: boolean;
}

export type Question =
  | { readonly is: "description"; readonly program: Program; readonly at: number }
  | { readonly is: "problems"; readonly program: Program };

/** The worker gives one answer to each question, in order. */
export type Answer =
  | { readonly is: "description"; readonly description: Description | null }
  | { readonly is: "problems"; readonly problems: readonly TypeProblem[] };
