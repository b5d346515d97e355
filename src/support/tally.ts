/**
 * What a handler keeps if it changes its data in place. It counts the changes, so that others can tell that there has been
 * one: a journal then refuses a checkpoint that would skip it.
 */
export class Tally {
  count = 0;
}
