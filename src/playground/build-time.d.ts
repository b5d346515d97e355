/** scripts/bundle-playground.js fills these in. */
declare const WORKER_SOURCE: string;
declare const COURSE: readonly CoursePage[];

interface CoursePage {
  /** It has no number in it, so that stored work stays with its chapter when others are added. */
  readonly name: string;
  readonly title: string;
  /** A button with `data-program` opens that program, and one with `data-page` that page. */
  readonly html: string;
  readonly programs: readonly CourseProgram[];
}

interface CourseProgram {
  /** That of its page, and which of the page's programs it is. */
  readonly name: string;
  readonly title: string;
  readonly source: string;
  readonly checks?: string;
  /** For an exercise in TypeScript, a type error fails the check. */
  readonly isTyped?: boolean;
}
