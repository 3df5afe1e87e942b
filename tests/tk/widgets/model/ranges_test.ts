// One of each kind of value that the sweep found to kill or hang the process.

import { assertEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { outputOf } from "../../../support/process.ts";
import { placed } from "../support.ts";

const { ttk } = tk;
const line = () => placed(tk.canvas()).create("line", [0, 0, 1, 1]);

const REFUSED = {
  "a row height of 0": () => ttk.style.configure("Treeview", { rowheight: 0 }),
  "a mapped row height below 1": () => ttk.style.map("Treeview", { rowheight: [["!disabled", 0.5]] }),
  "an endless border": () => placed(tk.label()).borderwidth = 2 ** 30,
  "an endless border in inches": () => tk.label({ bd: "1e6i" }),
  "a distance that is spelt NaN": () => tk.entry({ insertborderwidth: "NaN" }),
  "an endless border in a style": () => ttk.style.configure(".", { borderwidth: Infinity }),
  "an endless padding": () => ttk.frame({ padding: [0, 0, 1e6, 1e6] }),
  "an endless space in a layout": () => tk.label({ layout: { pady: 2 ** 30 } }),
  "the last column of all": () => tk.label({ layout: { column: 2 ** 31 - 1 } }),
  "a huge font": () => placed(tk.label({ font: { size: 32767 } })),
  "a huge font in a list": () => placed(tk.label({ font: ["Courier", -32768] })),
  "a huge font in a text": () => placed(tk.label({ font: "{Courier 10 Pitch} 32767 bold" })),
  "a huge named font": () => tk.font({ size: 1e6 }),
  "NaN among a new item's coordinates": () => tk.canvas().create("line", [0, 0, NaN, 1]),
  "NaN among many items' coordinates": () => placed(tk.canvas()).createAll("line", [[[0, 0], [NaN, 1]]]),
  "infinite coordinates": () => line().coords([0, 0, Infinity, 1]),
  "a move by NaN": () => line().move(NaN, 0),
  "scaling by NaN": () => line().scale(0, 0, NaN, 1),
  "replacing all of a polygon's points": () => {
    const { canvas, id } = placed(tk.canvas()).create("polygon", [0, 0, 9, 0, 9, 9]);
    canvas.rchars(id, 0, 4, [1, 2, 3, 4]);
  },
  "half a point as an index": () => line().canvas.rchars("all", "@5", 0, [1, 2]),
  "the least position in a listbox": () => tk.listbox().insert(-(2 ** 31), "a"),
  "a scale without an end": () => tk.scale({ to: Infinity, tickinterval: 1 }),
  "a negative border in a style": () => ttk.style.configure(".", { borderwidth: -1 }),
  "a photo of a negative size": () => tk.photo().height = -(2 ** 24),
  "a progress bar that is always due": () => ttk.progressbar().start(-1),
  "a move by endless display lines": () => placed(tk.text()).see("1.0 + 2147483647 display lines"),
  "an element's border that is wider than its image": () =>
    ttk.style.elementCreate("wide", "image", tk.photo({ width: 4, height: 4 }), { border: 3 }),
  "a photo of gigabytes": () => tk.photo().put("red", { to: [0, 0, 30_000, 30_000] }),
};

tkTest("what Tk cannot bear gets a RangeError", () => {
  for (const [name, work] of Object.entries(REFUSED)) assertThrows(work, RangeError, "Cannot ", name);
});

tkTest("a number that is refused is named, with its range, and changes nothing", () => {
  const label = placed(tk.label("a"));
  const message = `Cannot set "borderwidth" of the label: 5000 is not from -1000 to 1000`;
  assertThrows(() => label.configure({ text: "b", borderwidth: 5000 }), RangeError, message);
  assertEquals(label.text, "a");
});

tkTest("large numbers that Tk can bear, and texts that look like them, are taken", () => {
  const label = placed(tk.label("NaN", { wraplength: 1e9, font: "{Courier 3270} 12" }));
  const spinbox = placed(ttk.spinbox({ from: 0, to: Infinity }));
  const canvas = placed(tk.canvas({ scrollregion: [0, 0, 100, 2e9] }));
  assertEquals([label.text, label.wraplength, spinbox.to, canvas.scrollregion[3]], ["NaN", 1e9, Infinity, 2e9]);
});

tkTest("some of a polygon's points can be replaced, moved and deleted, also before it is drawn", () => {
  const canvas = tk.canvas();
  const shape = canvas.create("polygon", [0, 0, 9, 0, 9, 9, 0, 9]);
  canvas.rchars(shape, 0, 2, [[1, 1], [8, 1]]);
  placed(canvas).imove(shape, 4, 7, 7);
  canvas.dchars(shape, 6);
  assertEquals(shape.coords(), [1, 1, 8, 1, 7, 7]);
});

tkTest("putting rows without pixels into a photo does nothing", () => {
  const photo = tk.photo();
  photo.put([[], []]);
  assertThrows(() => photo.put([[], ["red"]]), tk.TclError);
  assertEquals(photo.size(), [0, 0]);
});

Deno.test("a panedwindow can be destroyed while its proxy waits to be drawn", async () => {
  const source = `const win = tk.main([]).show(), tcl = tk.interpreter();
    for (let round = 0; round < 40; round++) {
      const panes = tk.panedwindow([tk.label("aaaa"), tk.label("bbbb")]), frame = tk.frame([panes]);
      win.add(frame);
      tcl.eval("update");
      panes.proxyPlace(5, 5);
      (round % 2 ? panes : frame).destroy();
      // Other data takes the memory that has been freed.
      tcl.eval("for {set n 100} {$n < 500} {incr n 8} {lappend keep [string repeat @ $n]}; update");
    }
    win.destroy();
    console.log("alive");`;
  assertEquals(await outputOf(source), "alive\n");
});
