/**
 * The few functions through which C calls JavaScript. Each is shared by all interpreters of the thread, and finds its
 * target by the id that it gets as client data. None is closed while native code runs or an interpreter is open.
 */

import { type Address, addressOf } from "./memory.ts";
import { watchedRun } from "./watched_run.ts";

const opened = new Set<{ close(): void }>();

/**
 * A full stack makes a callback throw before its first line. Deno then gives C a zero if the result has one of these
 * types, and panics if it is a `usize`.
 */
type SafeDefinition = Deno.UnsafeCallbackDefinition<readonly Deno.NativeType[], "void" | "i32" | "u64">;

/** A C function pointer that is made at first need. */
export class SharedCallback<const D extends SafeDefinition> {
  readonly #definition: D;
  readonly #run: Deno.UnsafeCallbackFunction<D["parameters"], D["result"]>;
  #callback: Deno.UnsafeCallback<D> | undefined;
  #address: Address = 0;

  /** `run` must catch everything: C would take an exception for a zero, which means success. */
  constructor(definition: D, run: Deno.UnsafeCallbackFunction<D["parameters"], D["result"]>) {
    this.#definition = definition;
    this.#run = run;
  }

  /** The function pointer. */
  get address(): Address {
    if (this.#callback === undefined) {
      this.#callback = new Deno.UnsafeCallback(this.#definition, this.#run);
      const at = addressOf(this.#callback.pointer);
      this.#address = watchedRun?.jumpTo(this, at) ?? at;
      opened.add(this);
    }
    return this.#address;
  }

  /** Frees the function pointer. */
  close(): void {
    this.#callback?.close();
    this.#callback = undefined;
  }
}

/** Frees every function pointer. Only for when the last interpreter is gone. */
export function closeCallbacks(): void {
  for (const callback of opened) callback.close();
  opened.clear();
}

const tables = new Map<string, CallbackTable<unknown>>();

/** The targets of one kind of callback, by id. An id that C still holds after its removal finds nothing. */
export class CallbackTable<T> {
  readonly #targets = new Map<number, T>();
  #lastId = 0;

  constructor(name: string) {
    tables.set(name, this);
  }

  /** Stores a target, and returns its id, which is not 0. */
  add(target: T): number {
    do this.#lastId = this.#lastId % 0x3fffffff + 1; while (this.#targets.has(this.#lastId));
    this.#targets.set(this.#lastId, target);
    return this.#lastId;
  }

  /** The target with an id. */
  get(id: number): T | undefined {
    return this.#targets.get(id);
  }

  /** Forgets a target. Returns whether it was there. */
  delete(id: number): boolean {
    return this.#targets.delete(id);
  }

  /** How many targets there are. */
  get size(): number {
    return this.#targets.size;
  }
}

/** How many JavaScript functions native code can reach, by kind. Leak checks compare these. */
export function callbackCounts(): Record<string, number> {
  return Object.fromEntries([...tables].map(([name, table]) => [name, table.size]));
}
