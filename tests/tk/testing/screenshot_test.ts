import { assertEquals, assertGreater, assertRejects } from "@std/assert";
import * as tk from "../../../mod.ts";
import { screenshot } from "../../../tk/testing.ts";
import { census, tkTest } from "../../support/app.ts";
import { outputOf, projectUrl } from "../../support/process.ts";
import { WINDOWS } from "../../support/platform.ts";

const block = (background) => tk.frame({ background, width: 41, height: 30 });

tkTest("screenshot gives a PNG of just the widget, as it is now", async () => {
  const right = block("#000000");
  tk.main([block("#ff0000"), right], { side: "left", geometry: "+50+60" }).show();
  right.background = "#1280fe";
  const png = await screenshot(right);
  assertEquals([...png.subarray(0, 4)], [0x89, 0x50, 0x4e, 0x47]);
  using photo = tk.photo({ data: png });
  assertEquals(photo.size(), [41, 30]);
  assertEquals([...photo.getPixels()], Array(41 * 30).fill([0x12, 0x80, 0xfe, 255]).flat());
});

tkTest("a window's screenshot has its children and its menu bar", async () => {
  const menu = tk.menu([tk.menuentry("A")], { background: "#00ff00", borderwidth: 0 });
  const win = tk.main([block("#ff0000"), block("#0000ff"), block("#0000ff")], { side: "left", menu }).show();
  using photo = tk.photo({ data: await screenshot(win) });
  const [width, height] = photo.size();
  assertGreater(height, 30);
  // Windows draws a menu bar in its own colours.
  if (!WINDOWS) assertEquals(photo.get(width - 1, 0), [0, 255, 0]);
  assertEquals([photo.get(0, height - 1), photo.get(width - 1, height - 1)], [[255, 0, 0], [0, 0, 255]]);
});

tkTest("screenshot raises a window that another covers", async () => {
  const win = tk.main([block("#ff0000")], { geometry: "+0+0" }).show();
  const cover = tk.toplevel([block("#0000ff")], { geometry: "+0+0" }).show();
  for (const [window, colour] of [[cover, [0, 0, 255]], [win, [255, 0, 0]]]) {
    using photo = tk.photo({ data: await screenshot(window) });
    assertEquals(photo.get(photo.size()[0] >> 1, 15), colour);
  }
});

tkTest("screenshot refuses what is hidden or off the screen, and leaves nothing behind", async ({ app }) => {
  const win = tk.main([block("red")]);
  await assertRejects(() => screenshot(win), Error, "not on the screen");
  await screenshot(win.show());
  const before = census(app);
  await screenshot(win);
  win.geometry(`+${win.winfo.screenwidth() - 10}+0`);
  await assertRejects(() => screenshot(win), Error, "off the screen");
  assertEquals(census(app), before);
});

Deno.test("the kit needs only --allow-ffi", async () => {
  const output = await outputOf(`
    import { click, screenshot, type } from "${projectUrl("tk/testing.ts")}";
    const entry = tk.entry();
    const win = tk.main([entry]).show();
    await click(entry);
    await type(entry, "hi");
    console.log(entry.current, new TextDecoder().decode((await screenshot(win)).subarray(1, 4)));
    win.destroy();
  `);
  assertEquals(output, "hi PNG\n");
});
