import { assert, assertEquals } from "@std/assert";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { outputOf, projectUrl } from "../../support/process.ts";

Deno.test("with nothing else to wait for, the loop sleeps in Tcl and does not poll", ONLY_ON_WINDOWS, async () => {
  const source = `
    import { afterEachDrain } from "${projectUrl("ffi/internal.ts")}";
    import { dismissNativeMenus } from "${projectUrl("tests/support/windows_input.ts")}";
    const win = tk.main([]).show();
    // A menu leaves a timer of Tcl's behind.
    dismissNativeMenus(tk.interpreter());
    tk.interpreter().eval("menu .m; .m add command; .m post 0 0; after cancel dismissMenus");
    let drains = 0;
    afterEachDrain(() => drains++);
    tk.interpreter().register("start", () => void (drains = 0));
    tk.interpreter().register("stop", () => (console.log(drains), win.destroy()));
    tk.interpreter().eval("after 1500 {start; after 3000 stop}");`;
  const drains = Number(await outputOf(source));
  // Polling would drain 180 times.
  assert(drains > 0 && drains < 60, `${drains} drains`);
});

Deno.test("work that Deno is given while the loop sleeps in Tcl gets done", async () => {
  const source = `
    const win = tk.main([]).show();
    tk.interpreter().register("begin", () => {
      AbortSignal.timeout(300).onabort = async () => {
        for (let i = 0; i < 300; i++) await crypto.subtle.digest("SHA-1", new Uint8Array(1));
        await new Promise((resolve) => setTimeout(resolve, 10));
        console.log("done");
        win.destroy();
      };
    });
    tk.interpreter().eval("after 300 begin");`;
  assertEquals(await outputOf(source), "done\n");
});
