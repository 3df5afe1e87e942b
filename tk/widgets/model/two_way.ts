/** Keeps `current` and a store in step, both ways if the store can be written. */

import { guarded } from "../../command/handler_errors.ts";
import type { Store } from "../types/state.ts";
import type { Current } from "./current.ts";
import type { Following } from "./stores.ts";

/** How many typed texts a store may lag behind by, and still have them known as its echoes. */
const MOST_UNANSWERED = 100;

/** The function that writes to a store, if it is writable. */
function writerOf(store: Store<unknown> & { set?: unknown; value?: unknown }): ((value: unknown) => void) | undefined {
  if (typeof store.set === "function") return (value) => (store.set as (value: unknown) => void)(value);
  for (let holder = store; holder !== null; holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, "value");
    if (property !== undefined) return property.set || property.writable ? (value) => store.value = value : undefined;
  }
}

/** The links whose widgets have changed, while Tk is still at work, and whether the user did it. */
const due = new Map<StoreLink, boolean>();

/** The value that each store is telling of at this moment. The members of a radio group must not send it back. */
const announced = new Map<Store<unknown>, unknown>();

/** Brings the stores up to date now. Tk calls a `command` before it has finished, and that may well read them. */
export function writeBackDue(): void {
  if (due.size > 0) { for (const [link, byUser] of due) guarded(() => link.writeBack(byUser)); }
}

/** The tie between one `current` and one store. */
export class StoreLink {
  readonly #current: Current;
  readonly #following: Following;
  readonly #assign: (value: unknown) => void;
  readonly #write: ((value: unknown) => void) | undefined;
  /** The widget's value when the two were last in step. */
  #seen: unknown;
  /** What is going on: the widget is given the store's value, or the store the widget's, and may have answered. */
  #phase: "idle" | "showing" | "writing" | "answered" = "idle";
  /** The texts that were typed and written, and that the store has not told of yet. */
  #unanswered: unknown[] = [];
  /** Waits for the typing to end, while the store holds something other than what was typed. */
  #catchingUp: Disposable | undefined = undefined;

  constructor(current: Current, following: Following, assign: (value: unknown) => void) {
    this.#current = current;
    this.#following = following;
    this.#assign = assign;
    this.#write = writerOf(following.store);
    following.writesBack = this.#write !== undefined;
  }

  /** Takes the widget's value as being in step. Tk may have rounded the store's, and that is no change. */
  settle(): void {
    this.#seen = this.#current.read();
  }

  /** Notes that the widget's value may have changed. */
  expect(byUser: boolean): void {
    due.set(this, byUser);
  }

  /** Takes a value from the store. */
  receive(value: unknown): void {
    if (this.#phase === "writing" || this.#phase === "answered") return void (this.#phase = "answered");
    const echo = this.#unanswered.findIndex((text) => this.#current.same(text, value));
    if (echo >= 0) this.#unanswered.splice(0, echo + 1);
    else this.#show(value);
  }

  #show(value: unknown): void {
    const { store } = this.#following;
    this.#stopCatchingUp();
    this.#unanswered = [];
    if (this.#current.gone) return;
    if (this.#current.same(this.#current.read(), value)) return this.settle();
    this.#phase = "showing";
    announced.set(store, value);
    try {
      this.#assign(value);
    } finally {
      announced.delete(store);
      this.#phase = "idle";
    }
  }

  /** Gives the store the widget's value, if that has changed. */
  writeBack(byUser: boolean): void {
    const current = this.#current;
    const { store, latest, leaving } = this.#following;
    due.delete(this);
    if (this.#write === undefined || current.gone) return;
    const value = current.read();
    const isShown = this.#phase === "showing";
    // A change after the first, during the same showing, is one that a listener made.
    if (isShown) this.#phase = "idle";
    if (value === undefined || current.same(value, this.#seen)) return;
    this.#seen = value;
    if (isShown || leaving || (announced.has(store) && current.same(announced.get(store), value))) return;
    // A checkbutton reads as 0 or 1, but a store of booleans must stay one.
    const given = typeof latest === "boolean" && current.isFlag ? value === 1 : value;
    const answered = this.#send(given);
    this.#stopCatchingUp();
    if (current.gone || (answered && current.same(this.#following.latest, given))) return;
    if (!current.isBeingTyped(byUser)) return answered ? this.#show(this.#following.latest) : undefined;
    if (answered) this.#catchingUp = current.whenLeft(() => this.#show(this.#following.latest));
    else this.#unanswered = [...this.#unanswered.slice(-MOST_UNANSWERED), given];
  }

  /** Writes to the store, and says whether it told of a value at once. */
  #send(value: unknown): boolean {
    this.#phase = "writing";
    try {
      this.#write!(value);
      return this.#phase as string === "answered";
    } finally {
      this.#phase = "idle";
    }
  }

  #stopCatchingUp(): void {
    this.#catchingUp?.[Symbol.dispose]();
    this.#catchingUp = undefined;
  }

  /** Lets go of the widget. */
  end(): void {
    due.delete(this);
    this.#stopCatchingUp();
  }
}
