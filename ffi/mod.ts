/** The public part of the Tcl layer. */

export { TclError, type TclErrorOptions } from "./errors.ts";
export { checkFlags, Flags } from "./flags.ts";
export { type AsyncOptions, type Params, Tcl } from "./interpreter.ts";
export { loadLibrary } from "./library.ts";
export type { TclLimits, TclOptions, TclPermissions } from "./sandbox/options.ts";
export type { LibraryPaths } from "./search.ts";
export { double, makeArgList, vals } from "./values.ts";
export type { Double, TclArgument, TclType, TclValue, Vals, ValueOf } from "./values.ts";
export type { ArrayIndex, TraceHandler } from "./variables.ts";
export { REVISION, VERSION } from "./version.ts";
