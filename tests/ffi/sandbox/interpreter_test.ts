import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { callbackCounts } from "../../../ffi/sys/c_callbacks.ts";
import { Flags, Tcl, TclError } from "../../../mod.ts";
import { WINDOWS } from "../../support/platform.ts";
import { outputOf, runProgram } from "../../support/process.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { assertOutcomes, assertRefused, folderWith } from "./support.ts";

const ALL_COMMANDS = `apply {{} {
  set namespaces ::
  while {[llength $namespaces] > 0} {
    set namespaces [lassign $namespaces namespace]
    lappend namespaces {*}[namespace children $namespace]
    foreach name [info commands [string trimright $namespace :]::*] {
      if {[catch {info body $name}]} {lappend commands $name}
    }
  }
  return $commands
}}`;

/** The commands that the list beside this file gives under some labels. A line is a label, a namespace and names. */
function listedCommands(...labels) {
  const lines = Deno.readTextFileSync(new URL("./commands.txt", import.meta.url)).split("\n");
  return lines.map((line) => line.split(" ")).filter(([which]) => labels.includes(which))
    .flatMap(([, namespace, ...names]) => names.map((name) => namespace + name)).sort();
}

Deno.test("a sandbox and its children have exactly the listed commands, whatever is granted", () => {
  const optional = listedCommands("some");
  for (const permissions of ["none", "inherit"]) {
    using tcl = new Tcl({ permissions });
    for (const script of [ALL_COMMANDS, `[interp create] eval {${ALL_COMMANDS}}`]) {
      const visible = tcl.evalAs({ list: "string" }, script).filter((name) => !/^::oo::Obj\d+::/.test(name));
      const always = (names) => names.filter((name) => !optional.includes(name));
      assertEquals(always(visible.sort()), always(listedCommands("both", tcl.version[0])));
    }
  }
});

Deno.test("computation, clock, encodings and path arithmetic need no grant and no flag", async () => {
  await assertOutcomes(
    { permissions: "none" },
    {
      "expr {max(2**70, 1.5) + min(3, -1)}": "1180591620717411303423",
      "oo::class create A {method m {} {dict get {a 1} a}}; [A new] m": "1",
      "binary encode hex [encoding convertto cp1252 é€]": "e980",
      "encoding convertfrom shiftjis \\x82\\xa0": "あ",
      "clock format 0 -timezone :Europe/Paris -locale fr -format {%A %H}": "jeudi 01",
      "clock add [clock scan 1970-01-02 -gmt 1] 1 day -gmt 1": "172800",
      "expr {[clock seconds] > 0}": "1",
      "list [file join a b] [file dirname a/b] [file rootname a.b] [file split /a]": "a/b a a {/ a}",
      "zlib inflate [zlib deflate abc]": "abc",
    },
  );
});

Deno.test("puts reaches stdout in order with the host's, and cannot disturb the host's channels", async () => {
  const output = await outputOf(`
    const [host, tcl] = [new Tcl(), new Tcl({ permissions: "none" })];
    host.eval("puts -nonewline a");
    tcl.eval("puts é; interp share {} stdout [interp create c]; c eval {puts child}; array set v {k 1 kk 2}; parray v");
    console.log(tcl.evalAs("string", "lsort [chan names]"));
    tcl.eval("fconfigure stdout -translation crlf; close stdout");
    host.eval("puts b");`);
  assertEquals(output, "aé\nchild\nv(k)  = 1\nv(kk) = 2\nstderr stdout\nb\n");
});

Deno.test("puts reaches stderr", async () => {
  const { stdout, stderr } = await runProgram(`new Tcl({ permissions: "none" }).eval("puts stderr warning");`);
  assertEquals([stdout, stderr], ["", "warning\n"]);
});

Deno.test("the host's evalFile needs no grant and no flag", async () => {
  using folder = folderWith({ "config.tcl": "string cat [file tail [info script]]" });
  const source = `console.log(new Tcl({ permissions: "none" }).evalFile("config.tcl"));`;
  assertEquals(await outputOf(source, { cwd: folder.path }), "config.tcl\n");
});

Deno.test("what no grant opens is refused even with every permission", async () => {
  const scripts = [
    "load {} Tk",
    "package require Tk",
    "js Math.max 1 2",
    "exit 3",
    "encoding system ascii",
    "::tcl::encoding::system ascii",
    "encoding dirs .",
    "info hostname",
    "interp invokehidden {} exit",
    "interp expose {} exit",
    "interp marktrusted {}",
    "interp limit {} time -seconds {}",
    "interp recursionlimit {} 100000",
    "[interp create] limit commands -value {}",
    "[interp create] invokehidden exit",
  ];
  const expected = Object.fromEntries(scripts.map((script) => [script, "no never"]));
  await assertOutcomes({ permissions: "inherit", flags: ["-A"] }, expected);
});

Deno.test("a script cannot change how its host prints numbers", () => {
  using host = new Tcl();
  using tcl = new Tcl({ permissions: "none" });
  tcl.eval("catch {set tcl_precision 3}; unset -nocomplain tcl_precision; catch {set tcl_precision 3}");
  assertEquals(host.evalAs("string", "expr {1 / 8.0 / 8}"), "0.015625");
});

Deno.test("a child has its parent's grants, and a -safe child has none", () => {
  using folder = folderWith({ "data/a": "12", "secret": "" });
  using tcl = new Tcl({ permissions: { read: [folder.at("data")] } });
  const [inside, outside] = ["data/a", "secret"].map((name) => `{file size {${folder.at(name)}}}`);
  tcl.eval("interp create a; interp create {a b}; interp create -safe s; s eval {interp create t}");
  assertEquals(tcl.evalAs("number", `interp eval {a b} ${inside}`), 2);
  for (const script of [`a eval ${outside}`, `interp eval {a b} ${outside}`, `interp eval {s t} ${inside}`]) {
    assertRefused(tcl, script, "read");
  }
  assertRefused(tcl, "a eval {exec true}", "run");
});

Deno.test("children have aliases and channels, and go with their parent", () => {
  using tcl = new Tcl({ permissions: "none" });
  const text = (script) => tcl.evalAs("string", script);
  assertEquals(text("interp create a; interp create {a b}; a alias up list 1; a eval up 2"), "1 2");
  assertEquals(text("interp alias {} down {a b} set x; down 5; interp eval {a b} {set x}"), "5");
  assertEquals(
    text("lassign [chan pipe] r w; interp transfer {} $w a; a eval puts $w hi; a eval close $w; gets $r"),
    "hi",
  );
  assertEquals(text("list [interp children] [interp exists {a b}] [interp issafe a] [a aliases]"), "a 1 1 up");
  assertEquals(text("interp delete a; list [interp exists a] [info commands a]"), "0 {}");
  assertThrows(() => tcl.eval("interp eval sandbox0 list"), TclError, "could not find interpreter");
});

Deno.test("values, traces, registered commands and evalAsync work as in full Tcl", async () => {
  using tcl = new Tcl({ permissions: "none", limits: { time: 60_000, commands: 1e6 } });
  for (const text of AWKWARD_TEXTS) assertEquals(tcl.callAs("string", "set", "x", text), text);
  assertEquals(tcl.evalAs({ dict: "number" }, "dict create a 1"), new Map([["a", 1]]));
  for (let i = 0; i < 20; i++) assertEquals(tcl.eval("list [expr {6 * 7}] 007"), [42, "007"]);

  using _trace = tcl.traceVar("fixed", null, Flags.TRACE_WRITES, () => "it is fixed");
  assertThrows(() => tcl.eval("set fixed 1"), TclError, "it is fixed");

  const cause = new Error("from the host");
  tcl.register("fail", () => {
    throw cause;
  });
  assertStrictEquals(assertThrows(() => tcl.eval("fail"), TclError).cause, cause);

  tcl.register("twice", (n) => Promise.resolve(n * 2), { args: ["number"] });
  assertEquals(await tcl.evalAsync("after 1 {set v 21}; vwait v; after 1; twice $v"), 42);
  const controller = new AbortController();
  const waiting = tcl.evalAsync("try {vwait never} finally {set cleaned 1}", { signal: controller.signal });
  controller.abort(cause);
  assertStrictEquals(await assertRejects(() => waiting), cause);
  assertEquals(tcl.getVarAs("boolean", "cleaned"), true);
});

Deno.test("closing a sandbox frees its callbacks and descriptors, and writes its files", () => {
  using folder = folderWith();
  const use = () => {
    using tcl = new Tcl({ permissions: { write: [folder.path], net: ["127.0.0.1"] }, limits: { time: 60_000 } });
    tcl.call("puts", tcl.call("open", folder.at("log"), "a"), "line");
    tcl.eval("interp create a; after 9999 list; chan pipe; socket -server list -myaddr 127.0.0.1 0");
  };
  const held = () => [callbackCounts(), WINDOWS || Array.from(Deno.readDirSync("/dev/fd")).length];
  use();
  const before = held();
  for (let i = 0; i < 3; i++) use();
  assertEquals([held(), folder.read("log")], [before, (WINDOWS ? "line\r\n" : "line\n").repeat(4)]);
});
