/** Carries out the host's requests in the child's sandbox. */

import type { TclType } from "../base/values.ts";
import type { LocalEngine } from "../engine/local_engine.ts";
import type { Reading } from "../interp/raw_interp.ts";
import { evaluateSource } from "../interp/script_file.ts";
import type { ArrayIndex } from "../interp/variables.ts";
import { describeError, type HostLink, standInFor } from "./child_link.ts";
import type { MemoryMeter } from "./child_memory.ts";
import type { Turns } from "./child_turns.ts";
import { unpackReading } from "./protocol.ts";

/** Takes the values of a request that follow its kind. They are as the host's `IsolatedEngine` sent them. */
type Handler = (values: never) => unknown;

/** The server of one sandbox. */
export class RequestServer {
  readonly #link: HostLink;
  readonly #engine: LocalEngine;
  readonly #meter: MemoryMeter;
  readonly #turns: Turns;
  readonly #tasks = new Map<number, AbortController>();
  readonly #traces = new Map<number, Disposable>();
  /** The promises that the host's functions have returned. */
  readonly #promises = new Map<unknown, PromiseWithResolvers<unknown>>();
  /** The functions and traces that Tcl has let go of, and the host has not yet been told about. */
  readonly #freed: number[] = [];

  constructor(link: HostLink, engine: LocalEngine, meter: MemoryMeter, turns: Turns) {
    this.#link = link;
    this.#engine = engine;
    this.#meter = meter;
    this.#turns = turns;
    link.onRequest = (request) => this.#answer(...this.#carryOut(request));
  }

  readonly #handlers: Record<string, Handler> = {
    evaluate: ([script, as, flags]: [string, string, number]) =>
      this.#engine.evaluate(script, unpackReading(as), flags),
    invoke: ([command, as, flags, ...words]: [string, string, number]) =>
      this.#engine.invoke(command, words, unpackReading(as), flags),
    source: ([path, script]: [string, string]) => evaluateSource(this.#engine.interp, path, script),
    start: ([id, as, ...words]: [number, string]) => this.#start(id, unpackReading(as), words),
    abort: ([id, , ...reason]: [number, string]) => this.#tasks.get(id)?.abort(standInFor(reason)),
    settle: ([id, kind, ...content]: [number, string, ...unknown[]]) => {
      const promise = this.#promises.get(id);
      this.#promises.delete(id);
      if (kind === "value") promise?.resolve(content[0]);
      else promise?.reject(standInFor(content));
    },
    get: ([name, index, flags, as]: [string, ArrayIndex, number, string]) =>
      this.#engine.getVariable(name, index, flags, unpackReading(as)),
    set: ([name, index, value, flags]: [string, ArrayIndex, unknown, number]) =>
      this.#engine.setVariable(name, index, value, flags),
    unset: ([name, index, flags]: [string, ArrayIndex, number]) => this.#engine.unsetVariable(name, index, flags),
    trace: ([id, name, index, flags]: [number, string, ArrayIndex, number]) => {
      const handler = (...access: unknown[]) => this.#callHost(["trace", id, ...access]);
      this.#traces.set(id, this.#engine.traceVariable(name, index, flags, handler, () => this.#free(id)));
    },
    untrace: ([id]: [number]) => {
      const trace = this.#traces.get(id);
      this.#traces.delete(id);
      trace?.[Symbol.dispose]();
    },
    register: ([id, name, types, isAsync]: [number, string, string[] | undefined, boolean]) => {
      const call = (...args: unknown[]) => this.#callHost(["call", id, ...args]);
      // One that is declared async is not even called where the script cannot wait for it.
      const fn = isAsync ? async (...args: unknown[]) => await call(...args) : call;
      this.#engine.register(name, fn, types?.map(unpackReading) as TclType[] | undefined, () => this.#free(id));
    },
    unregister: ([name]: [string]) => this.#engine.unregister(name),
    decode: ([bytes, encoding]: [Uint8Array, string?]) => this.#engine.decodeBytes(bytes, encoding),
    encode: ([text, encoding]: [string, string?]) => this.#engine.encodeText(text, encoding),
    encodings: () => this.#engine.encodingNames(),
    // The host may be about to end, and each interpreter flushes its channels on this event.
    flush: () => void dispatchEvent(new Event("unload")),
    close: () => this.#engine.close(),
  };

  #free(id: number): void {
    this.#traces.delete(id);
    this.#freed.push(id);
  }

  #callHost(question: unknown[]): unknown {
    this.#meter.tidy();
    const [kind, content] = this.#link.ask(question);
    if (kind === "value") return content;
    const pending = Promise.withResolvers<unknown>();
    this.#promises.set(content, pending);
    return pending.promise;
  }

  #start(id: number, as: Reading, words: unknown[]): void {
    const controller = new AbortController();
    const promise = this.#engine.startTask(words, as, controller.signal);
    this.#tasks.set(id, controller);
    const tell = (kind: string, content: unknown) => {
      this.#tasks.delete(id);
      this.#meter.check();
      this.#send(["settled", id], controller.signal.aborted ? "aborted" : kind, content);
    };
    promise.then((value) => tell("value", value), (error) => tell("error", error));
  }

  #carryOut(request: unknown[]): [kind: string, content: unknown] {
    try {
      return ["value", this.#handlers[request.shift() as string](request as never)];
    } catch (error) {
      return ["error", error];
    }
  }

  #send(prefix: unknown[], kind: string, content: unknown): void {
    if (kind === "error") this.#meter.review(content);
    try {
      this.#link.send([...prefix, kind, kind === "value" ? content : kind === "error" && describeError(content)]);
    } catch (error) {
      this.#meter.review(error);
      this.#link.send([...prefix, "error", describeError(error)]);
    }
  }

  #answer(kind: string, content: unknown): void {
    while (this.#freed.length > 0) this.#link.send(["freed", this.#freed.pop()]);
    this.#send([], kind, content);
  }

  /** Serves one request, in a function of its own so that its values are garbage afterwards. */
  #serveNext(): Promise<void> | undefined {
    const request = this.#link.receive();
    if (request[0] === "turn") return this.#turns.take().then((delay) => this.#finish("value", delay));
    if (request[0] === "close") {
      const outcome = this.#carryOut(request);
      // The scripts that had finished report in promise jobs, which come before this one.
      return Promise.resolve().then(() => this.#answer(...outcome));
    }
    this.#turns.noteCall();
    this.#finish(...this.#carryOut(request));
  }

  #finish(kind: string, content: unknown): void {
    this.#meter.check();
    this.#answer(kind, content);
  }

  /** Serves requests until the host ends the process. */
  async serve(): Promise<never> {
    for (;;) {
      this.#meter.tidy();
      this.#turns.idle();
      const unfinished = this.#serveNext();
      if (unfinished !== undefined) await unfinished;
    }
  }
}
