import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { AWKWARD_TEXTS } from "../../../support/texts.ts";
import { placed } from "../support.ts";

/** Each runs some work on a new widget, while that is in Tk or before, and gives the widget in Tk and the result. */
const TIMES = {
  "in a window": (widget, work) => [widget, work(placed(widget))],
  "before it is in a window": (widget, work) => [work(widget), placed(widget)].reverse(),
};

const newTree = () => tk.ttk.treeview({ columns: ["a"] });

for (const [when, run] of Object.entries(TIMES)) {
  tkTest(`insertAll takes rows with like, unlike and no options, and any text, ${when}`, () => {
    const like = AWKWARD_TEXTS.map((text) => ({ text, values: [text] }));
    const unlike = [{ text: "a", id: "mine" }, {}, { values: [1], tags: "a b", text: undefined }];
    const [tree, ids] = run(
      newTree(),
      (tree) => [like, unlike, [{}, {}]].map((rows) => tree.insertAll("", "end", rows)),
    );
    assertEquals(tree.childrenOf(""), ids.flat());
    assertEquals(ids[0].map((id) => ({ text: tree.item(id).text, values: tree.item(id).values })), like);
    assertEquals([ids[1][0], tree.item(ids[1][2]).tags, ids[2].length], ["mine", ["a b"], 2]);
  });

  tkTest(`insertAll puts rows at a position, in their order, ${when}`, () => {
    const [tree] = run(newTree(), (tree) => {
      for (const [index, ids] of [[0, "cf"], [1, "de"], [-1, "ab"], [99, "gh"]]) {
        tree.insertAll("", index, [...ids].map((id) => ({ id })));
      }
    });
    assertEquals(tree.childrenOf("").join(""), "abcdefgh");
  });

  tkTest(`createAll takes shared options or each item's own, and copies what it is given, ${when}`, () => {
    const shapes = [[0, 0, 1, 1], [[2, 2], [3, 3], [4, 4]]];
    const [canvas, items] = run(tk.canvas(), (canvas) => {
      const all = [{ fill: "red" }, [{ fill: "blue" }, { width: 3 }]].flatMap((o) =>
        canvas.createAll("line", shapes, o)
      );
      shapes[0][0] = 9;
      all[1].fill = "green";
      canvas.createAll("line", shapes)[0].delete();
      return all;
    });
    assertEquals([items.slice(0, 3).map(({ fill }) => fill), items[3].width], [["red", "green", "blue"], 3]);
    assertEquals([items[0].coords(), items[3].coords().length, canvas.findAll().length], [[0, 0, 1, 1], 6, 5]);
    assertStrictEquals(canvas.findAll()[2], items[2]);
  });
}

tkTest("a batch of which Tk refuses the last adds nothing", () => {
  const [tree, canvas] = [placed(newTree()), placed(tk.canvas())];
  tree.insert("", "end", { id: "old" });
  assertThrows(() => tree.insertAll("", 0, [{ id: "new" }, { id: "old" }]), tk.TclError, "already exists");
  assertThrows(() => canvas.createAll("oval", [[0, 0, 1, 1], [0, 0]]), tk.TclError, "wrong # coordinates");
  assertEquals([tree.childrenOf(""), canvas.findAll()], [["old"], []]);
});

tkTest("a batch of thousands keeps its order, and adds nothing if Tk refuses the last", () => {
  const [tree, canvas] = [placed(newTree()), placed(tk.canvas())];
  const names = Array.from({ length: 5000 }, (_, i) => `row ${i}`);
  const rows = names.map((id, i) => ({ id, values: [i] }));
  const shapes = names.map((_, i) => [i, 0, i, 1]);
  assertThrows(() => tree.insertAll("", "end", [...rows, rows[0]]), tk.TclError, "already exists");
  assertThrows(() => canvas.createAll("oval", [...shapes, [0, 0]]), tk.TclError, "wrong # coordinates");
  assertEquals([tree.childrenOf(""), canvas.findAll()], [[], []]);
  assertEquals([tree.insertAll("", "end", rows), tree.childrenOf("")], [names, names]);
  assertEquals(canvas.createAll("line", shapes).map((item) => item.coords()), shapes);
});
