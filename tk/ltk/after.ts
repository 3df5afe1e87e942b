/** Tcl's `after`, with functions. */

import type { Application } from "../app/application.ts";
import { Callback } from "../command/callbacks.ts";
import type { Owned } from "../command/owner.ts";
import { type Call, isCallback, send, splitArguments } from "./call.ts";
import { peek } from "../command/part_handlers.ts";
import { useApplication } from "./lifetime.ts";
import { EFFECT, handlerOf } from "./scripts.ts";
import { waitInTcl } from "./waits.ts";

/** How soon it is noticed that a script has cancelled one of the functions. */
const SWEEP_MS = 1000;

/** The functions that an application has yet to run, by the ids that `after` gave. They keep the process alive. */
class Pending implements Owned {
  readonly #app: Application;
  readonly #timers = new Map<string, { readonly fn: unknown; readonly callback: Callback }>();
  #sweeper: ReturnType<typeof setInterval> | undefined;

  constructor(app: Application) {
    this.#app = app;
  }

  static of(app: Application): Pending {
    const known = app.root.get(Pending);
    if (known instanceof Pending) return known;
    const pending = new Pending(app);
    app.root.set(Pending, pending);
    return pending;
  }

  add(call: Call): string {
    const [when, given, ...rest] = call.words;
    const list = [...Array.isArray(given) ? given : [given], ...rest];
    const callback = new Callback(handlerOf(list, EFFECT, call.action, () => this.#remove(id)));
    let id: string;
    try {
      id = send(call, [when, callback.script]) as string;
    } catch (error) {
      callback.free();
      throw error;
    }
    this.#timers.set(id, { fn: list[0], callback });
    this.#sweeper ??= setInterval(() => this.#sweep(), SWEEP_MS);
    return id;
  }

  /** Like Tcl with a script, it cancels only the newest of several that have the same function. */
  cancel(call: Call): unknown {
    const given = call.words[1];
    const fn = Array.isArray(given) ? given[0] : given;
    const id = isCallback(given) ? [...this.#timers].findLast(([, timer]) => timer.fn === fn)?.[0] : given;
    if (id === undefined) return "";
    const result = send({ ...call, words: call.words.with(1, id) });
    if (call.words.length === 2) this.#remove(String(id));
    return result;
  }

  #remove(id: string): void {
    this.#timers.get(id)?.callback.free();
    this.#timers.delete(id);
    if (this.#timers.size > 0) return;
    clearInterval(this.#sweeper);
    this.#sweeper = undefined;
  }

  #sweep(): void {
    const known = new Set(peek(this.#app, "::after", "info")?.split(" "));
    for (const id of this.#timers.keys()) if (!known.has(id)) this.#remove(id);
  }

  free(): void {
    for (const id of this.#timers.keys()) this.#remove(id);
  }
}

/** Schedules, cancels or describes a timer. With only a time, it gives a promise. */
export function after(...args: unknown[]): unknown {
  const action = "call after";
  const { words, options } = splitArguments(args, action);
  const [first, second] = words;
  if (words.length === 1 && /^\s*[-+]?\d/.test(String(first))) return waitInTcl(action, ["::after", first]);
  const app = useApplication(action);
  const call: Call = { app, command: "::after", action, words, options, as: "string" };
  if (first === "info") return send({ ...call, as: { list: "string" } });
  if (first === "cancel" && words.length > 1) return Pending.of(app).cancel(call);
  return isCallback(second) ? Pending.of(app).add(call) : send(call);
}
