import { assertEquals } from "@std/assert";
import { seldom } from "../../../ffi/sys/symbols.ts";
import { systemLibrary, wideTextAt } from "../../../ffi/sys/win32.ts";
import * as tk from "../../../mod.ts";
import { quitThroughWindows } from "../../../tk/platform/adapt.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";

tkTest("the widgets of a window have their sizes as soon as it is shown", () => {
  const label = tk.label("x", { layout: { fill: "both", expand: true } });
  tk.main([]).show();
  tk.toplevel([label], { geometry: "400x300" }).show();
  assertEquals([label.winfo.width(), label.winfo.height()], [400, 300]);
});

tkTest("macOS's Quit asks each window, and stops at one that stays open", ({ app, tcl }) => {
  quitThroughWindows(app);
  const asked = [];
  const main = tk.main([]).show();
  const [plain, unsaved] = [tk.toplevel([]).show(), tk.toplevel([]).show()];
  main.protocol("WM_DELETE_WINDOW", () => (asked.push("main"), main.destroy()));
  unsaved.protocol("WM_DELETE_WINDOW", () => asked.push("unsaved") > 1 && unsaved.destroy());
  tcl.call("::tk::mac::Quit");
  assertEquals([asked, plain.destroyed], [["unsaved"], false]);
  tcl.call("::tk::mac::Quit");
  assertEquals([asked, main.destroyed], [["unsaved", "unsaved", "main"], true]);
});

tkTest("on Windows the process draws at the system's scale, and has its own place on the taskbar", () => {
  const user32 = systemLibrary("user32.dll", { IsProcessDPIAware: seldom("i32") });
  const shell32 = systemLibrary("shell32.dll", { GetCurrentProcessExplicitAppUserModelID: seldom("i32", "buffer") });
  assertEquals(user32.IsProcessDPIAware(), 1);
  const id = new BigUint64Array(1);
  // Wine takes the id, and cannot give it back.
  if (shell32.GetCurrentProcessExplicitAppUserModelID(id) === 0) {
    assertEquals(wideTextAt(id[0]).slice(0, 8), "Deno.Tk.");
  }
}, ONLY_ON_WINDOWS);
