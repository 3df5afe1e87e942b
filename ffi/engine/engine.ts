/** The seam between the class `Tcl`, which checks what users pass, and the place where their scripts run. */

import type { AnyFunction } from "../async/js_commands.ts";
import type { TclType } from "../base/values.ts";
import type { Reading } from "../interp/raw_interp.ts";
import type { ArrayIndex, TraceHandler } from "../interp/variables.ts";

/** An interpreter, in this process or in a child. Each method does what its namesake of `Tcl` promises. */
export interface Engine {
  readonly closed: boolean;
  evaluate(script: string, as: Reading, flags: number): unknown;
  invoke(command: string, words: readonly unknown[], as: Reading, flags: number): unknown;
  startTask(words: readonly unknown[], as: Reading, signal: AbortSignal | undefined): Promise<unknown>;
  evaluateFile(file: string | URL, encoding: string | undefined): unknown;
  getVariable(name: string, index: ArrayIndex, flags: number, as: Reading): unknown;
  setVariable(name: string, index: ArrayIndex, value: unknown, flags: number): unknown;
  unsetVariable(name: string, index: ArrayIndex, flags: number): void;
  traceVariable(name: string, index: ArrayIndex, flags: number, handler: TraceHandler): Disposable;
  register(name: string, fn: AnyFunction, types: readonly TclType[] | undefined): void;
  unregister(name: string): void;
  decodeBytes(bytes: Uint8Array, encoding: string | undefined): string;
  encodeText(text: string, encoding: string | undefined): Uint8Array<ArrayBuffer>;
  encodingNames(): string[];
  close(): void;
}
