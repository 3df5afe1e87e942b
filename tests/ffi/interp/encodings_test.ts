import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import { Tcl, TclError } from "../../../mod.ts";
import { outputOf } from "../../support/process.ts";
import { tclPath } from "../../support/platform.ts";

const utf8 = (text) => new TextEncoder().encode(text);

function withFile(content, body) {
  const folder = Deno.makeTempDirSync({ prefix: "scripts é " });
  const path = `${folder}/my script.tcl`;
  Deno.writeFileSync(path, typeof content === "string" ? utf8(content) : Uint8Array.from(content));
  using tcl = new Tcl();
  try {
    return body(tcl, path);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

Deno.test("text is converted to and from an encoding", () => {
  using tcl = new Tcl();
  const cases = [
    ["cp1252", "é€\0", [0xe9, 0x80, 0]],
    ["shiftjis", "漢字", [0x8a, 0xbf, 0x8e, 0x9a]],
    ["utf-8", "\ufeff😀\0", [0xef, 0xbb, 0xbf, 0xf0, 0x9f, 0x98, 0x80, 0]],
    ["utf-16be", "a😀", [0, 0x61, 0xd8, 0x3d, 0xde, 0]],
    ["koi8-r", "", []],
  ];
  for (const [encoding, text, bytes] of cases) {
    assertEquals(tcl.fromUtf8(text, encoding), Uint8Array.from(bytes));
    assertEquals(tcl.toUtf8(Uint8Array.from(bytes), encoding), text);
  }
  assertEquals(tcl.toUtf8(new Uint8Array(10_000).fill(0x80), "cp1252"), "€".repeat(10_000));
});

Deno.test("the encoding is the system's unless one is named", () => {
  using tcl = new Tcl();
  const system = tcl.evalAs("string", "encoding system");
  assertEquals(tcl.fromUtf8("é"), tcl.fromUtf8("é", system));
  assertEquals(tcl.toUtf8(tcl.fromUtf8("é", system)), "é");
});

Deno.test("what an encoding cannot hold is an error, never a guess", () => {
  using tcl = new Tcl();
  assertThrows(() => tcl.fromUtf8("ab漢", "cp1252"), TclError, "no U+6F22, which is at index 2");
  assertThrows(() => tcl.fromUtf8("😀", "iso8859-1"), TclError, "no U+1F600");
  assertThrows(() => tcl.fromUtf8("\ud800", "utf-8"), TclError, "U+D800");
  assertThrows(() => tcl.toUtf8(Uint8Array.of(0x61, 0xe9, 0x61), "utf-8"), TclError, "after 1 characters");
  assertThrows(() => tcl.toUtf8(Uint8Array.of(0x61, 0x8a), "shiftjis"), TclError, "after 1 characters");
  assertThrows(() => tcl.fromUtf8("a", "klingon"), TclError, 'unknown encoding "klingon"');
  assertThrows(() => tcl.toUtf8("text"), TypeError, "Uint8Array");
});

Deno.test("getEncs lists built-in and loadable encodings", () => {
  using tcl = new Tcl();
  for (const name of ["utf-8", "iso8859-1", "cp1252", "shiftjis", "utf-16le"]) {
    assert(tcl.getEncs().includes(name), name);
  }
});

Deno.test("evalFile runs a file as source does", () => {
  withFile("set name {é😀}\nreturn [info script]\nerror unreached", (tcl, path) => {
    assertEquals(tcl.evalFile(path), path);
    assertEquals(tcl.evalFile(toFileUrl(path)), tclPath(path));
    assertEquals([tcl.getVar("name"), tcl.eval("info script")], ["é😀", ""]);
  });
});

Deno.test("evalFile gives the same result however the file was saved", () => {
  const script = "set text {é\n漢}\nstring cat $text \\\n  !\n";
  using tcl = new Tcl();
  const forms = [
    script,
    `\ufeff${script}`,
    script.replaceAll("\n", "\r\n"),
    script.replaceAll("\n", "\r"),
    [...utf8(script), 0x1a, 0xff, 0xfe],
    tcl.fromUtf8(`\ufeff${script}`, "utf-16le"),
    tcl.fromUtf8(`\ufeff${script.replaceAll("\n", "\r\n")}\x1a`, "utf-16be"),
    [...tcl.fromUtf8(`\ufeff${script}`, "utf-16le"), 0x1a],
  ];
  for (const form of forms) withFile(form, (tcl, path) => assertEquals(tcl.evalFile(path), "é\n漢!"));
});

Deno.test("evalFile takes an encoding, which a byte-order mark overrules", () => {
  withFile([...utf8("set x "), 0xe9], (tcl, path) => assertEquals(tcl.evalFile(path, { encoding: "cp1252" }), "é"));
  withFile("\ufeffset x é", (tcl, path) => assertEquals(tcl.evalFile(path, { encoding: "cp1252" }), "é"));
});

Deno.test("bytes that are not UTF-8 get an error that names the line and the option, and nothing runs", () => {
  withFile([...utf8("set ran 1\r\n\r\nset x caf"), 0xe9, 0x0a], (tcl, path) => {
    assertMatch(assertThrows(() => tcl.evalFile(path), TclError).message, /line 3 is not utf-8.*`encoding` option/);
    assertEquals(tcl.eval("info exists ran"), 0);
  });
  for (const unmarked of [[0x73, 0, 0x65, 0], [0, 0x73, 0, 0x65], [0xff, 0xfe, 0, 0, 0x73, 0, 0, 0]]) {
    withFile(unmarked, (tcl, path) => assertThrows(() => tcl.evalFile(path), TclError, "`encoding` option"));
  }
});

Deno.test("an error in a file names the file and the line", () => {
  withFile("set a 1\n\nerror oops", (tcl, path) => {
    const { errorInfo } = assertThrows(() => tcl.evalFile(path), TclError, "oops");
    assert(errorInfo.endsWith(`(file "${path}" line 3)`), errorInfo);
  });
});

Deno.test("a path that is no readable file is an error that names it", () => {
  using tcl = new Tcl();
  assertThrows(() => tcl.evalFile("/nowhere/x.tcl"), TclError, '"/nowhere/x.tcl": no such file');
  assertThrows(() => tcl.evalFile("/"), TclError, '"/"');
  assertThrows(() => tcl.evalFile("|echo puts"), TclError, "no such file");
  assertThrows(() => tcl.evalFile(new URL("data:,x")), TypeError, "file: URL");
  assertThrows(() => tcl.evalFile("x", { encodng: "a" }), TypeError, "encodng");
});

Deno.test("evalFile needs no read permission", async () => {
  const path = Deno.makeTempFileSync();
  Deno.writeTextFileSync(path, "expr {6 * 7}");
  try {
    assertEquals(await outputOf(`console.log(new Tcl().evalFile(${JSON.stringify(path)}))`), "42\n");
  } finally {
    Deno.removeSync(path);
  }
});
