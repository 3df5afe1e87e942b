import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import * as tk from "../../mod.ts";
import { widgetPages } from "../../tools/docs/widget_pages.ts";
import { widgetPictures } from "../../tools/docs/widget_pictures.ts";
import { namesIn } from "../ffi/pack/support.ts";
import { lacksOnWindows } from "../support/platform.ts";
import { read, ROOT, WIDGET_PAGES } from "./pages.ts";

Deno.test("the widgets' pages are current", () => {
  const pages = widgetPages();
  assertEquals(WIDGET_PAGES, [...pages.keys()].sort());
  for (const [path, text] of pages) assert(read(path) === text, `${path} is out of date: run "tools/dev docs"`);
});

Deno.test(
  "each widget's program runs, and looks different in light and dark",
  lacksOnWindows("X11 pictures"),
  async () => {
    const errors = [];
    tk.onError((error) => errors.push(error));
    const pictures = new Map(await Array.fromAsync(widgetPictures(), ([name, png]) => [name, png.toHex()]));
    tk.onError(null);
    assertEquals(errors, []);
    assertEquals([...pictures.keys()].sort(), namesIn(join(ROOT, "docs/widgets/images")));
    for (const [name, png] of pictures) {
      if (name.endsWith("-light.png")) assert(png !== pictures.get(name.replace("-light", "-dark")), name);
    }
  },
);
