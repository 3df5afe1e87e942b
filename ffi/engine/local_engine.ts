/** An interpreter in this process: full Tcl, or a sandbox. */

import { type AnyFunction, functionHandler } from "../async/js_commands.ts";
import { startTask } from "../async/scheduler.ts";
import { TclError } from "../base/errors.ts";
import type { TclType } from "../base/values.ts";
import { commandKind, defineCommand, deleteCommand } from "../interp/commands.ts";
import { decodeBytes, encodeText, encodingNames } from "../interp/encodings.ts";
import type { RawInterp, Reading } from "../interp/raw_interp.ts";
import { evaluateFile } from "../interp/script_file.ts";
import {
  type ArrayIndex,
  getVariable,
  setVariable,
  type TraceHandler,
  traceVariable,
  unsetVariable,
} from "../interp/variables.ts";
import type { Engine } from "./engine.ts";

/** Does each thing directly. `onEnd`, where a method takes it, is called when Tcl lets go of the function. */
export class LocalEngine implements Engine {
  readonly interp: RawInterp;
  readonly #owner: { close(): void };

  /** `owner` is what must be closed: the interpreter, or the sandbox that it is part of. */
  constructor(interp: RawInterp, owner: { close(): void } = interp) {
    this.interp = interp;
    this.#owner = owner;
  }

  get closed(): boolean {
    return this.interp.closed;
  }

  evaluate(script: string, as: Reading, flags: number): unknown {
    return this.interp.evaluate(script, as, flags);
  }

  invoke(command: string, words: readonly unknown[], as: Reading, flags: number): unknown {
    return this.interp.invoke(command, words, as, flags);
  }

  startTask(words: readonly unknown[], as: Reading, signal: AbortSignal | undefined): Promise<unknown> {
    return startTask(this.interp, words, as, signal);
  }

  evaluateFile(file: string | URL, encoding: string | undefined): unknown {
    return evaluateFile(this.interp, file, encoding);
  }

  getVariable(name: string, index: ArrayIndex, flags: number, as: Reading): unknown {
    return getVariable(this.interp, name, index, flags, as);
  }

  setVariable(name: string, index: ArrayIndex, value: unknown, flags: number): unknown {
    return setVariable(this.interp, name, index, value, flags, "value");
  }

  unsetVariable(name: string, index: ArrayIndex, flags: number): void {
    unsetVariable(this.interp, name, index, flags);
  }

  traceVariable(name: string, index: ArrayIndex, flags: number, handler: TraceHandler, onEnd?: () => void): Disposable {
    return traceVariable(this.interp, name, index, flags, handler, onEnd);
  }

  register(name: string, fn: AnyFunction, types: readonly TclType[] | undefined, onEnd?: () => void): void {
    defineCommand(this.interp, name, functionHandler(this.interp, name, fn, types), onEnd);
  }

  unregister(name: string): void {
    if (commandKind(this.interp, name) !== "javascript") {
      throw new TclError(`Cannot unregister "${name}": no function is registered under that name`, {
        errorCode: ["TCL", "LOOKUP", "COMMAND", name],
      });
    }
    deleteCommand(this.interp, name);
  }

  decodeBytes(bytes: Uint8Array, encoding: string | undefined): string {
    return decodeBytes(this.interp, bytes, encoding);
  }

  encodeText(text: string, encoding: string | undefined): Uint8Array<ArrayBuffer> {
    return encodeText(this.interp, text, encoding);
  }

  encodingNames(): string[] {
    return encodingNames(this.interp);
  }

  close(): void {
    this.#owner.close();
  }
}
