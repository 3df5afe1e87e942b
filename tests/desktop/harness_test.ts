import { assertEquals, assertMatch } from "@std/assert";
import * as tk from "../../mod.ts";
import { desktopTest } from "./harness.ts";
import { activated, becomes, clickOn, copyElsewhere, keys, property, tool, typeText } from "./tools.ts";

desktopTest("a window gets real clicks and keys, and other programs see it", async () => {
  const field = tk.ttk.entry();
  const win = await activated(tk.main([field], { title: "Notes" }).show());
  assertMatch(await tool("wmctrl", ["-m"]), /Openbox/);
  assertEquals(await property(win, "_NET_WM_NAME"), '"Notes"');
  await copyElsewhere(" there");
  await clickOn(field);
  await typeText("Hi");
  await keys("ctrl+v");
  await becomes(() => field.current, "Hi there");
});

desktopTest("a desktop has the scale and the keyboard layout that were asked for", async () => {
  assertMatch(await tool("xrdb", ["-query"]), /Xft.dpi:\s+192/);
  const field = tk.ttk.entry();
  await activated(tk.main([field]).show());
  await clickOn(field);
  await keys(29);
  await becomes(() => field.current, "z");
}, { dpi: 192, layout: ["de"] });
