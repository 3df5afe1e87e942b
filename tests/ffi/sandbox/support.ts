// What the sandbox's tests share.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { lacksOnWindows, tclPath, WINDOWS } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";

/** The options of a test with links as Unix has them. Those of Windows are in windows_paths_test.ts. */
export const WITH_LINKS = lacksOnWindows("links that need no privilege, and that `..` follows");

/**
 * A new folder that holds `files`, and goes when it is disposed. A value is a file's text, or `{ link }`, or
 * `{ program }` for a shell script. Links are left out on Windows.
 */
export function folderWith(files = {}) {
  const path = tclPath(Deno.realPathSync(Deno.makeTempDirSync({ prefix: "sandbox é " })));
  const at = (name) => `${path}/${name}`;
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(at(name).replace(/\/[^/]*$/, ""), { recursive: true });
    if (typeof content.link === "string" && WINDOWS) continue;
    if (typeof content.link === "string") Deno.symlinkSync(content.link.replace("$ROOT", path), at(name));
    else if (content.program) Deno.writeTextFileSync(at(name), `#!/bin/sh\n${content.program}\n`, { mode: 0o755 });
    else if (content instanceof Uint8Array) Deno.writeFileSync(at(name), content);
    else Deno.writeTextFileSync(at(name), content);
  }
  return {
    path,
    at,
    read: (name) => Deno.readTextFileSync(at(name)),
    list: (name) => Array.from(Deno.readDirSync(at(name)), (entry) => entry.name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Fails unless `script` is refused for want of the grant `kind`. */
export function assertRefused(tcl, script, kind) {
  const error = assertThrows(() => tcl.eval(script), TclError, "", script);
  assertEquals(error.errorCode.slice(0, 3), ["DENO", "NOTCAPABLE", kind], `${script}: ${error.message}`);
  assertStringIncludes(error.message, error.errorCode[3]);
  return error;
}

/** Fails unless `script` passes the limit `"TIME"` or `"COMMANDS"`. */
export function assertLimited(tcl, script, limit) {
  const error = assertThrows(() => tcl.eval(script), TclError, "limit exceeded", script);
  assertEquals(error.errorCode, ["TCL", "LIMIT", limit], script);
}

/**
 * Runs each key of `expected` as a script, in one sandbox in a process that has just `flags` and `--allow-ffi`. Its
 * value is the result, or `"no read"` and the like for a refusal. Scripts can call `revoke kind`.
 */
export async function assertOutcomes({ permissions, flags = [], cwd, env, limits }, expected) {
  const output = await outputOf(
    `using tcl = new Tcl(${JSON.stringify({ permissions, limits })});
    tcl.register("revoke", (name) => void Deno.permissions.revokeSync({ name }));
    const outcomes = ${JSON.stringify(Object.keys(expected))}.map((script) => {
      try {
        return [script, tcl.evalAs("string", script)];
      } catch ({ message, errorCode }) {
        return [script, errorCode[1] === "NOTCAPABLE" ? "no " + errorCode[2] : "error: " + message];
      }
    });
    console.log(JSON.stringify(Object.fromEntries(outcomes)));`,
    { flags: flags.includes("-A") ? flags : ["--allow-ffi", ...flags], cwd, env },
  );
  assertEquals(JSON.parse(output), expected);
}

/** Tcl that defines `cat path ?mode?` and `put path text ?mode?`. */
export const HELPERS = `
  proc cat {path {mode r}} {set f [open $path $mode]; try {read $f} finally {close $f}}
  proc put {path text {mode w}} {set f [open $path $mode]; puts -nonewline $f $text; close $f}`;
