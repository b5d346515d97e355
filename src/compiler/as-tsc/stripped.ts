import type * as t from "@babel/types";

/** What each mend is given. */
export interface Stripped {
  /** esbuild's output. */
  readonly code: string;
  readonly file: t.File;
  /** The tree of what esbuild was given. */
  written(): t.File;
}
