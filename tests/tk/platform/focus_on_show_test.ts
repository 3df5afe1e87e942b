import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { press } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";

const WINDOWS = { "the main window": tk.main, "a toplevel": tk.toplevel };

for (const [name, open] of Object.entries(WINDOWS)) {
  tkTest(`a widget that got the focus before ${name} was shown has it, also after the window was hidden`, async () => {
    const [first, second] = [tk.entry(), tk.entry()];
    const win = open([first, second]);
    second.focus();
    await press(win.show(), "a");
    win.withdraw();
    await press(win.show(), "b");
    win.withdraw();
    first.focus();
    await press(win.show(), "c");
    assertEquals([first.current, second.current], ["c", "ab"]);
  });
}

tkTest("a script's focus holds when it then shows its window", async ({ tcl }) => {
  tcl.eval("pack [entry .e]; focus .e; wm deiconify .");
  await press(".", "a");
  assertEquals(tcl.eval(".e get"), "a");
});
