// Programs on every system, with Deno as the program.

import { assertEquals, assertThrows } from "@std/assert";
import { Tcl, TclError } from "../../../mod.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { assertLimited, assertRefused, folderWith } from "./support.ts";

const FILES = {
  "show.js": `console.log(JSON.stringify([Deno.args, Deno.env.toObject(), Deno.cwd().replaceAll("\\\\", "/")]));`,
  "upper.js": `for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
    Deno.stdout.writeSync(new TextEncoder().encode(text.toUpperCase()));
  }`,
  "fail.js": `console.log("out"); console.error("err"); Deno.exit(3);`,
  "wait.js": `setTimeout(() => {}, 600_000);`,
};

function runner(folder, options = {}) {
  const permissions = { run: [Deno.execPath()], read: [folder.path], write: [folder.path], env: ["SHOWN"] };
  const tcl = new Tcl({ permissions, ...options });
  tcl.setVar("deno", [Deno.execPath(), "run", "-A", "--no-config"]);
  tcl.call("cd", folder.path);
  return tcl;
}

Deno.test("a program gets its words as they are, the script's folder, and only the granted variables", () => {
  using folder = folderWith(FILES);
  using tcl = runner(folder);
  const ascii = AWKWARD_TEXTS.filter((text) => /^(?![<>|&2])[ -~]{0,100}$/.test(text));
  tcl.setVar("words", ["", "a b", 'a"b', "a\\", 'a \\"b\\', "%PATH%", ...ascii]);
  const script = "set env(SHOWN) yes; exec {*}$deno show.js {*}$words > out; set f [open out]";
  const output = tcl.evalAs("string", `${script}; fconfigure $f -encoding utf-8; read $f`);
  const [words, { SHOWN, HOME, USERPROFILE }, cwd] = JSON.parse(output);
  assertEquals(words, tcl.getVarAs({ list: "string" }, "words"));
  assertEquals([SHOWN, HOME, USERPROFILE, cwd], ["yes", undefined, undefined, folder.path]);
});

Deno.test("pipelines, redirections and failures work on every system", () => {
  using folder = folderWith(FILES);
  using tcl = runner(folder);
  const error = assertThrows(() => tcl.eval("exec {*}$deno fail.js"), TclError, "out\nerr");
  assertEquals([error.errorCode[0], error.errorCode[2]], ["CHILDSTATUS", "3"]);
  assertThrows(() => tcl.eval("exec {*}$deno fail.js |& {*}$deno upper.js"), TclError, "OUT\nERR");
  assertEquals(tcl.eval("exec {*}$deno upper.js << text"), "TEXT");
  const talk = `set f [open |[list {*}$deno upper.js] r+]; puts $f ping; flush $f
    fileevent $f readable {set line [gets $f]}; vwait line; close $f; set line`;
  assertEquals(tcl.eval(talk), "PING");
  assertRefused(tcl, "exec {*}$deno upper.js < ../outside", "read");
  assertRefused(tcl, "exec {*}$deno upper.js | ./other", "run");
});

Deno.test("the time limit ends a program, and a write that it does not read", () => {
  using folder = folderWith(FILES);
  using tcl = runner(folder, { limits: { time: 1000 } });
  assertLimited(tcl, "exec {*}$deno wait.js", "TIME");
  assertLimited(tcl, "set f [open |[list {*}$deno wait.js] w]; puts $f [string repeat x 1000000]", "TIME");
  assertLimited(tcl, "close $f", "TIME");
});
