/** What Tcl needs once in each thread before its first interpreter. */

import { libc } from "../sys/libc.ts";
import { c, type LoadedTcl, loadTcl, tcl9 } from "../sys/load.ts";
import type { Runtime } from "../sys/library_paths.ts";
import { dropReserve, makeRoom, noRoomFor } from "../sys/low_descriptors.ts";
import { address, bytesAt, native } from "../sys/memory.ts";
import { charsOf, newString, release, retain, textOf } from "../obj/tcl_obj.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { toTcl } from "../obj/to_tcl.ts";
import { freeInherited } from "./teardown.ts";

const LC_CTYPE_MASK = 1;
/** The size of a `Tcl_ObjType` in 8.6. Its first field points to its name. */
const OBJ_TYPE_BYTES = 40;

let started = false;

function commandText(words: unknown[]): string {
  const list = retain(toTcl(words));
  const text = textOf(list);
  release(list);
  return text;
}

/** Initialises Tcl. Without the executable's path, it would look for packages under `./lib`, and run what it finds. */
function findExecutable(): void {
  c.Tcl_FindExecutable(new TextEncoder().encode(`${Deno.execPath()}\0`));
  preferUtf8();
}

/** Points every interpreter of the process, children included, at a runtime's own scripts. */
function relocate({ tclScripts, tkScripts, packageFolders }: Runtime): void {
  const variables = Object.entries({ tcl_library: tclScripts, tk_library: tkScripts, auto_path: packageFolders })
    .filter(([, value]) => value !== undefined);
  if (variables.length === 0) return;
  const script = variables.map(([name, value]) => commandText(["set", `::${name}`, value])).join("\n");
  // Tcl keeps the pointer, so the object is never released.
  c.Tcl_SetPreInitScript(native(charsOf(retain(newString(script)))));
  if (tclScripts === undefined) return;
  const path = retain(toTcl([`${tclScripts}/encoding`]));
  c.Tcl_SetEncodingSearchPath(native(path));
  release(path);
  // The locale's encoding may be a file that only now can be found.
  findExecutable();
}

/**
 * With no usable locale Tcl picks Latin-1, and on Windows 8.6 picks an old code page. Either would garble the file names
 * and output that Deno treats as UTF-8.
 */
function preferUtf8(): void {
  if (Deno.build.os !== "windows" && cStringAt(Number(c.Tcl_GetEncodingName(0n))) !== "iso8859-1") return;
  if (Deno.build.os === "linux") {
    // Tcl 9 asks the locale again for each new interpreter, so this thread's must give the same answer.
    const locale = libc.newlocale(LC_CTYPE_MASK, new TextEncoder().encode("C.UTF-8\0"), 0n);
    if (locale !== 0n) libc.uselocale(locale);
  }
  const name = retain(newString("utf-8"));
  c.Tcl_SetSystemEncoding(0n, native(charsOf(name)));
  release(name);
}

/**
 * Tcl 8.6 makes a pipe for its notifier's thread at the first wait, when there may be no low descriptor left. So it is
 * made now, and a reference that is never given back keeps it for the threads to come.
 */
function startNotifier(): void {
  // Tcl's table of value types is shared by all threads, so a type that no value has can tell them that this is done.
  const mark = new TextEncoder().encode("denotk notifier\0");
  if (c.Tcl_GetObjType(mark) !== 0n) return;
  if (!makeRoom(2)) throw new Error(noRoomFor("start Tcl"));
  c.Tcl_InitNotifier();
  c.Tcl_WaitForEvent(new BigInt64Array(2));
  const type = address(libc.calloc(1n, BigInt(OBJ_TYPE_BYTES + mark.length)));
  bytesAt(type + OBJ_TYPE_BYTES, mark.length).set(mark);
  bytesAt(type, 8).set(new Uint8Array(BigUint64Array.of(native(type + OBJ_TYPE_BYTES)).buffer));
  c.Tcl_RegisterObjType(native(type));
}

/** A Tcl built without threads has one state for the whole process, so the first thread to use it must be the only one. */
function checkOnlyThread(path: string): void {
  if (c.Tcl_GetCurrentThread() !== 0n) return;
  const text = (value: string) => new TextEncoder().encode(`${value}\0`);
  const [name, mine] = [text(`DENOTK_ONLY_THREAD_${Deno.pid}`), String(libc.gettid?.() ?? libc.pthread_self())];
  // This does not overwrite, and the C library holds a lock meanwhile.
  libc.setenv(name, text(mine), 0);
  if (Deno.UnsafePointerView.getCString(libc.getenv(name)!) === mine) return;
  throw new Error(
    `Cannot start Tcl in a second thread: ${path} was built without threads, and another thread has used it. ` +
      "Use one thread, or a Tcl that was built with --enable-threads.",
  );
}

/** Loads and initialises Tcl, unless that is done. */
export function startTcl(): LoadedTcl {
  const tcl = loadTcl();
  if (!started) {
    checkOnlyThread(tcl.path);
    findExecutable();
    if (!tcl9 && Deno.build.os === "linux") startNotifier();
    else dropReserve();
    started = true;
    relocate(tcl.runtime);
    freeInherited();
  }
  return tcl;
}
