// Ways in which a script might leave its grants, learn of what lies outside them, or use up what the host needs.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { lacksOnWindows, tclPath } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { assertLimited, assertOutcomes, assertRefused, folderWith, WITH_LINKS } from "./support.ts";

/** A sandbox that may read and write the folder `plugin`, and works there. */
function inPlugin(folder) {
  const tcl = new Tcl({ permissions: { read: [folder.at("plugin")], write: [folder.at("plugin")] } });
  tcl.call("cd", folder.at("plugin"));
  return tcl;
}

Deno.test("the first source of a copy or rename cannot lead the second out of the grant", WITH_LINKS, () => {
  for (const verb of ["copy", "rename"]) {
    // Where it is, the link leads to plugin/. In out/ it leads to the folder above.
    using folder = folderWith({
      "plugin/lib/v1/root": { link: "../.." },
      "plugin/out/.keep": "",
      "private/key": "hush",
    });
    using tcl = inPlugin(folder);
    assertThrows(() => tcl.eval(`file ${verb} lib/v1/root out/root/private/key out`), TclError, "no ");
    assertEquals([folder.list("plugin/out"), folder.list("private")], [[".keep", "root"], ["key"]]);
  }
});

Deno.test("the first source of a rename cannot lead the target out of the grant", WITH_LINKS, () => {
  using folder = folderWith({
    "plugin/a/b/next": { link: "../../private" },
    "plugin/out/next": { link: "." },
    "plugin/file": "",
    "private/key": "",
  });
  using tcl = inPlugin(folder);
  assertRefused(tcl, "file rename -force a/b/next file out/next", "write");
  assertEquals(folder.list("private"), ["key"]);
});

Deno.test("glob, copy and rename do not tell what a link outside the grant leads to", WITH_LINKS, () => {
  const answers = ["../private", "../private/key", "../private/none"].map((link) => {
    using folder = folderWith({ "plugin/link": { link }, "plugin/a": "a", "private/key": "" });
    using tcl = inPlugin(folder);
    const globs = ["d", "f", "r", "w", "x", "l", "{f l}", "{l r}"].flatMap((types) =>
      ["li*", "link"].map((pattern) => `glob -nocomplain -types ${types} ${pattern}`)
    );
    const scripts = [...globs, "glob -nocomplain li*/ link/", "file copy a link", "file rename a link"];
    const results = [...scripts, "file copy -force a link; file type link"]
      .map((script) => tcl.evalAs("string", `list [catch {${script}} result] $result`));
    assertEquals([folder.list("private"), results.at(-1)], [["key"], "0 file"]);
    return results;
  });
  assertEquals(answers, [answers[2], answers[2], answers[2]]);
});

Deno.test("what Deno keeps for --allow-all needs every permission", lacksOnWindows("/dev and /proc"), async () => {
  await assertOutcomes(
    { permissions: "inherit", flags: ["--allow-read", "--allow-write"] },
    {
      "file exists /dev/shm": "no read",
      "glob /dev/shm/*": "no read",
      "file exists /tmp/../dev/shm/x": "no read",
      "file exists /proc/self/cwd": "no read",
      "file exists /dev/null": "1",
    },
  );
});

Deno.test("no command loads a script's own file as an encoding", () => {
  // If Tcl loaded it, this would be a valid encoding, so a success shows the hole and nothing aborts.
  using folder = folderWith({ "plugin/own.enc": "# own\nS\n003F 0 0\n", "plugin/a.tcl": "" });
  using tcl = inPlugin(folder);
  const own = tclPath(folder.at("plugin/own"));
  tcl.eval("lassign [chan pipe] r w");
  for (const name of [own, `${"../".repeat(12)}${own.replace(/^(\w:)?\//, "")}`]) {
    tcl.setVar("name", name);
    const scripts = [
      "encoding convertto $name a",
      "encoding convertfrom $name a",
      "fconfigure $r -encoding $name",
      "chan configure $r -blocking 1 -en $name",
      "source -encoding $name a.tcl",
      "[interp create -safe] invokehidden source -encoding $name a.tcl",
    ];
    for (const script of scripts) assertThrows(() => tcl.eval(script), TclError, "unknown encoding", script);
  }
});

Deno.test("a sandbox has 256 channels at a time, of whatever kind", () => {
  using folder = folderWith({ a: "" });
  using tcl = new Tcl({ permissions: { read: [folder.path], net: ["127.0.0.1"], run: [Deno.execPath()] } });
  tcl.eval("set port [lindex [fconfigure [socket -server list -myaddr 127.0.0.1 0] -sockname] 2]; interp create child");
  tcl.setVar("file", folder.at("a"));
  tcl.setVar("deno", Deno.execPath());
  tcl.eval("set last [open $file]; child eval {for {set i 0} {$i < 127} {incr i} {chan pipe}}");
  const openers = ["chan pipe", "open $file", "socket 127.0.0.1 $port", "socket -server list -myaddr 127.0.0.1 0"];
  for (const script of [...openers, "exec $deno --version"]) {
    assertEquals(assertThrows(() => tcl.eval(script), TclError, "too many open files", script).errorCode[1], "EMFILE");
  }
  tcl.eval("close $last; open $file; interp delete child; chan pipe");
});

Deno.test(
  "a channel whose descriptor is too high for Tcl 8.6 still has its events",
  lacksOnWindows("descriptors"),
  async () => {
    const output = await outputOf(`
    const boxes = Array.from({ length: 5 }, () => new Tcl({ permissions: "none" }));
    for (const tcl of boxes) tcl.eval("catch {while 1 {lassign [chan pipe] r w}}");
    const script = "fileevent $r readable {set line [gets $r]}; puts $w hello; flush $w; vwait line; set line";
    console.log(boxes[4].eval(script), await boxes[4].evalAsync(script));`);
    assertEquals(output, "hello hello\n");
  },
);

Deno.test("the limits hold for the work that is done on a script's behalf", () => {
  using folder = folderWith({ a: "" });
  for (const [limit, limits] of Object.entries({ TIME: { time: 100 }, COMMANDS: { commands: 50 } })) {
    using tcl = new Tcl({ permissions: { read: [folder.path] }, limits });
    tcl.setVar("folder", folder.path);
    assertLimited(tcl, "glob -nocomplain -directory $folder [string repeat {{a,b}} 40]", limit);
    // On Tcl 9 a date is mostly the work of C, and quick.
    if (tcl.version.startsWith("8")) assertLimited(tcl, "clock format 0 -format [string repeat %c 60000]", limit);
    assertEquals(tcl.eval("expr {6 * 7}"), 42);
  }
});

Deno.test("the time limit ends a read that never has to wait", lacksOnWindows("/dev/zero"), () => {
  using tcl = new Tcl({ permissions: { read: true, write: true }, limits: { time: 100 } });
  assertLimited(tcl, "fcopy [open /dev/zero rb] [open /dev/null wb]", "TIME");
  assertLimited(tcl, "read [open /dev/urandom {RDONLY NONBLOCK BINARY}]", "TIME");
});

Deno.test("each channel handler has its own allowance while the host is in a vwait of its own", () => {
  using host = new Tcl();
  using tcl = new Tcl({ permissions: "none", limits: { commands: 1000 } });
  tcl.register("done", (outcome) => void host.setVar("outcome", outcome));
  tcl.eval(`
    proc bgerror {message} {done $message}
    lassign [chan pipe] r w
    fileevent $w writable {
      for {set i 0} {$i < 300} {incr i} {}
      if {[incr runs] == 20} {close $w; done fine}
    }`);
  assertEquals(host.eval("vwait outcome; set outcome"), "fine");
});

Deno.test("no path or name gives a child Tcl's unchecked commands", () => {
  using tcl = new Tcl({ permissions: "none" });
  for (const path of ["{{a b}}", "{ a }", "{}", "::", "a::", "ns::child", "-- -safe", "-safe s", "-s t", "u -safe"]) {
    tcl.eval(`namespace eval elsewhere {catch {interp create ${path}}}`);
  }
  tcl.eval(
    "proc old {} {}; trace add command old delete {apply {args {catch {interp eval old list}}}}; interp create old",
  );
  const children = tcl.evalAs({ list: "string" }, "interp children");
  assert(children.includes("old") && children.includes("s"));
  for (const name of children) {
    tcl.setVar("name", name);
    for (const start of ["interp invokehidden [list $name]", "namespace eval elsewhere [list $name] invokehidden"]) {
      const error = assertThrows(() => tcl.eval(`${start} glob *`), TclError);
      assert(/no read permission|invalid hidden command/.test(error.message), `${name}: ${error.message}`);
    }
  }
});

Deno.test("a child that is made with no room left for calls is whole, or is not there", () => {
  using tcl = new Tcl({ permissions: "none" });
  tcl.register("nest", (script) => tcl.eval(script), { args: ["string"] });
  tcl.eval(
    `proc dive {depth} {catch {nest [list dive [incr depth]]}; if {[incr ::tries] < 30} {catch {interp create}}}`,
  );
  tcl.eval("dive 0");
  const hidden = tcl.evalAs({ list: "string" }, "lmap child [interp children] {$child hidden}");
  assert(hidden.length > 0 && hidden.length < 29);
  assertEquals(new Set(hidden), new Set([""]));
});

Deno.test("a sandbox has 100 interpreters at a time, and one that deletes itself stops", async () => {
  using tcl = new Tcl({ permissions: "none", limits: { time: 60_000 } });
  assertThrows(() => tcl.eval("while 1 {interp create -safe}"), TclError, "may have 100");
  tcl.eval("interp delete {*}[interp children]; proc fresh {} {interp create a; a alias die interp delete a}");
  assertThrows(() => tcl.eval("fresh; a eval {apply {{} {while 1 {catch die}}}}"), TclError);
  tcl.eval("fresh; a eval {after 0 die; after 0 {error late}}");
  await until(() => !tcl.evalAs("boolean", "interp exists a"));
});

Deno.test("on Tcl 8.6, a time zone that a script has made up is refused, and real ones work", () => {
  using tcl = new Tcl({ permissions: "none" });
  const summer = "clock scan {2020-07-01 12:00} -format {%Y-%m-%d %H:%M} -timezone :Europe/Lisbon";
  assertEquals(tcl.evalAs("string", `clock format [${summer}] -format %H:%M -gmt 1`), "11:00");
  if (!tcl.version.startsWith("8.")) return;
  const endless = Array.from({ length: 40 }, (_, i) => [10 * i, -10 * (i + 1), 0, "X"]);
  for (const table of [[[]], [[1]], [[0, "x"]], endless]) {
    tcl.setVar("::tcl::clock::TZData(:Made/Up)", table);
    for (const script of ["clock format 0 -timezone :Made/Up", "clock scan 1970-01-01 -timezone :Made/Up"]) {
      assertThrows(() => tcl.eval(script), TclError, "its table is malformed");
    }
  }
});
