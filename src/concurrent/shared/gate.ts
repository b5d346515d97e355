import { effect, interpret, lazy, pure, type Eff, type Effect, type Without } from "../../core/index.js";
import { newId, noteRead } from "../scheduler/observer.js";
import { DONE, effectName, reportingItself } from "../scheduler/switching.js";
import type { Concurrent } from "../types.js";
import { Crowd } from "./lines.js";
import { operation } from "../scheduler/waiting.js";

/** Something that happens once, and that any number of fibers can wait for. */
export interface Gate<Name extends string = string> extends Effect<Name> {
  open(): Eff<void, Gate<Name>>;
  wait(): Eff<void, Gate<Name>>;
  isOpen(): Eff<boolean, Gate<Name>>;
}

/** Makes a Gate effect. */
export function gate<const Name extends string>(name: Name): Gate<Name> {
  return effect<Gate<Name>>(name, ["open", "wait", "isOpen"]);
}

/** Handles Gate with one that is shut. */
export function runGate<Name extends string, A, E>(
  effect: Gate<Name>,
  body: Eff<A, E>,
): Eff<A, Without<E, Gate<Name>> | Concurrent> {
  return lazy(() => {
    const latch = new Latch(`${effectName(effect)} to open`);
    return interpret(effect, reportingItself(body), {
      open: () => operation(() => latch.open()),
      wait: () => latch.wait(),
      isOpen: () => operation(() => pure(latch.isOpen)),
    });
  });
}

export class Latch {
  private readonly id = newId();
  private hasOpened = false;
  private readonly crowd: Crowd;

  constructor(waitsFor: string) {
    this.crowd = new Crowd(this.id, waitsFor);
  }

  get isOpen(): boolean {
    noteRead(this.id);
    return this.hasOpened;
  }

  open(): Eff<void> {
    return DONE.map(() => {
      this.hasOpened = true;
      this.crowd.release();
    });
  }

  wait(): Eff<void, Concurrent> {
    return operation((fiber) => (this.isOpen ? DONE : this.crowd.join(fiber)));
  }
}
