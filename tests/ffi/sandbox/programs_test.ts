import { assertEquals } from "@std/assert";
import { Tcl } from "../../../mod.ts";
import { lacksOnWindows } from "../../support/platform.ts";
import { outputOf } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { assertOutcomes, assertRefused, folderWith } from "./support.ts";

/** The tests of programs that also run on Windows are in pipelines_test.ts. */
const WITH_SHELL = lacksOnWindows("shell scripts that run as programs");

const FILES = {
  "bin/hello": { program: 'echo "hello $1"' },
  "bin/copy": { program: 'while read -r line; do echo "[$line]"; done' },
  "bin/show": { program: 'echo "$SHOWN/$SECRET/$HOME"' },
  "bin/mark": { program: ": > marked" },
  "bin/other-name": { link: "hello" },
  "fake/hello": { program: ": > marked" },
  "data/in": "line\n",
  "out/keep": "kept",
};

function inFolder(folder, options) {
  return { cwd: folder.path, env: { PATH: folder.at("bin"), SHOWN: "shown", SECRET: "hush" }, ...options };
}

const WAYS = {
  "a list": { permissions: { run: ["hello", "bin/copy"], read: ["data"], write: ["out"] }, flags: ["-A"] },
  "flags": { permissions: "inherit", flags: ["--allow-run=hello,copy", "--allow-read=data", "--allow-write=out"] },
};

for (const [way, options] of Object.entries(WAYS)) {
  Deno.test(`run opens exec and open |, for each program of a pipeline, by ${way}`, WITH_SHELL, async () => {
    using folder = folderWith(FILES);
    await assertOutcomes(inFolder(folder, options), {
      "exec hello {a b}": "hello a b",
      "exec bin/hello x | copy": "[hello x]",
      "set f [open |copy r+]; puts $f ping; flush $f; list [gets $f] [llength [pid $f]] [close $f]": "{[ping]} 1 {}",
      "exec mark": "no run",
      "exec hello | mark": "no run",
      "exec hello |& mark &": "no run",
      "exec < data/in mark": "no run",
      "open {|hello | mark}": "no run",
      "exec fake/hello": "no run",
      "exec other-name": "no run",
      "exec missing": "no run",
    });
    assertEquals(folder.list("."), ["bin", "data", "fake", "out"]);
  });

  Deno.test(`a redirection needs its file's grant, by ${way}`, WITH_SHELL, async () => {
    using folder = folderWith(FILES);
    const writes = [">", ">>", "2>", "2>>", ">&", ">>&"].flatMap((sign) => [`${sign} data/in`, `${sign}data/in`]);
    await assertOutcomes(inFolder(folder, options), {
      "exec copy < data/in > out/new; exec hello >>out/new": "",
      "exec copy <out/keep": "no read",
      "exec copy > out/keep < bin/hello": "no read",
      "open {|hello > data/in} w": "no write",
      "exec copy <@stdin": 'error: can not find channel named "stdin"',
      ...Object.fromEntries(writes.map((words) => [`exec hello ${words}`, "no write"])),
    });
    assertEquals(["out/new", "out/keep", "data/in"].map(folder.read), ["[line]\nhello \n", "kept", "line\n"]);
  });
}

Deno.test("run never exceeds the process's flags, --deny-run and revocation included", WITH_SHELL, async () => {
  using folder = folderWith(FILES);
  await assertOutcomes(inFolder(folder, { permissions: { run: true } }), { "exec hello": "no run" });
  await assertOutcomes(inFolder(folder, { permissions: "inherit", flags: ["--allow-run", "--deny-run=hello"] }), {
    "exec copy << a\\n": "[a]",
    "exec hello": "no run",
    "exec other-name": "no run",
    "exec missing": 'error: couldn\'t execute "missing": no such file or directory',
    "revoke run; exec copy": "no run",
  });
});

Deno.test(
  "a program sees only the granted variables, and the script's PATH does not choose it",
  WITH_SHELL,
  async () => {
    using folder = folderWith(FILES);
    const permissions = { run: ["show", "hello"], env: ["SHOWN", "PATH", "LD_*"] };
    await assertOutcomes(inFolder(folder, { permissions, flags: ["-A"] }), {
      "exec show": "shown//",
      "set env(SHOWN) {> x}; exec show": "> x//",
      "unset env(SHOWN); exec show": "//",
      "set env(PATH) fake; exec hello": "hello ",
      "set env(LD_LIBRARY_PATH) fake; exec hello": "no run",
    });
  },
);

Deno.test("env holds the granted names and no others", async () => {
  const env = { APP_A: "a", APP_B: "b", APP_DENIED: "x", ONE: "1", SECRET: "hush" };
  const ways = [
    { permissions: { env: ["ONE", "APP_*", "UNSET"] }, flags: ["--allow-env", "--deny-env=APP_DENIED"] },
    { permissions: "inherit", flags: ["--allow-env=ONE,APP_*,UNSET", "--deny-env=APP_DENIED"] },
  ];
  for (const options of ways) {
    await assertOutcomes(
      { ...options, env },
      {
        "list $env(ONE) [apply {{} {global env; set env(APP_A)}}]": "1 a",
        "lsort [array names env]": "APP_A APP_B ONE",
        "list [info exists env(SECRET)] [info exists env(UNSET)] [info exists env(APP_B)]": "0 0 1",
        "set env(SECRET)": "no env",
        "set env(APP_DENIED)": "no env",
        "set env(SECRET) x": "no env",
        "array size env": "3",
        "revoke env; set env(ONE)": "no env",
        "array get env": "",
      },
    );
  }
});

Deno.test("env follows the process's variables, and keeps its own changes", () => {
  using tcl = new Tcl({ permissions: { env: ["DENOTK_SANDBOX_TEST"] } });
  Deno.env.set("DENOTK_SANDBOX_TEST", "host");
  try {
    assertEquals(tcl.evalAs("string", "array names env"), "DENOTK_SANDBOX_TEST");
    assertEquals(tcl.getArray("env", "DENOTK_SANDBOX_TEST"), "host");
    tcl.eval("set env(DENOTK_SANDBOX_TEST) script");
    assertEquals([tcl.eval("set env(DENOTK_SANDBOX_TEST)"), Deno.env.get("DENOTK_SANDBOX_TEST")], ["script", "host"]);
    assertRefused(tcl, "set env(PATH)", "env");
  } finally {
    Deno.env.delete("DENOTK_SANDBOX_TEST");
  }
});

Deno.test("exec gives the results and errors of full Tcl", WITH_SHELL, () => {
  using folder = folderWith({ talk: { program: 'echo out; [ -z "$2" ] || echo "$2" >&2; exit "$1"' } });
  using full = new Tcl();
  using tcl = new Tcl({ permissions: { run: [folder.at("talk")], write: [folder.path] }, limits: { time: 60_000 } });
  const cases = [
    "$talk 0",
    "-keepnewline -- $talk 0",
    "$talk 3",
    "$talk 0 é",
    "$talk 3 err",
    "$talk 0 err 2>@1",
    "$talk 2 > $talk.out",
    "-ignorestderr $talk 0 > $talk.out",
    "$talk 0 |",
    "$talk 0 >",
  ];
  for (const words of cases) {
    const script =
      `set errorCode {}; list [catch {exec ${words}} result] $result [lindex $errorCode 0] [lindex $errorCode 2]`;
    for (const interpreter of [full, tcl]) interpreter.setVar("talk", folder.at("talk"));
    assertEquals(tcl.evalAs("string", script), full.evalAs("string", script), words);
  }
});

Deno.test("exec & returns while the program runs on", WITH_SHELL, async () => {
  using folder = folderWith({ wait: { program: 'read -r line; echo "$line" > "$0.out"' } });
  using tcl = new Tcl({ permissions: { run: [folder.at("wait")] } });
  tcl.setVar("program", folder.at("wait"));
  assertEquals(tcl.eval("lassign [chan pipe] r w; llength [exec $program <@$r &]"), 1);
  tcl.eval("puts $w go; flush $w");
  await until(() => folder.list(".").includes("wait.out") && folder.read("wait.out") === "go\n");
});

Deno.test("a half-closed pipeline's name is not given to another channel", WITH_SHELL, async () => {
  using folder = folderWith(FILES);
  await assertOutcomes(inFolder(folder, { permissions: "inherit", flags: ["-A"] }), {
    "set f [open |copy r+]; close $f read; foreach _ {1 2 3 4 5 6 7 8} {open data/in}; llength [chan names]": "11",
  });
});

Deno.test("a program can write to the script's stdout", WITH_SHELL, async () => {
  const source = `new Tcl({ permissions: { run: ["echo"] } }).eval("puts -nonewline a; exec echo b >@stdout; puts c");`;
  assertEquals(await outputOf(source, { flags: ["-A"] }), "ab\nc\n");
});
