/** The `env` array of a sandbox. It reads the process's granted variables, and keeps its own changes to itself. */

import { Flags } from "../base/flags.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { getVariable, setVariable, traceVariable, unsetVariable } from "../interp/variables.ts";
import { notGranted } from "./errors.ts";
import type { Grants } from "./grants.ts";
import type { Keeper } from "./keeper.ts";

const ACCESSES = Flags.TRACE_READS | Flags.TRACE_WRITES | Flags.TRACE_UNSETS | Flags.TRACE_ARRAY;

/** The variables that one interpreter, and the programs it runs, can see. */
export class Environment {
  /** What the script has set, or unset (`undefined`). */
  readonly changes: Map<string, string | undefined> = new Map();
  readonly #interp: RawInterp;
  readonly #keeper: Keeper;
  readonly #grants: Grants;
  /** The elements that the array may hold now. */
  readonly #shown = new Set<string>();
  #updating = false;

  constructor(interp: RawInterp, keeper: Keeper, grants: Grants) {
    this.#interp = interp;
    this.#keeper = keeper;
    this.#grants = grants;
    interp.invoke("::array", ["set", "::env", ""], "none");
    traceVariable(interp, "::env", null, ACCESSES, (_, name, flags) => this.#access(name, flags));
  }

  /** The granted variables that are set. */
  all(): Map<string, string> {
    const names = [...this.#keeper.ask({ list: "string" }, "array", "names", "::env"), ...this.changes.keys()];
    const entries = names.map((name) => [name, this.#get(name)]);
    return new Map(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
  }

  #get(name: string): string | undefined {
    if (this.#grants.lackingVariable(name)) return undefined;
    return this.changes.has(name) ? this.changes.get(name) : Deno.env.get(name);
  }

  /** Brings one element up to date. */
  #show(name: string): void {
    const value = this.#get(name);
    this.#updating = true;
    try {
      if (value !== undefined) {
        this.#shown.add(name);
        setVariable(this.#interp, "::env", name, value, 0, "none");
      } else if (this.#shown.delete(name)) {
        unsetVariable(this.#interp, "::env", name, 0);
      }
    } finally {
      this.#updating = false;
    }
  }

  #access(name: string | null, flags: number): void {
    if (this.#updating) return;
    if (flags & Flags.TRACE_ARRAY) {
      for (const each of new Set([...this.#shown, ...this.all().keys()])) this.#show(each);
    }
    if (name === null) return;
    const lacking = this.#grants.lackingVariable(name);
    if (flags & Flags.TRACE_UNSETS) {
      this.#shown.delete(name);
      this.changes.set(name, undefined);
    } else if (flags & Flags.TRACE_WRITES) {
      this.#shown.add(name);
      if (!lacking) this.changes.set(name, getVariable(this.#interp, "::env", name, 0, "string") as string);
    }
    this.#show(name);
    if (lacking) throw notGranted("env", name, lacking);
  }
}
