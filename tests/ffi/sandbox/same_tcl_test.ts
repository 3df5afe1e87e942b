// Scripts that must give in a sandbox what they give in full Tcl. `tools/dev tcl-suite` compares many more.

import { assertEquals } from "@std/assert";
import { Tcl } from "../../../mod.ts";
import { assertRefused, folderWith } from "./support.ts";

function assertSame(scripts, permissions = "none") {
  for (const script of scripts) {
    using full = new Tcl();
    using tcl = new Tcl({ permissions });
    const outcome = (interpreter) => {
      interpreter.eval("after 30000 {set o TIMEOUT}");
      return interpreter.evalAs("string", `list [catch {${script}} result] $result`);
    };
    assertEquals(outcome(tcl), outcome(full), script);
  }
}

Deno.test("child interpreters are Tcl's", () => {
  assertSame([
    "interp create a; list [catch {a eval {return -code break}}] [catch {a eval {return -code 5}}]",
    "interp create a; catch {a eval {error foo bar}}; set errorInfo",
    "interp create a; a hide list; list [a hidden] [a invokehidden list 1] [a expose list] [a eval list 2]",
    "interp create a; interp alias a up {} list 1; list [interp target a up] [interp debug a] [a recursionlimit 50]",
    "interp create a; rename a b; b eval {set x 1}; rename b {}; interp children",
    "interp create a; interp alias {} down a list; interp delete a; info commands down",
    "interp create a; lassign [chan pipe] r w; interp transfer {} $w a; interp delete a; list [read $r] [eof $r]",
    "interp create a; a eval {interp cancel; while 1 {}}",
    "interp create -safe s; list [lsort [s hidden]] [s eval chan names] [catch {s eval open a} m] $m",
    "interp create -safe s; s eval {clock format 0 -gmt 1 -format %Y}",
    "interp create -safe s; s eval {interp invokehidden {} pwd}",
    "interp nonesuch",
    "interp create a b",
    "interp create -bad",
  ]);
});

Deno.test("events come as in full Tcl, and in its order", () => {
  const pipe = "lassign [chan pipe] r w; fconfigure $r -blocking 0; fconfigure $w -buffering none";
  assertSame([
    `${pipe}; puts -nonewline $w par; gets $r; fileevent $r readable {if {[gets $r text] >= 0} {set o $text}}
     fconfigure $r -encoding utf-8; puts $w tial; vwait o; set o`,
    `${pipe}; zlib push inflate $r; zlib push deflate $w; puts -nonewline $w [string repeat x 20000]; chan pop $w
     fileevent $r readable {if {[incr n [string length [read $r 500]]] == 20000} {set o all}}; vwait o; set o`,
    `${pipe}; fcopy $r $w -size 0 -command {set o}; vwait o; set o`,
    "after 0 {set o a}; after 0 {lappend o b}; after idle {lappend o c}; vwait o; set o",
    "after idle {lappend o a; after idle {lappend o c}}; after idle {lappend o b}; vwait o; set o",
    "proc bgerror m {lappend ::o $m $::errorInfo; return -code break}; after 0 {error a}; after 0 {error b}; update; set o",
    `${pipe}; proc bgerror m {set ::o $m}; fileevent $w writable {error oops}; vwait o; list $o [fileevent $w writable]`,
    "after soon",
    "after cancel",
    "update now",
  ]);
});

Deno.test("vwait takes the options that the loaded Tcl's takes", () => {
  assertSame([
    "after 0 {set b 1}; after 1 {set a 1}; vwait -all -extended a b",
    "after 0 {set a 1}; vwait -timeout 20 -variable never",
    "lassign [chan pipe] r w; vwait -extended -readable $r -writable $w; list",
    "lassign [chan pipe] r w; string map [list $w w] [list [catch {vwait -readable $w} m] $m]",
    "vwait -timeout 5 -notimerevents",
    "vwait -nonesuch a",
  ]);
});

Deno.test("the procedures of Tcl's library, and tcl_platform, need no grant", () => {
  assertSame([
    "auto_load parray",
    "tcl_wordBreakAfter {ab cd} 0",
    "history add {set a 1}; history event 1",
    "lmap name {os machine platform wordSize} {set tcl_platform($name)}",
    "proc unknown {args} {return $args}; no such command",
    "no such command",
    "zlib crc32 abc",
    "catch {oo::singleton create one; expr {[one new] eq [one new]}} same; set same",
    "encoding convertto cp1251 a",
    "expr {max()}",
  ]);
});

Deno.test("a script has a working folder of its own", () => {
  using folder = folderWith({ "data/sub/a.txt": "alpha", "secret/key": "" });
  using other = new Tcl({ permissions: "none" });
  using tcl = new Tcl({ permissions: { read: [folder.at("data")] } });
  const start = Deno.cwd();
  tcl.eval("set start [pwd]");
  tcl.call("cd", folder.at("data"));
  assertEquals(
    tcl.evalAs("string", "cd sub; list [pwd] [glob *] [file size a.txt]"),
    `{${folder.at("data/sub")}} a.txt 5`,
  );
  assertEquals([Deno.cwd(), other.eval("pwd")], [start, tcl.getVar("start")]);
  assertRefused(tcl, "cd ../../secret", "read");
  assertEquals(tcl.evalAs("string", "catch {cd a.txt}; lindex $errorCode 1"), "ENOTDIR");
  assertEquals(tcl.eval("cd $start; pwd"), tcl.getVar("start"));
  assertRefused(tcl, "glob *", "read");
});

Deno.test("Tcl's own packages load at the first try, with read on its folders alone", () => {
  using full = new Tcl();
  const read = full.evalAs({ list: "string" }, "concat $auto_path [tcl::tm::path list]");
  const scripts = ["tcltest", "http", "msgcat", "opt"].map((name) => `package require ${name}`);
  assertSame([...scripts, "package require platform; platform::generic"], { read });
});

Deno.test("an index that adds to auto_path is followed in the same search, as tcllib's needs", () => {
  using folder = folderWith({
    "lib/all/pkgIndex.tcl": "lappend ::auto_path $dir",
    "lib/all/one/pkgIndex.tcl": "package ifneeded one 1.0 {package provide one 1.0}",
  });
  using tcl = new Tcl({ permissions: { read: [folder.at("lib")] } });
  assertEquals(tcl.evalAs("string", "package require one"), "1.0");
});

Deno.test("source reads UTF-16, and tells where a procedure came from", () => {
  const wide = new Uint8Array(Uint16Array.from("\ufeffstring cat é", (sign) => sign.charCodeAt(0)).buffer);
  using folder = folderWith({ "wide.tcl": wide, "where.tcl": "\nproc where {} {dict get [info frame 0] line}" });
  using tcl = new Tcl({ permissions: { read: [folder.path] } });
  tcl.call("cd", folder.path);
  assertEquals(tcl.evalAs("string", "source where.tcl; list [source wide.tcl] [where]"), "é 2");
});
