import { assertEquals, assertMatch } from "@std/assert";
import { imageBrowser } from "../../examples/images.ts";
import { find, press, waitFor } from "../../tk/testing.ts";
import { scratch } from "../ffi/pack/support.ts";
import { tkTest } from "../support/app.ts";

tkTest("the image browser steps through a folder, fits each picture, and says which is damaged", async () => {
  using folder = scratch();
  Deno.copyFileSync(new URL("../tk/images/fixtures/quarters.jpg", import.meta.url), folder.at("a.jpg"));
  Deno.writeTextFileSync(folder.at("b.png"), "not a picture");
  const win = imageBrowser([folder.path]);
  const view = find(win, { kind: "ttk.label" });
  await waitFor(() => win.title() === "a.jpg (1 of 2)", { timeout: 30_000 });
  assertEquals(view.image.width, view.winfo.width());
  await press(win, "Right");
  await waitFor(() => win.title() === "b.png (2 of 2)", { timeout: 30_000 });
  assertMatch(view.text, /b\.png: it is not a JPEG/);
  assertEquals(view.image, null);
});
