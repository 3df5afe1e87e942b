/** Tcl's global variables as the properties of an object. */

import { Flags, type TclArgument, TclError } from "../../ffi/internal.ts";
import type { Application } from "../app/application.ts";
import { useApplication } from "./lifetime.ts";

function exists(app: Application, name: string): boolean {
  return app.tcl.callAs("boolean", Flags.EVAL_GLOBAL, "::info", "exists", name);
}

function read(name: string): unknown {
  const app = useApplication(`read the variable "${name}"`);
  try {
    return app.tcl.getVar(name, Flags.GLOBAL_ONLY);
  } catch (error) {
    if (error instanceof TclError && !exists(app, name)) return undefined;
    throw error;
  }
}

function has(name: string | symbol): name is string {
  return typeof name === "string" && exists(useApplication(`look for the variable "${name}"`), name);
}

function isArray(app: Application, name: string): boolean {
  return app.tcl.callAs("boolean", Flags.EVAL_GLOBAL, "::array", "exists", name);
}

/** Its keys are the variables that can be read, so not the arrays. */
export const variables: Record<string, unknown> = new Proxy(Object.create(null), {
  get: (_, name) => typeof name === "string" ? read(name) : undefined,
  has: (_, name) => has(name),
  set(_, name, value: TclArgument) {
    if (typeof name !== "string") return false;
    useApplication(`set the variable "${name}"`).tcl.setVar(name, value, Flags.GLOBAL_ONLY);
    return true;
  },
  deleteProperty(_, name) {
    if (has(name)) useApplication(`unset the variable "${name}"`).tcl.unsetVar(name, Flags.GLOBAL_ONLY);
    return true;
  },
  ownKeys() {
    const app = useApplication("list the variables");
    return app.ask({ list: "string" }, "::info", "globals").filter((name) => !isArray(app, name));
  },
  getOwnPropertyDescriptor: (_, name) =>
    has(name) ? { get: () => read(name), enumerable: true, configurable: true } : undefined,
  defineProperty: () => false,
  preventExtensions: () => false,
});
