/*
 * Note [Views of a box]
 *
 * A debugger lists real variables, and a box is none. So code for a debugger declares a variable of the user's name
 * beside each box. The program never reads that view: the box alone decides what the program does.
 *
 * Each resumption declares the view again, and a closure keeps the view of the call that made it. So one box has many,
 * and cannot tell which are still in use. It keeps its first and its latest few up to date, and a function that uses the
 * box has its own view join those whenever it starts or goes on.
 */
import type { Box } from "./box.js";

const MOST_VIEWS = 8;

class View {
  /** In the head of a loop, a view moves on to the next box. */
  owner: ViewedBox | undefined;
  private shown: unknown;

  constructor(
    readonly box: () => ViewedBox | undefined,
    readonly read: () => unknown,
    private readonly write: (value: unknown) => void,
  ) {}

  /** Only a debugger can have done it. */
  get isEdited(): boolean {
    return !Object.is(this.read(), this.shown);
  }

  show(value: unknown): void {
    this.write((this.shown = value));
  }
}

export class ViewedBox {
  private readonly views: View[] = [];

  constructor(readonly box: Box) {}

  get value(): unknown {
    this.reconcile();
    return this.box.value;
  }

  set value(value: unknown) {
    this.box.value = value;
    this.updateViews();
  }

  set initial(value: unknown) {
    this.box.initial = value;
    this.updateViews();
  }

  get belongsToEffVm(): true {
    return true;
  }

  attach(view: View): void {
    const { views } = this;
    this.reconcile();
    const at = views.indexOf(view);
    if (at === 0 && view.owner === this) return;
    if (at > 0) views.splice(at, 1);
    if (views.push(view) > MOST_VIEWS) views.splice(1, 1);
    view.owner = this;
    view.show(this.box.peek());
  }

  /** A debugger may have set a view, and a change of branch may have changed the box. */
  private reconcile(): void {
    const edited = this.views.find((view) => view.owner === this && view.isEdited);
    if (edited) this.box.initial = edited.read();
    this.updateViews();
  }

  private updateViews(): void {
    const value = this.box.peek();
    for (const view of this.views) if (view.owner === this) view.show(value);
  }
}

export function viewed(box: Box): ViewedBox {
  return new ViewedBox(box);
}

/** There is a box already if the function is being resumed. */
export function view(box: View["box"], read: View["read"], write: (value: unknown) => void): View {
  const made = new View(box, read, write);
  box()?.attach(made);
  return made;
}

/** Brings `views` up to date. Gives `value`, so that it can stand round an `await`. */
export function refresh<A>(views: readonly View[], value?: A): A | undefined {
  for (const each of views) each.box()?.attach(each);
  return value;
}
