import { assert, assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { until } from "../../support/wait.ts";
import { centreOf, xdotool } from "../../support/x11.ts";
import { cget, isDark, lookup, photograph, showRoot } from "./support.ts";
import { needing } from "../../support/platform.ts";

function menuTest(name, body) {
  tkTest(needing("menus that Tk draws", name), async ({ tcl }) => {
    tk.theme("dark");
    tcl.eval(`menu .m -tearoff 0
      .m add command -label First -command {set chosen first}
      .m add separator
      .m add cascade -label More -menu [menu .m.more -tearoff 0]
      .m.more add command -label Inner -command {set chosen inner}`);
    showRoot(tcl);
    tcl.eval("tk_popup .m 100 100");
    await until(() => tcl.evalAs("boolean", "winfo viewable .m"));
    await body(tcl);
  });
}

menuTest("a menu has an even outline and a flat separator, which follow a switch", async (tcl) => {
  for (const mode of ["dark", "light"]) {
    tk.theme(mode);
    const { width, height, at } = await photograph(tcl, ".m");
    const edges = [at(9, 0), at(9, height - 1), at(0, 9), at(width - 1, 9)];
    assertEquals(edges, Array(4).fill(lookup(tcl, ".", "bordercolor")));
    const [top, bottom] = [1, 2].map((index) => tcl.callAs("number", ".m", "yposition", index));
    const through = Array.from({ length: bottom - top }, (_, y) => at(width >> 1, top + y));
    const line = through.filter((color) => color !== cget(tcl, ".m", "background"));
    assertEquals(line.map(isDark), [mode === "dark"]);
  }
});

menuTest("a cascade opens from its arrow, and what is in it can be chosen", async (tcl) => {
  const x = tcl.evalAs("number", "expr {[winfo rootx .m] + [winfo width .m] - 12}");
  const y = tcl.evalAs("number", "expr {[winfo rooty .m] + [.m yposition 2] + 9}");
  await xdotool("mousemove", x, y);
  await until(() => tcl.evalAs("boolean", "winfo viewable .m.more"));
  const arrow = tcl.callAs("string", "winfo", "containing", x, y);
  assertEquals(cget(tcl, arrow, "background"), cget(tcl, ".m", "activebackground"));
  await xdotool("mousemove", ...centreOf(tcl, ".m.more"), "click", 1);
  await until(() => tcl.evalAs("boolean", "info exists chosen"));
  assertEquals(tcl.getVar("chosen"), "inner");
});

menuTest("a menu that has closed holds nothing of the theme's", async (tcl) => {
  const children = () => tcl.evalAs({ list: "string" }, "winfo children .m");
  await until(() => children().length > 1);
  tcl.eval("tk::MenuUnpost .m");
  await until(() => children().length === 1);
  assertEquals(children(), [".m.more"]);
});

menuTest("entries can be deleted from an open menu, and the menu destroyed", async (tcl) => {
  await until(() => tcl.evalAs("number", "llength [winfo children .m]") > 1);
  tcl.eval(".m delete 0 end; event generate .m <<MenuSelect>>; update; destroy .m; update");
});

tkTest(needing("menus that Tk draws", "a menu bar follows a switch"), async ({ tcl }) => {
  tcl.eval("menu .bar; .bar add cascade -label File -menu [menu .bar.file]; . configure -menu .bar");
  showRoot(tcl);
  tk.theme("dark");
  const { width, at } = await photograph(tcl, ".");
  assert([at(0, 0), at(width - 9, 9)].every(isDark));
});

tkTest(
  needing("menus that Tk draws", "a pop-up menu stays open when the button is let go over its outline"),
  async ({ tcl }) => {
    tk.theme("light");
    tcl.eval(`menu .m -tearoff 0; .m add command -label First -command {set chosen first}
    pack [frame .area -width 200 -height 200]; bind .area <Button-3> {tk_popup .m %X %Y}`);
    showRoot(tcl);
    await xdotool("mousemove", ...centreOf(tcl, ".area"), "mousedown", 3);
    try {
      await until(() => tcl.evalAs("number", "llength [winfo children .m]") > 0);
    } finally {
      await xdotool("mouseup", 3);
    }
    await xdotool("mousemove", ...centreOf(tcl, ".m"), "click", 1);
    await until(() => tcl.evalAs("boolean", "info exists chosen"));
    assertEquals(tcl.getVar("chosen"), "first");
  },
);
