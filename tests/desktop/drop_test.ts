// Drags with the real pointer, from a GTK program.

import { assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import * as tk from "../../mod.ts";
import { scratch } from "../ffi/pack/support.ts";
import { delay, until } from "../support/wait.ts";
import { desktopTest } from "./harness.ts";
import { startService, windowOfClass } from "./services.ts";
import { activated, boxOf, input } from "./tools.ts";

function dragSource(kind) {
  const folder = scratch(), file = folder.at("offer"), ended = `${file}.ended`;
  Deno.writeTextFileSync(file, `${kind}\n`);
  const program = startService(["/usr/bin/python3", `${import.meta.dirname}/drag_source.py`, file]);
  return {
    /** Drags data to 10 and 5 pixels inside a widget, and waits until GTK has heard the end of it. */
    async dragTo(widget, data) {
      Deno.writeTextFileSync(file, `${kind}\n${data}`);
      const from = await windowOfClass("drag_source"), to = boxOf(widget);
      await input("mousemove", from.x + 50, from.y + 50, "mousedown", 1);
      for (let step = 1; step <= 4; step++) {
        await input("mousemove", from.x + 50 - 10 * step, from.y + 50), await delay(100);
      }
      for (const x of [14, 13, 12, 11, 10]) await input("mousemove", to.x + x, to.y + 5), await delay(150);
      await input("mouseup", 1);
      await until(() => existsSync(ended));
      Deno.removeSync(ended);
    },
    async [Symbol.asyncDispose]() {
      await program.stop();
      folder[Symbol.dispose]();
    },
  };
}

desktopTest("files go to the innermost widget that takes drops, in a window with a menu bar", async () => {
  const drops = [];
  const [inner, beside, outside] = ["inner", "beside", "outside"].map((text) => tk.ttk.label(text, { padding: 20 }));
  const frame = tk.ttk.frame([tk.ttk.frame([inner]), beside]);
  frame.onDrop(({ files }) => drops.push(["frame", files]));
  const taking = inner.onDrop((drop) => drops.push(["inner", drop]));
  const menu = tk.menu([tk.menuentry("File", { type: "cascade", menu: tk.menu() })]);
  await activated(tk.main([frame, outside], { menu, geometry: "+50+50" }).show());
  await using source = dragSource("files");

  const files = ["/tmp/two words/100% é😀.txt", "/tmp/a%20b#c?.txt"];
  await source.dragTo(inner, [...files, "https://localhost/link"].join("\n"));
  await source.dragTo(beside, files[0]);
  await source.dragTo(outside, "/tmp/refused");
  taking[Symbol.dispose]();
  await source.dragTo(inner, files[1]);
  assertEquals(drops, [
    ["inner", { files, text: "https://localhost/link", x: 10, y: 5 }],
    ["frame", [files[0]]],
    ["frame", [files[1]]],
  ]);
});

desktopTest("text arrives whole, however long, but not behind a modal window", async () => {
  const texts = [];
  const field = tk.text({ width: 20, height: 5 });
  const win = await activated(tk.main([field], { geometry: "+50+50" }).show());
  win.onDrop(({ files, text }) => texts.push(files.length === 0 && text));
  await using source = dragSource("text");
  const long = "é😀 line\n".repeat(100_000);
  await source.dragTo(field, "two\nlines é😀");
  await source.dragTo(field, long);
  tk.toplevel({ geometry: "100x50+400+400" }).show().grab();
  await source.dragTo(field, "refused");
  assertEquals([texts.length, texts[0], texts[1] === long], [2, "two\nlines é😀", true]);
});
