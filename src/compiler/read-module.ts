// Apart from its user, so that the public types do not need those of Babel.

/** Gives the module that `specifier` means in the file `importer`, or `undefined`. */
export type ReadModule = (
  specifier: string,
  importer: string,
) => { readonly filename: string; readonly source: string } | undefined;
