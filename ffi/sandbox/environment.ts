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
  /** What scripts have set, or unset (`undefined`). As in full Tcl, interpreters share them. */
  readonly changes: Map<string, string | undefined>;
  readonly #host: HostProcess;
  readonly #grants: Grants;
  /** The elements that the array may hold now. */
  readonly #shown = new Set<string>();
  #updating = false;

  constructor(host: HostProcess, grants: Grants, changes: Map<string, string | undefined>) {
    this.#host = host;
    this.#grants = grants;
    this.changes = changes;
  }

  /** Makes it the `env` array of one interpreter. */
  showIn(interp: RawInterp): void {
    interp.invoke("::array", ["set", "::env", ""], "none");
    traceVariable(interp, "::env", null, ACCESSES, (_, name, flags) => this.#access(interp, name, flags));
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
  #show(interp: RawInterp, name: string): void {
    const value = this.get(name);
    this.#updating = true;
    try {
      if (value !== undefined) {
        this.#shown.add(name);
        setVariable(interp, "::env", name, value, 0, "none");
      } else if (this.#shown.delete(name)) {
        unsetVariable(interp, "::env", name, 0);
      }
    } finally {
      this.#updating = false;
    }
  }

  #access(interp: RawInterp, name: string | null, flags: number): void {
    if (this.#updating) return;
    if (flags & Flags.TRACE_ARRAY) {
      for (const each of new Set([...this.#shown, ...this.all().keys()])) this.#show(interp, each);
    }
    if (name === null) return;
    const lacking = this.#grants.lackingVariable(name);
    if (flags & Flags.TRACE_UNSETS) {
      this.#shown.delete(name);
      if (!lacking) this.changes.set(variableKey(name), undefined);
    } else if (flags & Flags.TRACE_WRITES) {
      this.#shown.add(name);
      if (!lacking) {
        this.changes.set(variableKey(name), getVariable(interp, "::env", name, 0, "string") as string);
      }
    }
    this.#show(interp, name);
    if (lacking) throw notGranted("env", name, lacking);
  }
}
