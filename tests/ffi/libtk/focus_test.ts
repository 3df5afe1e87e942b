import { assertEquals } from "@std/assert";
import { loadTcl } from "../../../ffi/sys/load.ts";
import { outputOf, projectUrl } from "../../support/process.ts";
import { withOwnServer } from "../../support/x11.ts";
import { lacksOnWindows } from "../../support/platform.ts";

const ignore = loadTcl().series !== "8.6";

// On a new server, where nothing has taken the focus from the pointer yet.
Deno.test(
  "Tk 8.6 does not go on pointing at a window that the pointer has left (Tk 9 needs no help)",
  { ignore: ignore || lacksOnWindows("X server").ignore },
  () =>
    withOwnServer(async (display) => {
      const output = await outputOf(
        `
      import { focusField } from "${projectUrl("ffi/libtk/focus_workaround.ts")}";
      import { readLong } from "${projectUrl("ffi/sys/memory.ts")}";
      import { application } from "${projectUrl("tk/app/application.ts")}";
      import { until } from "${projectUrl("tests/support/wait.ts")}";
      const moveTo = (at) => new Deno.Command("xdotool", { args: ["mousemove", at, at] }).output();
      for (const open of [tk.main, tk.toplevel]) {
        const entry = tk.entry("");
        const win = open([entry], { geometry: "+0+0" }).show();
        const target = open === tk.main ? win : entry;
        target.focus();
        const { window, field } = focusField(application().interp, target.path);
        await moveTo("10");
        await until(() => tk.focused() === target);
        console.log(readLong(field) === window);
        await moveTo("400");
        await until(() => tk.focused() === null);
        target.destroy();
        console.log(readLong(field));
        win.destroy();
      }`,
        { flags: ["--allow-ffi", "--allow-run"], env: { DISPLAY: display } },
      );
      assertEquals(output, "true\n0\ntrue\n0\n");
    }),
);
