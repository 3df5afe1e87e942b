/** What Tcl needs once in each thread before its first interpreter. */

import { libc } from "../sys/libc.ts";
import { c, type LoadedTcl, loadTcl } from "../sys/load.ts";
import type { Runtime } from "../sys/library_paths.ts";
import { native } from "../sys/memory.ts";
import { charsOf, newString, release, retain, textOf } from "../obj/tcl_obj.ts";
import { cStringAt } from "../obj/tcl_utf8.ts";
import { toTcl } from "../obj/to_tcl.ts";

const LC_CTYPE_MASK = 1;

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

/** Loads and initialises Tcl, unless that is done. */
export function startTcl(): LoadedTcl {
  const tcl = loadTcl();
  if (!started) {
    started = true;
    findExecutable();
    relocate(tcl.runtime);
  }
  return tcl;
}
