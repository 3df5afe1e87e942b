import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { installHint, tclCandidates, tkCandidates } from "../../../ffi/sys/library_paths.ts";

Deno.test("Linux asks the loader first, and for 9.0 before 8.6", () => {
  assertEquals(tclCandidates("linux"), [
    "libtcl9.0.so",
    "/usr/local/lib/libtcl9.0.so",
    "libtcl8.6.so",
    "/usr/local/lib/libtcl8.6.so",
  ]);
  assertEquals(tkCandidates("linux", "libtcl9.0.so", "9.0")[0], "libtcl9tk9.0.so");
  assertEquals(tkCandidates("linux", "libtcl8.6.so", "8.6")[0], "libtk8.6.so");
});

Deno.test("macOS looks in Homebrew on both kinds of processor, and in frameworks", () => {
  const found = tclCandidates("darwin");
  const order = [
    "/opt/homebrew/opt/tcl-tk/lib/libtcl9.0.dylib",
    "/usr/local/opt/tcl-tk/lib/libtcl9.0.dylib",
    "/Library/Frameworks/Tcl.framework/Versions/9.0/Tcl",
    "/opt/homebrew/opt/tcl-tk@8/lib/libtcl8.6.dylib",
    "/Library/Frameworks/Tcl.framework/Versions/8.6/Tcl",
  ];
  assertEquals(found.filter((path) => order.includes(path)), order);
  assert(!found.some((path) => path.startsWith("/System")), "the system's Tcl is 8.5");
});

Deno.test("Windows knows each version's DLL names", () => {
  assertEquals(tkCandidates("windows", "tcl90.dll", "9.0")[0], "tcl9tk90.dll");
  assertEquals(tkCandidates("windows", "tcl86t.dll", "8.6")[0], "tk86t.dll");
});

Deno.test("Tk is looked for beside its Tcl first", () => {
  assertEquals(tkCandidates("linux", "/opt/x/libtcl8.6.so", "8.6")[0], "/opt/x/libtk8.6.so");
  assertEquals(tkCandidates("windows", "D:\\my tcl\\tcl90.dll", "9.0")[0], "D:\\my tcl\\tcl9tk90.dll");
  assertEquals(
    tkCandidates("darwin", "/Users/x/Tcl.framework/Versions/8.6/Tcl", "8.6")[0],
    "/Users/x/Tk.framework/Versions/8.6/Tk",
  );
});

Deno.test("an override is the only candidate", () => {
  for (const os of ["linux", "darwin", "windows"]) {
    assertEquals(tclCandidates(os, { tcl: "/a" }), ["/a"]);
    assertEquals(tkCandidates(os, "/a", "8.6", { tk: "/b" }), ["/b"]);
  }
  assertEquals(tclCandidates(Deno.build.os, { tk: "/b" }), tclCandidates(Deno.build.os));
});

Deno.test("each system has its own install command", () => {
  assertStringIncludes(installHint("linux"), "apt-get install");
  assertStringIncludes(installHint("darwin"), "brew install");
  assertStringIncludes(installHint("windows"), "winget install");
});
