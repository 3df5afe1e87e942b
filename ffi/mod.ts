/** The public part of the Tcl layer. */

export { TclError, type TclErrorOptions } from "./base/errors.ts";
export { checkFlags, Flags } from "./base/flags.ts";
export { type AsyncOptions, type Params, Tcl } from "./tcl.ts";
export { loadLibrary } from "./sys/load.ts";
export type { TclLimits, TclOptions, TclPermissions } from "./sandbox/options.ts";
export type { LibraryPaths } from "./sys/library_paths.ts";
export { double, makeArgList, vals } from "./base/values.ts";
export type { Double, TclArgument, TclType, TclValue, Vals, ValueOf } from "./base/values.ts";
export type { ArrayIndex, TraceHandler } from "./interp/variables.ts";
export { REVISION, VERSION } from "./base/version.ts";
