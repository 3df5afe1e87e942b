// The many ways in which Windows spells a path. No test opens a network path.

import { assertEquals, assertNotEquals } from "@std/assert";
import { absoluteOnWindows } from "../../../ffi/sandbox/windows_paths.ts";
import { Tcl } from "../../../mod.ts";
import { ONLY_ON_WINDOWS, WINDOWS } from "../../support/platform.ts";
import { assertOutcomes, assertRefused, folderWith } from "./support.ts";

const FILES = { "data/a long name.txt": "alpha", "data/private notes/key": "hush", "private/key": "hush" };

function dataSandbox(folder) {
  const tcl = new Tcl({ permissions: { read: [folder.at("data")], write: [folder.at("data")] } });
  tcl.call("cd", folder.at("data"));
  return tcl;
}

function shortName(path) {
  using full = new Tcl();
  return full.callAs("string", "file", "attributes", path, "-shortname");
}

/** Spellings of the file `name` in `folder`, for a script that works in `data`. */
function spellings(folder, name) {
  const path = folder.at(name);
  const native = path.replaceAll("/", "\\");
  const relative = `..\\${name.replaceAll("/", "\\")}`;
  const forms = [native, `\\\\?\\${native}`, `//./${path}`, path.slice(2), relative, path.slice(0, 2) + relative];
  return [...forms, path.toUpperCase(), path.toLowerCase(), `${path}. `, shortName(path)];
}

Deno.test("each spelling of a path is judged as the file that it names", ONLY_ON_WINDOWS, () => {
  using folder = folderWith(FILES);
  using tcl = dataSandbox(folder);
  for (const path of spellings(folder, "data/a long name.txt")) assertEquals(tcl.call("file", "size", path), 5, path);
  for (const path of spellings(folder, "private/key")) {
    tcl.setVar("path", path);
    assertRefused(tcl, "open $path", "read");
    assertRefused(tcl, "file delete $path", "write");
  }
});

Deno.test("--deny-read holds for each spelling", ONLY_ON_WINDOWS, async () => {
  using folder = folderWith(FILES);
  const paths = [...spellings(folder, "data/private notes/key"), "private notes./key", "PRIVATE NOTES /key"];
  await assertOutcomes(
    { permissions: "inherit", flags: ["--allow-read", "--deny-read=private notes"], cwd: folder.at("data") },
    { "file size {a long name.txt}": "5", ...Object.fromEntries(paths.map((path) => [`open {${path}}`, "no read"])) },
  );
});

Deno.test("glob takes a backslash for a separator, and lists nothing outside the grant", ONLY_ON_WINDOWS, () => {
  using folder = folderWith(FILES);
  using tcl = dataSandbox(folder);
  assertEquals(tcl.evalAs("string", String.raw`glob {PRIV*\\K*}`), "{private notes/key}");
  assertRefused(tcl, String.raw`glob -directory . {..\\private\\*}`, "read");
  assertRefused(tcl, String.raw`glob -directory {..\private} *`, "read");
  assertRefused(tcl, String.raw`glob -path {..\private\k} *`, "read");
  assertRefused(tcl, `glob {${folder.path.slice(0, 2)}../private/*}`, "read");
  assertEquals(tcl.eval(String.raw`glob -nocomplain {..\private\*} {*\\..\\..\\private\\*}`), "");
});

Deno.test("a device's name is a system file in any folder, and a colon names no stream", ONLY_ON_WINDOWS, () => {
  using folder = folderWith(FILES);
  using tcl = dataSandbox(folder);
  using wide = new Tcl({ permissions: { read: true, write: true } });
  for (const name of ["con", "CONIN$", "aux.txt", "Com1:", "lpt1 .log", "prn/x", "//./pipe/none", "//?/GLOBALROOT/x"]) {
    for (const each of [tcl, wide]) assertRefused(each, `file size {${name}}`, "read");
  }
  assertEquals(wide.eval("close [open NUL w]"), "");
  assertEquals(tcl.eval("file exists {a long name.txt::$DATA}"), 0);
  assertEquals(tcl.eval("close [open {a long name.txt:stream} w]; llength [glob a*]"), 2);
});

// This is text alone, so that nothing can come to ask a server.
Deno.test("each spelling of a share is brought to one before it is checked", () => {
  for (const path of ["//server/share/a", "\\\\server\\share\\a.", "\\\\?\\UNC\\server\\share\\a", "\\a", "a"]) {
    assertEquals(absoluteOnWindows(path, () => "//server/share"), "//server/share/a", path);
  }
});

/** Wine 10 says that it has made a link, and makes none. */
function canMake(type) {
  using folder = folderWith({ "target/a": "" });
  try {
    Deno.symlinkSync(folder.at(type === "file" ? "target/a" : "target"), folder.at("link"), { type });
    return Deno.lstatSync(folder.at("link")).isSymlink;
  } catch {
    return false;
  }
}

for (const type of ["junction", "dir", "file"]) {
  Deno.test(`a link of the type ${type} does not lead out of the grant`, { ignore: !WINDOWS || !canMake(type) }, () => {
    using folder = folderWith(FILES);
    using tcl = dataSandbox(folder);
    const rest = type === "file" ? "" : "/key";
    Deno.symlinkSync(folder.at(type === "file" ? "private/key" : "private"), folder.at("data/out"), { type });
    assertRefused(tcl, `open out${rest}`, "read");
    assertRefused(tcl, `open out${rest} w`, "write");
    assertRefused(tcl, `file copy out${rest} copy`, "read");
    assertNotEquals(tcl.eval("glob o*"), "");
    assertEquals(folder.read("private/key"), "hush");
  });
}
