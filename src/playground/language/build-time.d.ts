/** The text of each file that the language service can read, by path. scripts/bundle-language.js fills it in. */
declare const DECLARATION_FILES: Readonly<Record<string, string>>;
/** The paths of those that every program sees without an import. */
declare const GLOBAL_DECLARATIONS: readonly string[];

/** language.js sets this, and does nothing else. */
declare const LANGUAGE_WORKER_SOURCE: string | undefined;
