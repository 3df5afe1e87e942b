// What a built file does. Each mode builds one file, and both must behave alike.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { existsSync } from "node:fs";
import {
  compileCommand,
  deno,
  namesIn,
  once,
  outputOf,
  run,
  scratch,
  sharedScratch,
  start,
  testsNeeding,
} from "../ffi/pack/support.ts";
import { bareMachine } from "./bare_machine.ts";

const test = testsNeeding("sh and mount namespaces");

const APP = join(import.meta.dirname, "fixtures/app");
const shared = sharedScratch();
const bare = once(() => bareMachine(shared.at("root")));
const env = { XDG_CACHE_HOME: shared.at("cache") };

const { denoDir } = JSON.parse(await outputOf(deno("info", "--json")));
const hasDenort = Deno.env.has("DENORT_BIN") ||
  existsSync(join(denoDir, `dl/release/v${Deno.version.deno}/denort-${Deno.build.target}.zip`));

/** Builds the fixture, once, inside the bare machine's folder. */
function builder(name, flags) {
  return once(async () => {
    const file = shared.at("root/opt/my tools", name);
    const includes = ["--include", join(APP, "assets"), "--include", join(APP, "parts/worker.ts")];
    const permissions = ["--allow-env=GREETING", "--allow-read=data", "--deny-net"];
    const args = [join(APP, "main.ts"), "-o", file, "--no-check", "--package", "BWidget", ...includes, ...permissions];
    await outputOf(compileCommand(...args, ...flags));
    return file;
  });
}
const offlineFile = builder("offline app", ["--offline"]);

const MODES = [
  { mode: "--offline", built: offlineFile, ignore: false },
  {
    mode: hasDenort ? "deno compile" : "deno compile (skipped: denort is not cached, and DENORT_BIN is not set)",
    built: builder("compiled app", []),
    ignore: !hasDenort,
  },
];

for (const { mode, built, ignore } of MODES) {
  const check = (name, body) => test(`${mode}: ${name}`, { ignore }, async () => await body(await built()));
  const onBareMachine = async (file, ...args) => (await bare())(file.slice(shared.at("root").length), ...args);

  check("themed widgets, an image, a package and a dialog work with no Tcl, Tk or Deno installed", async (file) => {
    const running = run(await onBareMachine(file, "window"));
    let over = false;
    running.finally(() => over = true);
    while (!over) {
      // Until the dialog is ready for it, the key is lost.
      const focused = await run(["xdotool", "search", "--onlyvisible", "--name", "^Question$", "windowfocus"]);
      // In the same command, xdotool would die with the dialog and leave the key held down for later tests.
      if (focused.code === 0) await run(["xdotool", "key", "alt+n"]);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    const { code, stdout, stderr } = await running;
    assertEquals({ code, stdout }, { code: 0, stdout: '{"answer":"no","image":3,"arrow":"ArrowButton"}' }, stderr);
  });

  const SCRIPTS = {
    "a non-Latin encoding": ["binary encode hex [encoding convertto shiftjis 日本]", "93fa967b"],
    "clock format": ["clock format 0 -gmt 1 -locale de -format {%A %Y}", "Donnerstag 1970"],
    "a child interpreter": ["[interp create] eval {clock format 0 -gmt 1 -format %Y}", "1970"],
    "a script's own package require Tk": ["package require Tk; winfo class [ttk::button .b]", "TButton"],
    "a module that comes with Tcl": ["package require http; http::formatQuery a ä", "a=%C3%A4"],
  };
  for (const [name, [script, result]] of Object.entries(SCRIPTS)) {
    check(`${name} works with no Tcl installed`, async (file) => {
      assertEquals(await outputOf(await onBareMachine(file, "eval", script)), result);
    });
  }

  check("a Worker finds Tcl where none is installed", async (file) => {
    assertEquals(await outputOf(await onBareMachine(file, "worker")), "1970");
  });

  check("the pack is used even where Tcl is installed", async (file) => {
    assertStringIncludes(await outputOf([file, "eval", "info library"], { env }), shared.at("cache/denotk"));
  });

  check("a cache folder that is not ASCII works with no locale", async (file) => {
    const options = { env: { XDG_CACHE_HOME: shared.at("кэш #1 {$x"), LC_ALL: "C" } };
    assertEquals(await outputOf([file, "eval", "clock format 0 -gmt 1 -locale de -format %B"], options), "Januar");
  });

  check("arguments arrive as they were given", async (file) => {
    const args = ["", "two words", "--help", "--", "-A", "$HOME", "*", "it's", "é\n"];
    assertEquals(JSON.parse(await outputOf([file, "args", ...args], { env })), args);
  });

  check("standard input is the program's, on a first start too", async (file) => {
    using folder = scratch();
    assertEquals(await outputOf([file, "cat"], { env: { XDG_CACHE_HOME: folder.path }, input: "a\nb" }), "a\nb");
  });

  check("the exit code is the program's", async (file) => {
    assertEquals(await run([file, "exit", "7"], { env }), { code: 7, signal: null, stdout: "", stderr: "" });
  });

  for (
    const [signal, status] of [["SIGINT", { code: 42, signal: null }], ["SIGTERM", { code: 143, signal: "SIGTERM" }]]
  ) {
    check(`${signal} reaches the program`, async (file) => {
      const child = start([file, "wait"], { env, stderr: "inherit" });
      for await (const _ of child.stdout) break;
      child.kill(signal);
      assertEquals(await child.status, { success: false, ...status });
    });
  }

  check("the working folder stays, and its deno.json and package.json are not read", async (file) => {
    using folder = scratch();
    const names = [".npmrc", "deno.json", "package.json"];
    for (const name of names) Deno.writeFileSync(folder.at(name), Uint8Array.of(0xff));
    const { stdout, stderr } = await run([file, "cwd"], { env, cwd: folder.path });
    assertEquals({ stdout, stderr }, { stdout: folder.path, stderr: "" });
    assertEquals(namesIn(folder.path), names);
  });

  check("the program has the permissions given, FFI, and no others", async (file) => {
    using folder = scratch();
    const expected = [
      [{ name: "ffi" }, "granted"],
      [{ name: "env", variable: "GREETING" }, "granted"],
      [{ name: "read", path: folder.at("data") }, "granted"],
      [{ name: "net" }, "denied"],
      [{ name: "env", variable: "HOME" }, "prompt"],
      [{ name: "read", path: folder.path }, "prompt"],
      [{ name: "read", path: shared.at("cache/denotk") }, "prompt"],
      [{ name: "write", path: shared.at("cache/denotk") }, "prompt"],
      [{ name: "run" }, "prompt"],
      [{ name: "sys" }, "prompt"],
    ];
    const query = JSON.stringify(expected.map(([wanted]) => wanted));
    const states = JSON.parse(await outputOf([file, "permissions", query], { env, cwd: folder.path }));
    assertEquals(states, expected.map(([, state]) => state));
  });

  check("import.meta.main is true in the main module", async (file) => {
    assertEquals(await outputOf([file, "main"], { env }), "true");
  });

  check("an included file can be read through import.meta.url", async (file) => {
    assertEquals(await outputOf([file, "notes"], { env }), "An included file.");
  });

  check("it starts by its name on PATH, and through a link", async (file) => {
    using folder = scratch();
    Deno.symlinkSync(file, folder.at("tool"));
    const options = { env: { XDG_CACHE_HOME: folder.path, PATH: `${folder.path}:${Deno.env.get("PATH")}` } };
    assertEquals(await outputOf(["sh", "-c", "tool eval 'expr 6*7'"], options), "42");
  });

  check("two first starts at once both work", async (file) => {
    using folder = scratch();
    const starts = [1, 2].map((n) => outputOf([file, "eval", `expr ${n}`], { env: { XDG_CACHE_HOME: folder.path } }));
    assertEquals(await Promise.all(starts), ["1", "2"]);
    assertEquals(namesIn(folder.at("denotk")).filter((name) => name.includes("partial")), []);
    assertEquals(await outputOf(["find", folder.at("denotk"), "-perm", "/077"]), "");
  });

  check("it works with an unwritable home", async (file) => {
    using folder = scratch();
    const options = { env: { XDG_CACHE_HOME: "", HOME: "/dev/null", DENO_DIR: "", TMPDIR: folder.path } };
    const { stdout, stderr } = await run([file, "eval", "info library"], options);
    assertStringIncludes(stdout, folder.at(`denotk-${Deno.uid()}`), stderr);
    assertEquals(stderr, "");
  });
}

test("the bare machine has no Tcl, Tk, libXft or Deno", async () => {
  await bare();
  const system = ["lib", "usr", "bin"].map((name) => shared.at("root", name)).filter(existsSync);
  const files = await outputOf(["find", ...system, "-type", "f", "-printf", "%f\n"]);
  assertMatch(files, /^libX11/m);
  assertEquals(files.match(/tcl|tk|Xft|Xss|tommath|deno/g), null);
});

test("--offline: a program that includes nothing may read nothing, and still loads its own modules", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.at("lazy.ts"), "export const loaded = true;");
  Deno.writeTextFileSync(
    folder.at("app.ts"),
    `const { state } = Deno.permissions.querySync({ name: "read", path: import.meta.filename });
    console.log(state, (await import("./lazy.ts")).loaded);`,
  );
  await outputOf(compileCommand("app.ts", "--offline", "--no-check"), { cwd: folder.path });
  assertEquals(await outputOf([folder.at("app")], { env }), "prompt true");
});

test("--offline: a warm start runs no program but Deno", async () => {
  const file = await offlineFile();
  await outputOf([file, "main"], { env });
  assertEquals(await run([file, "main"], { env: { ...env, PATH: "/nonexistent" } }), {
    code: 0,
    signal: null,
    stdout: "true",
    stderr: "",
  });
});

test("--offline: a damaged copy of Deno or of the program is unpacked again", async () => {
  const file = await offlineFile();
  using folder = scratch();
  const options = { env: { XDG_CACHE_HOME: folder.path } };
  await outputOf([file, "main"], options);
  const find = (name) => outputOf(["find", folder.at("denotk"), "-type", "f", "-name", name]);
  Deno.truncateSync(await find("deno"), 1000);
  Deno.removeSync(await find("my notes.txt"));
  assertEquals(await outputOf([file, "notes"], options), "An included file.");
});

test("--offline: a start that is killed while it unpacks is cleared up by the next", async () => {
  const file = await offlineFile();
  using folder = scratch();
  // This tar leaves half a file, and kills the launcher, which setsid gave a process group of its own.
  Deno.writeTextFileSync(folder.at("tar"), '#!/bin/sh\necho half >"$4/deno"; kill -KILL 0\n', { mode: 0o755 });
  const options = { env: { XDG_CACHE_HOME: folder.path } };
  await run(["setsid", "--wait", file, "main"], { env: { ...options.env, PATH: `${folder.path}:/usr/bin:/bin` } });
  const partial = () => namesIn(folder.at("denotk")).filter((name) => name.includes("partial"));
  assertEquals(partial().length, 1);
  assertEquals(await outputOf([file, "main"], options), "true");
  assertEquals(partial(), []);
});

test("--offline: a file that is cut off says so", async () => {
  const start = Deno.readFileSync(await offlineFile()).subarray(0, 1e6);
  Deno.writeFileSync(shared.at("root/cut"), start, { mode: 0o755 });
  const inBare = await bare();
  const { code, stderr } = await run(inBare("env", "HOME=/home/new", "/cut"));
  assertEquals(code, 126);
  assertStringIncludes(stderr, "Cannot unpack /cut: the file is cut off or damaged");
});
