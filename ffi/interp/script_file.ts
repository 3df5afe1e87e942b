/** Runs a script file. Tcl reads it, so no Deno permission is needed, and we decode it, so none is misread. */

import { decodeBytes, UndecodableError } from "./encodings.ts";
import { TclError } from "../base/errors.ts";
import { Status } from "./error_bridge.ts";
import type { RawInterp } from "./raw_interp.ts";
import { c, size, tcl9 } from "../sys/load.ts";
import { MAX_BYTES } from "../base/limits.ts";
import { native } from "../sys/memory.ts";
import { newString } from "../obj/tcl_obj.ts";
import { push, pushChars } from "../obj/ref_stack.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { describe } from "../base/checks.ts";

const CTRL_Z = 0x1a;
const MARKS: readonly [encoding: string, mark: number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** The path of a script file. Throws if `file` names none. */
export function scriptPath(file: string | URL): string {
  if (typeof file === "string" && !file.includes("\0")) return file;
  if (!(file instanceof URL) || file.protocol !== "file:") {
    throw new TypeError(
      `Cannot read the script: ${describe(file instanceof URL ? file.href : file)} is not a path or a file: URL`,
    );
  }
  const path = decodeURIComponent(file.pathname);
  if (Deno.build.os !== "windows") return path;
  return file.host ? `//${file.host}${path}` : path.slice(1);
}

function readFile(interp: RawInterp, path: string): Uint8Array {
  return interp.use(() => {
    // To Tcl 8.6, and to nothing else in a Deno program, a leading tilde is a home folder.
    const name = push(newString(!tcl9 && path.startsWith("~") ? `./${path}` : path));
    const channel = c.Tcl_FSOpenFileChannel(native(interp.address), native(name), native(pushChars("rb")), 0);
    if (channel === 0n) interp.check(Status.ERROR);
    const content = push(newString(""));
    const failed = Number(c.Tcl_ReadChars(channel, native(content), size(MAX_BYTES + 1), 0)) < 0;
    const reason = failed && cStringAt(Number(c.Tcl_ErrnoMsg(c.Tcl_GetErrno())));
    c.Tcl_CloseEx(0n, channel, 0);
    if (failed) throw new TclError(`couldn't read file "${path}": ${reason}`, { errorCode: ["POSIX"] });
    return interp.read(content, "bytes") as Uint8Array;
  });
}

function misread(path: string, encoding: string, before: string): TclError {
  const line = before.split(/\r\n?|\n/).length;
  return new TclError(
    `Cannot read "${path}": line ${line} is not ${encoding}. Save the file as UTF-8, or name its encoding with the ` +
      '`encoding` option, such as { encoding: "cp1252" } or { encoding: "utf-16le" }.',
    { errorCode: ["TCL", "ENCODING", "ILLEGALSEQUENCE"] },
  );
}

/** A file's text as `source` sees it: without a byte-order mark, up to a Ctrl-Z, and with `\n` for every line end. */
export function readScript(interp: RawInterp, path: string, option?: string): string {
  let bytes = readFile(interp, path);
  const [marked, mark] = MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte)) ?? [];
  if (marked?.startsWith("utf-32")) throw misread(path, "UTF-8 or UTF-16", "");
  const encoding = marked ?? option ?? "utf-8";
  bytes = bytes.subarray(mark?.length ?? 0);
  // What follows a Ctrl-Z may be any data. DOS tools add it as one byte, whatever the encoding.
  if (!/^(utf-16|utf-32|ucs-2|unicode)/.test(encoding)) {
    if (bytes.includes(CTRL_Z)) bytes = bytes.subarray(0, bytes.indexOf(CTRL_Z));
  } else if (bytes.length % 2 === 1 && bytes.at(-1) === CTRL_Z) bytes = bytes.subarray(0, -1);
  // UTF-16 without a mark can be valid UTF-8, but no script starts with a NUL in its first character.
  if (marked === undefined && option === undefined && bytes.subarray(0, 2).includes(0)) {
    throw misread(path, encoding, "");
  }
  let text: string;
  try {
    text = decodeBytes(interp, bytes, encoding);
  } catch (error) {
    if (!(error instanceof UndecodableError)) throw error;
    if (!error.before.includes("\x1a")) throw misread(path, encoding, error.before);
    text = error.before;
  }
  return text.split("\x1a", 1)[0].replace(/\r\n?/g, "\n");
}

/** Runs a file as `source` would. A byte-order mark decides its encoding, then `encoding`, then UTF-8. */
export function evaluateFile(interp: RawInterp, file: string | URL, encoding?: string): unknown {
  const path = scriptPath(file);
  return evaluateSource(interp, path, readScript(interp, path, encoding));
}

/** Runs a script that was read from `path`, which `info script` and stack traces then name. */
export function evaluateSource(interp: RawInterp, path: string, script: string): unknown {
  return interp.use(() => {
    const outer = interp.invoke("::tcl::info::script", [], "string");
    interp.invoke("::tcl::info::script", [path], "none");
    try {
      return interp.evaluate(script, "value", 0, path);
    } finally {
      try {
        interp.invoke("::tcl::info::script", [outer], "none");
      } catch { /* The script closed the interpreter or used up its limits, and its own outcome says so. */ }
    }
  });
}
