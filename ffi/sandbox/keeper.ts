/** The full interpreter behind a sandbox. It lends Tcl's own commands, and runs no script of the user's. */

import { TclError } from "../base/errors.ts";
import { RawInterp } from "../interp/raw_interp.ts";
import { type Address, address, native } from "../sys/memory.ts";
import { pushChars } from "../obj/ref_stack.ts";
import type { TclType, ValueOf } from "../base/values.ts";
import { tcl } from "./symbols.ts";

/** One of Tcl's own commands. Its C function works on whichever interpreter it is given. */
export interface Original {
  readonly token: Address;
  readonly procedure: Address;
  readonly data: Address;
}

/** Room for a `Tcl_CmdInfo`. */
const info = new BigUint64Array(16);

/** The command of a name in an interpreter, if there is one. */
export function originalIn(interp: RawInterp, name: string): Original | undefined {
  const token = interp.use(() => tcl.Tcl_FindCommand(native(interp.address), native(pushChars(name)), 0n, 0));
  if (tcl.Tcl_GetCommandInfoFromToken(token, info) === 0) return undefined;
  return { token: address(token), procedure: address(info[1]), data: address(info[2]) };
}

/** The parent of a sandbox's first interpreter. */
export class Keeper {
  /** The native interpreter. */
  readonly interp: RawInterp = RawInterp.create(false);
  /** Where a script's `cd` has led. Until then the sandbox follows the process. */
  chosenFolder: string | undefined = undefined;
  /** The environment variables that scripts have set, or unset (`undefined`). */
  readonly changedVariables: Map<string, string | undefined> = new Map();
  readonly #originals = new Map<string, Original | undefined>();

  constructor() {
    this.run("set", "::tcl::unsupported::noReverseDNS", 1);
  }

  /** The folder that the scripts' relative paths start from. */
  get workingFolder(): string {
    return this.chosenFolder ?? this.ask("string", "pwd");
  }

  /** Tcl's own command of a name. */
  original(name: string): Original | undefined {
    if (!this.#originals.has(name)) this.#originals.set(name, originalIn(this.interp, name));
    return this.#originals.get(name);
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

  /** The elements of a list that a script gave as text. */
  split(list: string): string[] {
    return this.ask({ list: "string" }, "lrange", list, 0, "end");
  }

  /** An environment variable of the process, whatever is granted. */
  variable(name: string): string | undefined {
    const element = `::env(${name})`;
    return this.ask("boolean", "info", "exists", element) ? this.ask("string", "set", element) : undefined;
  }
}
