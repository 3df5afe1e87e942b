/** What the command layer needs of the application, which lies above it. */

import type { RawInterp, TclType, ValueOf } from "../../ffi/internal.ts";
import type { Windows } from "./windows.ts";

/** Runs Tk's commands. */
export interface Runner {
  /** The interpreter that has Tk. */
  readonly interp: RawInterp;
  /** Its windows. */
  readonly windows: Windows;
  /** Whether the mouse wheel arrives as buttons 4 and 5. */
  readonly wheelIsButtons: boolean;
  /** What Tk's `%D` must be multiplied by, to give 120 for a notch of the wheel. */
  readonly wheelFactor: number;
  /** Runs a command for its effect. Each argument is one word. */
  run(command: string, ...words: unknown[]): void;
  /** Runs a command, and reads its result as `type`. */
  ask<const T extends TclType>(type: T, command: string, ...words: unknown[]): ValueOf<T>;
}
