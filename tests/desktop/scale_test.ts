import { assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { parseXSettings } from "../../ffi/libtk/x_settings.ts";
import * as tk from "../../mod.ts";
import { outputOf } from "../support/process.ts";
import { until } from "../support/wait.ts";
import { cget, isDark, NO_DESKTOP } from "../tk/theme/support.ts";
import { desktopTest, withDesktop } from "./harness.ts";
import { activated, tool } from "./tools.ts";

const lineOf = (tcl, font) => tcl.callAs("number", "font", "metrics", font, "-linespace");

for (const dpi of [96, 144, 192]) {
  desktopTest(`at ${dpi} dpi units and Tk's own sizes follow the scale, and pixels do not`, async ({ tcl }) => {
    const scale = dpi / 96;
    assertEquals(tk.screenScale(), scale);
    const label = tk.label("x", { padx: "12p", pady: 5 });
    const tree = tk.ttk.treeview({ columns: ["a", "b"], height: 2 });
    tree.insert("", "end", { id: "row", text: "Apple" });
    tree.column("b", { width: "1i", minwidth: "6p" });
    const bars = [tk.scrollbar(), tk.ttk.scrollbar()];
    const [check, slider] = [tk.ttk.checkbutton(), tk.ttk.scale()];
    await activated(tk.main([label, tree, ...bars, check, slider]).show());

    assertEquals([label.padx, label.pady], [16 * scale, 5]);
    assertEquals(["#0", "a", "b"].map((id) => tree.column(id).width), [200 * scale, 200 * scale, dpi]);
    assertEquals(tree.column("b").minwidth, 8 * scale);
    assertThrows(() => tree.column("b").width = "wide", tk.TclError, "wide");
    tree.columns = ["c"];
    assertEquals(tree.column("c").width, 200 * scale);
    for (const bar of bars) assertGreater(bar.winfo.reqwidth(), 11 * scale - 1);
    assertGreater(check.winfo.reqwidth(), 14 * scale - 1);
    assertEquals(slider.length, 100 * scale);
    assertAlmostEquals(lineOf(tcl, "sans-serif -24"), lineOf(tcl, `sans-serif ${18 / scale}`), 1);

    for (const restyle of [() => {}, () => tcl.eval("ttk::style theme use clam"), () => tk.theme("light")]) {
      restyle();
      tcl.eval("update");
      assertGreater(tree.bbox("row")[3], lineOf(tcl, "TkDefaultFont") - 1);
    }
  }, { dpi });
}

/** Runs xsettingsd on a desktop, until the result is disposed of. */
async function publish(env, text) {
  const file = Deno.makeTempFileSync();
  Deno.writeTextFileSync(file, text);
  const daemon = new Deno.Command("xsettingsd", { args: ["--config", file], env, stderr: "null" }).spawn();
  await until(() => tool("dump_xsettings", [], { env }).catch(() => ""));
  return {
    change(text) {
      Deno.writeTextFileSync(file, text);
      daemon.kill("SIGHUP");
    },
    async [Symbol.asyncDispose]() {
      daemon.kill();
      await daemon.status;
      Deno.removeSync(file);
    },
  };
}

desktopTest("the system theme follows XSETTINGS, and outlives their keeper", async ({ tcl }) => {
  const dark = () => isDark(cget(tcl, ".", "background"));
  {
    await using settings = await publish({}, 'A/Colour (1, 2, 3, 4)\nA/Number 7\nNet/ThemeName "Greybird-dark"\n');
    tk.theme("system");
    assertEquals(dark(), true);
    settings.change('Net/ThemeName "Greybird"\nNet/IconThemeName "dark"\n');
    await until(() => !dark());
    settings.change('Net/ThemeName "Mint-Y-Dark"\n');
    await until(dark);
  }
  await until(() => !dark());
}, { env: NO_DESKTOP });

const REPORT = `const line = (font) => tk.interpreter().callAs("number", "font", "metrics", font, "-linespace");
  console.log(tk.screenScale(), Math.round(line("TkDefaultFont") / line("sans-serif -13")),
    tk.interpreter().evalAs("number", "winfo pixels . 12p"));`;

Deno.test(
  "the scale comes from XSETTINGS where no resource gives one",
  { ignore: Deno.build.os !== "linux" },
  () =>
    withDesktop({ windowManager: null }, async (env) => {
      await using _ = await publish(env, `Xft/DPI ${192 * 1024}\n`);
      assertEquals(await outputOf(REPORT, { env }), "2 2 32\n");
    }),
);

Deno.test(
  "the scale is found without xrdb",
  { ignore: Deno.build.os !== "linux" },
  () =>
    withDesktop({ dpi: 192, windowManager: null }, async (env) => {
      assertEquals(await outputOf(REPORT, { env: { ...env, PATH: "/nonexistent" } }), "2 2 32\n");
    }),
);

Deno.test("a table of XSETTINGS is read in either byte order, up to where it is cut short", () => {
  const head = [1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2];
  const table = Uint8Array.of(...head, 0, 0, 0, 1, 97, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2);
  assertEquals(parseXSettings(table), new Map([["a", 258]]));
  for (let length = 0; length < table.length; length++) assertEquals(parseXSettings(table.slice(0, length)).size, 0);
});
