import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { Tcl } from "../../../mod.ts";
import { outputOf, projectUrl, runProgram } from "../../support/process.ts";
import { delay, until } from "../../support/wait.ts";
import { lacksOnWindows } from "../../support/platform.ts";

/** Resolves when the script calls `done`. Nothing touches the interpreter meanwhile, which would wake the loop. */
function whenDone(tcl, script) {
  const { promise, resolve, reject } = Promise.withResolvers();
  const timer = setTimeout(() => reject(new Error("the handler never ran")), 20_000);
  tcl.register("done", (...words) => resolve(words));
  tcl.eval(script);
  return promise.finally(() => clearTimeout(timer));
}

const ECHO_SERVER = `
  proc accept {channel args} {
    fconfigure $channel -blocking 0 -buffering line -translation lf
    fileevent $channel readable [list serve $channel]
  }
  proc serve {channel} {
    if {[gets $channel line] >= 0} {puts $channel "echo $line"; close $channel}
  }
  lindex [fconfigure [socket -server accept -myaddr 127.0.0.1 0] -sockname] 2`;

async function ask(port, line) {
  const connection = await Deno.connect({ hostname: "127.0.0.1", port });
  await delay(10);
  await connection.write(new TextEncoder().encode(`${line}\n`));
  return await new Response(connection.readable).text();
}

Deno.test("after handlers run in order, not early, with no window", async () => {
  using tcl = new Tcl();
  const started = performance.now();
  // Each timer counts from the one before it, so a pause between two commands cannot change their order.
  const script = "after idle {lappend order a; after 20 {lappend order b}; after 60 {done {*}$order}}";
  assertEquals(await whenDone(tcl, script), ["a", "b"]);
  assert(performance.now() - started >= 59);
});

Deno.test("a fileevent handler runs when its pipe has a line", async () => {
  using tcl = new Tcl();
  tcl.setVar("program", [Deno.execPath(), "eval", "console.log('hello')"]);
  const script = `set pipe [open |$program]; fileevent $pipe readable {done [gets $pipe][close $pipe]}`;
  assertEquals(await whenDone(tcl, script), ["hello"]);
});

Deno.test("a socket server answers on loopback, also from a child interpreter", async () => {
  using tcl = new Tcl();
  tcl.call("interp", "create", "child");
  const ports = [tcl.evalAs("number", ECHO_SERVER), tcl.callAs("number", "child", "eval", ECHO_SERVER)];
  for (const port of [...ports, ...ports]) assertEquals(await ask(port, "é"), "echo é\n");
});

Deno.test("output that a full pipe held back is written in the background", async () => {
  using tcl = new Tcl();
  const count =
    "let n = 0; for await (const part of Deno.stdin.readable) if ((n += part.length) >= 1e6) break; console.log(String(n))";
  tcl.setVar("program", [Deno.execPath(), "eval", count]);
  const script = `
    set pipe [open |$program r+]
    fconfigure $pipe -blocking 0
    puts -nonewline $pipe [string repeat x 1000000]; flush $pipe
    fileevent $pipe readable {done [gets $pipe][close $pipe]}`;
  assertEquals(await whenDone(tcl, script), ["1000000"]);
});

Deno.test("a socket that a script closes is closed for its peer", async () => {
  using tcl = new Tcl();
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  tcl.eval(`set s [socket 127.0.0.1 ${listener.addr.port}]; fileevent $s readable list`);
  const peer = await listener.accept();
  await delay(20);
  tcl.eval("close $s");
  assertEquals(await new Response(peer.readable).text(), "");
});

Deno.test("every open interpreter is served, and a closed one no longer", async () => {
  using kept = new Tcl();
  const closed = new Tcl();
  let fired = false;
  closed.register("fire", () => fired = true);
  closed.eval("after 5 fire");
  closed.close();
  await whenDone(kept, "after 30 done");
  assertEquals(fired, false);
});

Deno.test("a script that is never idle does not starve JavaScript", async () => {
  using tcl = new Tcl();
  tcl.eval("proc spin {} {incr ::spins; after 0 spin; after idle list}; spin");
  for (let i = 0; i < 5; i++) await delay(5);
  await until(() => tcl.getVar("spins") > 100);
});

Deno.test("a script's own handlers do not keep the process alive", async () => {
  const scripts = ["after 100000 list", "proc spin {} {after 0 spin}; spin", "socket -server list -myaddr 127.0.0.1 0"];
  for (const script of scripts) {
    const source = `new Tcl().eval(${JSON.stringify(script)}); setTimeout(() => console.log("end"), 50);`;
    assertEquals(await outputOf(source, { timeout: 20_000 }), "end\n");
  }
});

Deno.test("an error in a background script is printed, and the program goes on", async () => {
  const { stdout, stderr } = await runProgram(`await new Tcl().evalAsync("after 1 {error oops}; after 50; puts on")`);
  assertEquals(stdout, "on\n");
  assertStringIncludes(stderr, "oops");
});

Deno.test("an idle window is not polled (on Linux)", { ignore: Deno.build.os !== "linux" }, async () => {
  const output = await outputOf(
    `
    const { afterEachDrain } = await import("${projectUrl("ffi/loop/event_loop.ts")}");
    await tk.interpreter().evalAsync("wm deiconify .; tkwait visibility .");
    let drains = 0;
    afterEachDrain(() => drains++);
    // The last events of the start may be late, so it looks for one quiet spell. A loop that polled would have none.
    for (let tries = 0; tries < 40 && (tries === 0 || drains > 0); tries++) {
      drains = 0;
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
    console.log(drains);
    tk.exit();`,
    { flags: ["-A"] },
  );
  assertEquals(output, "0\n");
});

Deno.test(
  "with no descriptor to wait on, timers, sockets, input and dialogs all still work",
  lacksOnWindows("eventfd to take away"),
  async () => {
    const output = await outputOf(
      `
    // The C library is made to lack eventfd, as that of macOS does.
    (await import("${projectUrl("ffi/sys/libc.ts")}")).libc.eventfd = null;
    const { findNotifier } = await import("${projectUrl("ffi/loop/notifier.ts")}");
    const tcl = tk.interpreter();
    const connection = await Deno.connect({ hostname: "127.0.0.1", port: tcl.evalAs("number", ${
      JSON.stringify(ECHO_SERVER)
    }) });
    await connection.write(new TextEncoder().encode("hi\\n"));
    console.log((await new Response(connection.readable).text()).trim());
    await tcl.evalAsync("wm geometry . 100x100+0+0; wm deiconify .; tkwait visibility .; bind . <3> {set clicked 1}");
    const clicked = tcl.evalAsync("vwait clicked; list clicked", { as: "string" });
    await new Deno.Command("xdotool", { args: ["mousemove", "50", "50", "click", "3"] }).output();
    console.log(await clicked);
    const answer = tk.messageBox("x");
    await tcl.evalAsync("while {[grab current] eq {}} {after 5}; .__tk__messagebox.ok invoke");
    console.log(await answer, findNotifier() !== undefined);
    tcl.eval("after 50 {destroy .}");`,
      { flags: ["-A"] },
    );
    assertEquals(output, "echo hi\nclicked\nok false\n");
  },
);

Deno.test("a Worker has its own interpreter and timers, beside the main thread's window", async () => {
  const worker = `
    import * as tk from "${projectUrl("mod.ts")}";
    const tcl = new tk.Tcl();
    let ticks = 0;
    const timer = tk.timer(1, () => ++ticks === 3 && tcl.eval("after 10 {set ready [info exists where]}"));
    await tcl.evalAsync("vwait ready");
    tk.deleteTimer(timer);
    postMessage(tcl.getVar("ready"));
    close();`;
  const output = await outputOf(
    `
    const tcl = tk.interpreter();
    tcl.eval("wm deiconify .; set where main");
    const worker = new Worker("data:text/javascript," + encodeURIComponent(${
      JSON.stringify(worker)
    }), { type: "module" });
    worker.onmessage = async ({ data }) => {
      console.log(data, await tcl.evalAsync("after 100; set where"));
      tcl.eval("destroy .");
    };`,
    { flags: ["-A"] },
  );
  assertEquals(output, "0 main\n");
});

Deno.test(
  "closing the main window never sleeps for the thread that polls",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    const output = await outputOf(
      `
    const { libc } = await import("${projectUrl("ffi/sys/libc.ts")}");
    let sleeps = 0;
    libc.usleep = () => sleeps++;
    const win = tk.main([]).show();
    await new Promise((resolve) => setTimeout(resolve, 100));
    win.destroy();
    await new Promise((resolve) => setTimeout(resolve, 50));
    console.log(sleeps);`,
      { flags: ["-A"] },
    );
    assertEquals(output, "0\n");
  },
);
