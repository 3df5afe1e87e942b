// macOS cannot be run here. What guards the process is plain POSIX, so on Linux a stand-in does what `TkpInit` does.

import { assertEquals } from "@std/assert";
import { outputOf, projectUrl } from "../../support/process.ts";

Deno.test("a Tk that starts as macOS's does sees no /dev/null, shows no root, and keeps no signal", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const source = `
    const { startAsGuest } = await import("${projectUrl("ffi/darwin/aqua_start.ts")}");
    const { interpOf, loadTk, startTk } = await import("${projectUrl("ffi/internal.ts")}");
    const libc = Deno.dlopen("libc.so.6", { signal: { parameters: ["i32", "usize"], result: "usize" } });
    const input = () => Deno.readLinkSync("/proc/self/fd/0").replace(/:.*/, "");
    const heard = new Promise((resolve) => Deno.addSignalListener("SIGTERM", resolve));
    const tcl = new Tcl();
    startAsGuest(interpOf(tcl), loadTk(), () => {
      console.log(input());
      startTk(interpOf(tcl));
      tcl.eval("update idletasks");
      console.log(tcl.eval("winfo ismapped ."));
      libc.symbols.signal(15, 0n);
    });
    console.log(input());
    const alive = setInterval(() => {}, 1000);
    Deno.kill(Deno.pid, "SIGTERM");
    await heard;
    clearInterval(alive);
    console.log("heard");`;
  assertEquals(await outputOf(source, { flags: ["-A"] }), "pipe\n0\n/dev/null\nheard\n");
});
