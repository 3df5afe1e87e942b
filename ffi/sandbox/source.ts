/** `source`. Tcl's own reads and runs the file, from the path that was checked. */

import { TclError } from "../base/errors.ts";
import { evaluateFile } from "../interp/script_file.ts";
import { pushChars } from "../obj/ref_stack.ts";
import { tcl9 } from "../sys/load.ts";
import { native } from "../sys/memory.ts";
import type { Budget } from "./budget.ts";
import { naming } from "./files.ts";
import type { GateCall, Gates } from "./gate.ts";
import { installation, isInstalled, messageCatalog } from "./installation.ts";
import { checkEncodingName } from "./library.ts";
import type { Member } from "./member.ts";
import { parentOf, tailOf } from "./paths.ts";
import { tcl } from "./symbols.ts";

/** Says what a file is, if Tcl's `source` would not do: one that may never end, or text in UTF-16. */
const INSPECT = `{path} {
    if {[catch {file type $path} type]} {return unreadable}
    if {$type ni {file directory}} {return special}
    if {$type ne "file" || [catch {open $path rb} channel]} {return unreadable}
    try {binary encode hex [read $channel 2]} finally {close $channel}
}`;

/**
 * Tcl loads these scripts of its library at their first use. A small limit would stop that halfway, for good, so the call
 * gets so many milliseconds and commands more. That happens once for each sandbox, as a script can source them too.
 */
const EXTRA_ALLOWANCE: Readonly<Record<string, readonly [ms: number, commands: number]>> = {
  "clock.tcl": [200, 5000],
  "tclIndex": [20, 500],
};
const extraGiven = new WeakMap<Budget, Set<string>>();

function allowForLoading({ budget }: Member, name: string): void {
  const given = extraGiven.get(budget) ?? new Set();
  if (!Object.hasOwn(EXTRA_ALLOWANCE, name) || given.has(name)) return;
  extraGiven.set(budget, given.add(name));
  budget.allowMore(...EXTRA_ALLOWANCE[name]);
}

/** The library's script for dates needs a package, which a sandbox with no grants would not find. */
function provideMessageCatalog({ interp }: Member): void {
  const { version, file } = messageCatalog();
  interp.invoke("::package", ["ifneeded", "msgcat", version, ["::source", file]], "none");
}

function source(call: GateCall, member: Member): unknown {
  const { keeper, grants, interp, sourcedAs } = member;
  const options = call.words();
  const path = options.pop();
  const hasEncoding = options.length === 2 && options[0] === "-encoding";
  const isUnrecorded = tcl9 && options.length === 1 && options[0] === "-nopkg";
  if (path === undefined) return call.pass();
  // Tcl words the error, and is given no file in case it should find none.
  if (options.length > 0 && !hasEncoding && !isUnrecorded) return call.pass([...options, ""]);
  if (hasEncoding) checkEncodingName(options[1]);
  if (parentOf(path) === installation().library) {
    allowForLoading(member, tailOf(path));
    if (tailOf(path) === "clock.tcl") provideMessageCatalog(member);
  }

  const real = grants.path(path, ["read"]);
  const kind = isInstalled(real) && real === path ? "" : keeper.ask("string", "apply", INSPECT, real);
  if (kind === "special") throw new TclError(`couldn't read file "${path}": it is not a file`);
  if (kind === "unreadable") return naming(call, call.pass([real]), [real, path]);
  if (real === path) sourcedAs.delete(real);
  else sourcedAs.set(real, path);
  if (kind === "fffe" || kind === "feff") return evaluateFile(interp, real);
  // With `-nopkg`, Tcl takes it for granted that it has begun its record of each package's files.
  const canOmit = isUnrecorded && tcl.Tcl_GetAssocData(interp.handle[0], native(pushChars("tclPkgFiles")), 0n) !== 0n;
  return call.continueWith([...hasEncoding || canOmit ? options : ["-encoding", "utf-8"], real]);
}

/** `info script` gives the path as the script gave it to `source`. */
function scriptPath(call: GateCall, { sourcedAs }: Member): unknown {
  const ending = call.require();
  return call.length === 0 ? sourcedAs.get(call.result) ?? ending : ending;
}

/** The two commands. */
export const SOURCE_GATES: Gates = { source, "tcl::info::script": scriptPath };
