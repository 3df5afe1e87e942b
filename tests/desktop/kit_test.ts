// The testing kit's own tests run with no window manager. One places, raises and focuses windows in its own time.

import { assertEquals, assertRejects } from "@std/assert";
import * as tk from "../../mod.ts";
import { answerDialog, click, closeWindow, find, press, screenshot, type } from "../../tk/testing.ts";
import { desktopTest } from "./harness.ts";

desktopTest("the kit drives windows that have only just been shown", async () => {
  const chosen = [];
  const deep = tk.menuentry("Deep", { command: () => chosen.push("deep") });
  const cascade = (label, entries) => tk.menuentry(label, { type: "cascade", menu: tk.menu(entries) });
  const [field, choice] = [tk.ttk.entry(), tk.ttk.combobox({ values: ["a", "b"] })];
  const lamp = tk.frame({ width: 40, height: 40, background: "#ff0000" });
  const menu = tk.menu([cascade("File", [cascade("More", [deep])])]);
  const main = tk.main([field, choice, lamp], { menu, geometry: "+100+100" }).show();

  for (const round of ["1", "2", "3"]) {
    const other = tk.toplevel([tk.entry()], { geometry: "400x400+50+50" }).show();
    await type(field, `round ${round}`, { replace: true });
    await type(find(other, { kind: "entry" }), "é😀");
    assertEquals([field.current, other.children[0].current], [`round ${round}`, "é😀"]);
    using picture = tk.photo({ data: await screenshot(lamp) });
    assertEquals(picture.get(20, 20), [255, 0, 0]);
    await closeWindow(other);

    await click(deep);
    await click(choice, { text: "b" });
    const answer = tk.messageBox("Quit", "Sure?", "yesno");
    await answerDialog("No");
    assertEquals([chosen.splice(0), choice.current, await answer], [["deep"], "b", "no"]);
  }
  await assertRejects(() => press(find(main, { text: "Deep" }), "a"), Error, "it is a menu entry");
});
