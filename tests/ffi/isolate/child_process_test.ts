// The child as a process: what it needs, what it is given, and that it never outstays its host.

import { assert, assertEquals, assertNotEquals, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import { TclError } from "../../../mod.ts";
import { lacksOnWindows } from "../../support/platform.ts";
import { outputOf, projectUrl, runProgram, startProgram } from "../../support/process.ts";
import { delay, until } from "../../support/wait.ts";
import { folderWith } from "../sandbox/support.ts";
import { BACKTRACKING, isGone, isolated, pidOf } from "./support.ts";

const MAKE = `const tcl = new Tcl({ permissions: "none", isolate: true });`;
const HAS_PROC = lacksOnWindows("/proc");

Deno.test("it needs only --allow-ffi, prints in order, and does not keep the host alive", async () => {
  const { code, stdout, stderr } = await runProgram(`${MAKE}
    tcl.eval("puts é; puts stderr warning; after 1000000 list");
    console.log("host");
    await tcl.evalAsync("after 1; puts -nonewline unflushed");`);
  assertEquals([code, stdout, stderr], [0, "é\nhost\nunflushed", "warning\n"]);
});

Deno.test("closing flushes the script's files, and leaves no process", () => {
  using folder = folderWith();
  using tcl = isolated({ permissions: { write: [folder.path] } });
  const pid = pidOf(tcl);
  assertNotEquals(pid, Deno.pid);
  tcl.call("apply", "path {puts -nonewline [open $path w] buffered}", folder.at("out"));
  assert(!isGone(pid));
  tcl.close();
  assertEquals([folder.read("out"), isGone(pid)], ["buffered", true]);
});

Deno.test("sandboxes that are made and closed leave no descriptor open", HAS_PROC, async () => {
  const output = await outputOf(
    `const counts = [];
    for (let i = 0; i < 3; i++) {
      ${MAKE}
      await tcl.evalAsync("after 1");
      tcl.close();
      counts.push([...Deno.readDirSync("/proc/self/fd")].length);
    }
    console.log(counts[2] - counts[0]);`,
    { flags: ["-A"] },
  );
  assertEquals(output, "0\n");
});

Deno.test("the child dies with a host that is killed, even inside one long command", async () => {
  using folder = folderWith();
  const program = startProgram(
    `${MAKE}
    Deno.writeTextFileSync(${JSON.stringify(folder.at("pid"))}, tcl.evalAs("string", "pid"));
    tcl.eval(${JSON.stringify(`puts started; ${BACKTRACKING}`)});`,
    { flags: ["--allow-ffi", "--allow-write"] },
  );
  await program.printed("started");
  program.child.kill("SIGKILL");
  await until(() => isGone(Number(folder.read("pid")), { orphan: true }));
  await program.result;
});

Deno.test(
  "the child of a Worker that is terminated dies, and is reaped",
  lacksOnWindows("a signal at a thread's end"),
  async () => {
    const source = `import { Tcl } from "${
      projectUrl("mod.ts")
    }"; ${MAKE} onmessage = () => {}; postMessage(tcl.eval("pid"));`;
    const worker = new Worker(`data:text/javascript,${encodeURIComponent(source)}`, { type: "module" });
    const { data: pid } = await new Promise((resolve) => worker.onmessage = resolve);
    assert(!isGone(pid));
    worker.terminate();
    await until(() => isGone(pid));
  },
);

Deno.test("a restart under --watch ends the children of the run before", async () => {
  using folder = folderWith({ "watched.js": "", "pids": "" });
  const program = startProgram(
    `import "${toFileUrl(folder.at("watched.js"))}";
    ${MAKE} Deno.writeTextFileSync(${JSON.stringify(folder.at("pids"))}, tcl.eval("pid") + " ", { append: true });`,
    { flags: ["--allow-ffi", "--allow-write", "--watch"] },
  );
  const pids = () => folder.read("pids").split(" ").filter(Boolean).map(Number);
  try {
    const first = await until(() => pids()[0], 60_000);
    assert(!isGone(first));
    // Deno may not be watching yet, so the file is changed until the child has gone.
    await until(async () => {
      Deno.writeTextFileSync(folder.at("watched.js"), `// ${Math.random()}`);
      await delay(1000);
      return isGone(first);
    }, 60_000);
    await until(() => pids().length > 1, 60_000);
  } finally {
    program.child.kill("SIGKILL");
    await program.result;
  }
});

Deno.test("a child that is killed while it is idle is reaped, and its script fails", async () => {
  using tcl = isolated();
  const pid = pidOf(tcl);
  const script = tcl.evalAsync("vwait never").catch((error) => error);
  await tcl.evalAsync("after 1");
  Deno.kill(pid, "SIGKILL");
  const error = await script;
  assertEquals([error instanceof TclError, error.errorCode, tcl.closed], [true, ["DENO", "CRASHED"], true]);
  assert(isGone(pid));
});

Deno.test("Ctrl-C is left to the host", lacksOnWindows("signals"), () => {
  using tcl = isolated();
  Deno.kill(pidOf(tcl), "SIGINT");
  assertEquals(tcl.eval("after 20; expr {6 * 7}"), 42);
});

Deno.test("the child has none of the host's files or variables", HAS_PROC, async () => {
  using folder = folderWith({ secret: "" });
  const output = await outputOf(
    `// Unlike Deno's own, this descriptor would be inherited.
    const libc = Deno.dlopen("libc.so.6", { open: { parameters: ["buffer", "i32"], result: "i32" } });
    libc.symbols.open(new TextEncoder().encode(${JSON.stringify(`${folder.at("secret")}\0`)}), 0);
    ${MAKE}
    const at = "/proc/" + tcl.eval("pid");
    const files = Array.from(Deno.readDirSync(at + "/fd"), ({ name }) => Deno.readLinkSync(at + "/fd/" + name));
    const harmless = ["/dev/null", at + "/statm", Deno.realPathSync(Deno.execPath())];
    console.log(JSON.stringify({
      files: files.filter((file) => file.startsWith("/") && !harmless.includes(file)),
      sharedMemory: Deno.readTextFileSync(at + "/maps").includes(" rw-s "),
      variables: Deno.readTextFileSync(at + "/environ").match(/(?<=^|\\0)(SECRET|HOME|PATH|DISPLAY)=/g),
    }));`,
    { flags: ["-A"], env: { SECRET: "1" } },
  );
  assertEquals(JSON.parse(output), { files: [], sharedMemory: false, variables: null });
});

Deno.test("the host's flags, revocations and current variables bound the child", async () => {
  using folder = folderWith({ "data/a": "", "data/denied": "", "other": "" });
  const output = await outputOf(
    `const tcl = new Tcl({ permissions: "inherit", isolate: true });
    const attempt = (script) => { try { return tcl.eval(script) } catch (error) { return error.errorCode[2] } };
    const reads = () => ["data/a", "data/denied", "other"].map((path) => attempt("read [open " + path + "]; string cat yes"));
    Deno.env.set("SHOWN", "new");
    console.log(...reads(), ...["set env(SHOWN)", "set env(HIDDEN)", "array names env"].map(attempt).flat());
    Deno.permissions.revokeSync({ name: "read" });
    console.log(reads()[0]);`,
    {
      flags: ["--allow-ffi", "--allow-read=data", "--deny-read=data/denied", "--allow-env=SHOWN"],
      env: { SHOWN: "old", HIDDEN: "1" },
      cwd: folder.path,
    },
  );
  assertEquals(output, "yes read read new env SHOWN\nread\n");
});

Deno.test("a granted program runs", () => {
  using tcl = isolated({ permissions: { run: [Deno.execPath()] } });
  assertEquals(tcl.call("exec", Deno.execPath(), "--version").slice(0, 5), "deno ");
  assertThrows(() => tcl.eval("exec other"), TclError, "run permission");
});
