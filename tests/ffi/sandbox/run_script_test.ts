import { assertEquals, assertStringIncludes } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { folderWith } from "./support.ts";

const EXAMPLE = fromFileUrl(new URL("../../../examples/run_script.ts", import.meta.url));

async function run(folder, flags, ...args) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-config", "--quiet", "--allow-ffi", ...flags, EXAMPLE, ...args],
    cwd: folder.path,
    env: { NO_COLOR: "1" },
  }).output();
  // Tcl ends its lines as the system does.
  const text = (bytes) => new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
  return { code, stdout: text(stdout), stderr: text(stderr) };
}

Deno.test("run_script gives the script its arguments and its exit status", async () => {
  using folder = folderWith({ "a.tcl": "puts -nonewline [list $argv0 $argc [lindex $argv 0]]; exit [lindex $argv 1]" });
  assertEquals(await run(folder, [], "a.tcl", "[é] $x", "3"), { code: 3, stdout: "a.tcl 2 {[é] $x}", stderr: "" });
});

Deno.test("run_script grants exactly Deno's flags, and prints Tcl's stack on an error", async () => {
  using folder = folderWith({ "a.tcl": "proc show {} {\n  puts [read [open data/x]]\n}\nshow", "data/x": "text" });
  assertEquals(await run(folder, ["--allow-read=data"], "a.tcl"), { code: 0, stdout: "text\n", stderr: "" });
  for (const flags of [[], ["--allow-read", "--deny-read=data"]]) {
    const { code, stdout, stderr } = await run(folder, flags, "a.tcl");
    assertEquals([code, stdout], [1, ""]);
    for (const part of ['Cannot read "data/x"', "--allow-read", '(procedure "show" line 2)', '(file "a.tcl" line 4)']) {
      assertStringIncludes(stderr, part);
    }
  }
});

Deno.test("run_script reads files as people save them", async () => {
  const text = "puts \\\r\n  {café €}\r\n";
  const littleEndian = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (unit) => unit.charCodeAt(0)).buffer);
  const files = {
    "mes scripts/été 1.tcl": text,
    "bom.tcl": `\ufeff${text}`,
    "ctrl-z.tcl": `${text}\x1a`,
    "utf-16le.tcl": littleEndian,
    "utf-16be.tcl": littleEndian.map((_, i) => littleEndian[i ^ 1]),
  };
  using folder = folderWith(files);
  for (const name of Object.keys(files)) {
    assertEquals(await run(folder, [], name), { code: 0, stdout: "café €\n", stderr: "" }, name);
  }
});

Deno.test("run_script asks for the encoding of a file in a code page", async () => {
  using folder = folderWith({ "a.tcl": Uint8Array.from("puts caf\xe9", (unit) => unit.charCodeAt(0)) });
  const { code, stderr } = await run(folder, [], "a.tcl");
  assertEquals(code, 1);
  assertStringIncludes(stderr, "--encoding=NAME");
  assertEquals((await run(folder, [], "--encoding=cp1252", "a.tcl")).stdout, "café\n");
});

Deno.test("run_script reports a script that passes a limit or crashes Tcl", async () => {
  using folder = folderWith({ "a.tcl": "eval [lindex $argv 0]" });
  const cases = [
    ["--memory=8", "string repeat x 100000000", "memory limit exceeded"],
    ["--time=50", "while 1 {}", "time limit exceeded"],
    ["--memory=512", "eval [string repeat {[list } 100000]", "crashed"],
  ];
  for (const [option, script, reason] of cases) {
    const { code, stderr } = await run(folder, [], option, "a.tcl", script);
    assertEquals(code, 1);
    assertStringIncludes(stderr, reason);
  }
});

Deno.test("run_script explains a missing argument or file", async () => {
  using folder = folderWith();
  const [usage, missing] = [await run(folder, []), await run(folder, [], "none.tcl")];
  assertEquals([usage.code, missing.code], [2, 1]);
  assertStringIncludes(usage.stderr, "Usage");
  assertStringIncludes(missing.stderr, '"none.tcl": no such file');
});
