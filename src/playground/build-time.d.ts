/** scripts/bundle-playground.js fills these in. */
declare const WORKER_SOURCE: string;
declare const COURSE: readonly { readonly title: string; readonly source: string }[];
