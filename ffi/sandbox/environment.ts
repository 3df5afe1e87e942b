/** The `env` array of a sandbox. It reads the process's granted variables, and keeps its own changes to itself. */

import { Flags } from "../base/flags.ts";
import type { RawInterp } from "../interp/raw_interp.ts";
import { getVariable, setVariable, traceVariable, unsetVariable } from "../interp/variables.ts";
import { notGranted } from "./errors.ts";
import { type Grants, variableKey } from "./grants.ts";
import type { HostProcess } from "./host_process.ts";

const ACCESSES = Flags.TRACE_READS | Flags.TRACE_WRITES | Flags.TRACE_UNSETS | Flags.TRACE_ARRAY;

/** The variables that one interpreter, and the programs it runs, can see. */
export class Environment {
  /** What scripts have set, or unset (`undefined`). A child interpreter shares its parent's, as in full Tcl. */
  readonly changes: Map<string, string | undefined>;
  readonly #interp: RawInterp;
  readonly #host: HostProcess;
  readonly #grants: Grants;
  /** The elements that the array may hold now. */
  readonly #shown = new Set<string>();
  #updating = false;

  constructor(interp: RawInterp, host: HostProcess, grants: Grants, parent?: Environment) {
    this.changes = parent?.changes ?? new Map();
    this.#interp = interp;
    this.#host = host;
    this.#grants = grants;
    interp.invoke("::array", ["set", "::env", ""], "none");
    traceVariable(interp, "::env", null, ACCESSES, (_, name, flags) => this.#access(name, flags));
  }

  /** The granted variables that are set. */
  all(): Map<string, string> {
    const names = [...this.#host.variableNames().map(variableKey), ...this.changes.keys()];
    const entries = names.map((name) => [name, this.get(name)]);
    return new Map(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
  }

  /** A variable, if it is granted and set. */
  get(name: string): string | undefined {
    if (this.#grants.lackingVariable(name)) return undefined;
    return this.changes.has(variableKey(name)) ? this.changes.get(variableKey(name)) : this.#host.variable(name);
  }

  /** Brings one element up to date. */
  #show(name: string): void {
    const value = this.get(name);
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
      if (!lacking) this.changes.set(variableKey(name), undefined);
    } else if (flags & Flags.TRACE_WRITES) {
      this.#shown.add(name);
      if (!lacking) {
        this.changes.set(variableKey(name), getVariable(this.#interp, "::env", name, 0, "string") as string);
      }
    }
    this.#show(name);
    if (lacking) throw notGranted("env", name, lacking);
  }
}
