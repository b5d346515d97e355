/**
 * The library's own objects have this key, so that a walk over a program's data stops at them. It is no symbol, because a
 * bundler keeps every class that has a computed key.
 */
export const LIBRARY = "belongsToEffVm";
