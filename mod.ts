/**
 * Tcl/Tk for Deno: a Tcl interpreter, and Tk's widgets as typed objects, on the same event loop as `async` code.
 *
 * Importing loads no library and opens no window. Everything here needs only `--allow-ffi`.
 *
 * @module
 */

export * from "./ffi/mod.ts";
export { exit, interpreter } from "./tk/app.ts";
export { onError } from "./tk/errors.ts";
