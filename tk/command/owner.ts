/** Who frees what. Every callback, variable and trace has an owner: a window, or something inside one. */

/** Something that an owner holds. Freeing it twice is harmless, and never throws. */
export interface Owned {
  free(): void;
}

/** Holds things until they are replaced or it goes. It is cheap while it holds nothing. */
export class Owner implements Owned {
  #held: Map<unknown, Owned> | undefined = undefined;
  #parent: Owner | undefined = undefined;
  #key: unknown = undefined;
  #freed = false;

  /** Whether it has gone. */
  get freed(): boolean {
    return this.#freed;
  }

  /** Whether it holds anything. */
  get holdsAny(): boolean {
    return this.#held !== undefined && this.#held.size > 0;
  }

  /** What it holds under a key. */
  get(key: unknown): Owned | undefined {
    return this.#held?.get(key);
  }

  /** Holds `thing`, or nothing, under a key, and frees what was there. An owner that has gone frees it at once. */
  set(key: unknown, thing: Owned | undefined): void {
    if (this.#freed) return thing?.free();
    const old = this.#held?.get(key);
    if (thing !== undefined) (this.#held ??= new Map()).set(key, thing);
    else this.#held?.delete(key);
    if (old !== thing) old?.free();
  }

  /** Holds `thing` under no name. `set(thing, undefined)` frees it early. */
  add<T extends Owned>(thing: T): T {
    this.set(thing, thing);
    return thing;
  }

  /** Stops holding `thing` under a key, without freeing it. */
  forget(key: unknown, thing: Owned): void {
    if (this.#held?.get(key) === thing) this.#held.delete(key);
  }

  /** The owner for an item, entry or tag of this one, made at first need. Without a key it is always new. */
  child(key?: unknown): Owner {
    const known = this.#held?.get(key);
    if (known instanceof Owner) return known;
    const child = new Owner();
    child.#parent = this;
    this.set(child.#key = key ?? child, child);
    return child;
  }

  /** Frees all that it holds. */
  free(): void {
    if (this.#freed) return;
    this.#freed = true;
    this.#parent?.forget(this.#key, this);
    const held = this.#held;
    this.#held = this.#parent = undefined;
    if (held !== undefined) { for (const thing of held.values()) thing.free(); }
  }
}
