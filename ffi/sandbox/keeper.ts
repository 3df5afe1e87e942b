/** The full interpreter behind a sandbox. It does what has been checked and allowed, and runs no script of the user's. */

import { TclError } from "../base/errors.ts";
import { RawInterp } from "../interp/raw_interp.ts";
import { c } from "../sys/load.ts";
import { native } from "../sys/memory.ts";
import type { TclType, ValueOf } from "../base/values.ts";

const SETUP = `
set ::tcl::unsupported::noReverseDNS 1
proc linkTarget {path} {
    if {[catch {file readlink $path} target]} {return ""}
    return $target
}`;

/** The parent of all the safe interpreters of one sandbox. */
export class Keeper {
  /** The native interpreter. */
  readonly interp: RawInterp = RawInterp.create(false);
  #hasLibrary = false;

  constructor() {
    this.interp.evaluate(SETUP, "none");
  }

  /** Runs a command. Its error is thrown without the stack trace, which is none of the script's business. */
  ask<const T extends TclType>(as: T, command: string, ...words: unknown[]): ValueOf<T>;
  ask(as: "value" | "none", command: string, ...words: unknown[]): unknown;
  ask(as: TclType | "value" | "none", command: string, ...words: unknown[]): unknown {
    try {
      return this.interp.invoke(command, words, as);
    } catch (error) {
      throw error instanceof TclError ? new TclError(error.message, { errorCode: error.errorCode }) : error;
    }
  }

  /** Runs a command for its effect. */
  run(command: string, ...words: unknown[]): void {
    this.ask("none", command, ...words);
  }

  /** Loads Tcl's script library, which only dates and packages need. */
  needLibrary(): void {
    const { interp } = this;
    if (!this.#hasLibrary) interp.use(() => interp.check(c.Tcl_Init(native(interp.address))));
    this.#hasLibrary = true;
  }

  /** An environment variable of the process, whatever is granted. */
  variable(name: string): string | undefined {
    const element = `::env(${name})`;
    return this.ask("boolean", "info", "exists", element) ? this.ask("string", "set", element) : undefined;
  }
}
