import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { deno, outputOf } from "../../ffi/pack/support.ts";
import { tkTest } from "../../support/app.ts";
import { ONLY_ON_WINDOWS } from "../../support/platform.ts";
import { until } from "../../support/wait.ts";

function dragTo(widget, offer) {
  const point = [widget.winfo.rootx() + 10, widget.winfo.rooty() + 5].map(String);
  return outputOf(
    deno("run", "-A", "--no-config", `${import.meta.dirname}/windows_drag_source.ts`, JSON.stringify(offer), ...point),
  );
}

tkTest("files and text come from another program through OLE", async () => {
  const drops = [];
  const [inner, outside] = ["inner", "outside"].map((text) => tk.ttk.label(text, { padding: 20 }));
  const frame = tk.ttk.frame([inner]);
  frame.onDrop((drop) => drops.push(drop));
  const menu = tk.menu([tk.menuentry("File", { type: "cascade", menu: tk.menu() })]);
  tk.main([frame, outside], { menu, geometry: "+100+100" }).show();
  await until(() => inner.winfo.viewable());
  assertEquals(await dragTo(inner, { files: ["C:\\two words\\100% é😀.txt", "C:\\b"] }), "taken");
  assertEquals(await dragTo(outside, { text: "refused" }), "refused");
  assertEquals(await dragTo(inner, { text: "two\r\nlines é😀" }), "taken");
  assertEquals(drops, [
    { files: ["C:/two words/100% é😀.txt", "C:/b"], text: "", x: 10, y: 5 },
    { files: [], text: "two\nlines é😀", x: 10, y: 5 },
  ]);
}, ONLY_ON_WINDOWS);
