// Listboxes and treeviews.

import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { until } from "../../../support/wait.ts";
import { clickAt, generateClick, placed, shown } from "../support.ts";

const newTree = (options) => tk.ttk.treeview({ columns: ["name", "size"], ...options });

tkTest("a listbox's items are read, replaced and selected from 0", () => {
  const list = placed(tk.listbox(["a", "b", "c"], { selectmode: "multiple" }));
  list.selectionSet(1, "end");
  assertEquals([list.curselection(), list.get(0), list.get(1, "end"), list.size()], [[1, 2], "a", ["b", "c"], 3]);
  list.state = "disabled";
  list.items = [7];
  assertEquals([list.items, list.curselection(), list.state], [["7"], [], "disabled"]);
  assertThrows(() => list.items = "abc", TypeError, "not an array of strings");
});

tkTest("an empty listbox has no nearest item", () => {
  assertStrictEquals(placed(tk.listbox()).nearest(0), null);
});

tkTest("a listbox takes 200,000 items", () => {
  const list = placed(tk.listbox(Array.from({ length: 200_000 }, (_, at) => at)));
  assertEquals([list.size(), list.get("end")], [200_000, "199999"]);
});

tkTest("a row is inserted with its id, or one that is made up, before and after the tree exists", () => {
  for (const prepare of [placed, (tree) => tree]) {
    const tree = prepare(newTree());
    const folder = tree.insert("", "end", { id: "docs", text: "Docs", open: true });
    const file = tree.insert(folder, 0, { values: ["a b", 7] });
    tree.set(file, "size", "007");
    placed(tree);
    assertEquals([folder, tree.childrenOf(""), tree.parent(file), tree.parent(folder)], ["docs", ["docs"], "docs", ""]);
    assertEquals([tree.item(file).values, tree.item(folder).open, tree.item(file).id], [["a b", "007"], true, file]);
  }
});

tkTest("a missing cell is empty", () => {
  const tree = placed(newTree());
  assertEquals(tree.item(tree.insert("", "end", { values: [null, undefined] })).values, ["", ""]);
});

tkTest("a bad row is refused", () => {
  const tree = placed(newTree());
  tree.insert("", "end", { id: "a" });
  assertThrows(() => tree.insert("", "end", { id: "a" }), tk.TclError, "already exists");
  assertThrows(() => tree.insert("", "end", { id: "" }), tk.TclError, "already exists");
  assertThrows(() => tree.insert("absent", "end"), tk.TclError, "not found");
  assertThrows(() => tree.insert(null, "end"), TypeError, `"" for the root`);
  assertThrows(() => tree.insert("", "end", { values: "a b" }), TypeError, "not an array");
  assertThrows(() => tree.item("absent"), tk.TclError, "not found");
  assertEquals(tree.childrenOf(""), ["a"]);
});

tkTest("insertAll adds rows in order at a position", () => {
  const tree = placed(newTree());
  tree.insertAll("", "end", [{ id: "a" }, { id: "d" }]);
  const ids = tree.insertAll("", 1, [{ id: "b", values: [1, 2] }, { text: "c" }]);
  assertEquals([tree.childrenOf(""), tree.set("b")], [["a", ...ids, "d"], { name: "1", size: "2" }]);
});

tkTest("insertAll adds no row if one is refused", () => {
  const tree = placed(newTree());
  assertThrows(() => tree.insertAll("", "end", [{ id: "a" }, {}, { id: "a" }]), tk.TclError, "already exists");
  assertThrows(() => tree.insertAll("", "end", [{ id: "a" }, { txt: "b" }]), tk.TclError, "unknown option");
  assertEquals(tree.childrenOf(""), []);
});

tkTest("rows are moved, reordered, detached and deleted", () => {
  const tree = placed(newTree());
  tree.insertAll("", "end", ["a", "b c", "d"].map((id) => ({ id })));
  tree.childrenOf("", ["d", "b c", "a"]);
  tree.detach("b c");
  assertEquals([tree.next("d"), tree.prev("d"), tree.exists("b c"), tree.index("a")], ["a", null, true, 1]);
  tree.move("b c", "a", "end");
  tree.delete(["a"]);
  assertEquals([tree.childrenOf(""), tree.exists("b c"), tree.focusItem()], [["d"], false, null]);
});

tkTest("the selection is a list of ids, and its change is an event", async () => {
  const tree = shown(newTree());
  tree.insertAll("", "end", ["a", "b c", "d"].map((id) => ({ id })));
  let seen;
  tree.bind("<<TreeviewSelect>>", () => seen = tree.selection());
  tree.selectionSet("b c");
  tree.selectionAdd(["a", "d"]);
  tree.selectionToggle("d");
  assertEquals(await until(() => seen), ["a", "b c"]);
});

tkTest("a click on a heading calls its command", async () => {
  const tree = newTree({ show: "headings" });
  const calls = [];
  tree.column("name", { width: 80, anchor: "e" });
  tree.heading("name", {
    text: "Name",
    command() {
      calls.push(this.text);
    },
  });
  await clickAt(shown(tree), 20, 8);
  await until(() => calls.length > 0);
  assertEquals([calls, tree.column(0).id, tree.column("#1").width], [["Name"], "name", 80]);
  assertEquals(
    [tree.identifyRegion(20, 8), tree.identifyColumn(20, 8), tree.identifyItem(20, 100)],
    ["heading", "#1", null],
  );
});

tkTest("handlers on a row's tag add to each other, and go with the tag", () => {
  const tree = shown(newTree());
  const id = tree.insert("", "end", { text: "a", tags: ["hot"] });
  const calls = [];
  const tag = tree.tag("hot", { foreground: "red" });
  const first = tag.bind("<Button-1>", () => calls.push(1));
  tree.tagBind("hot", "<Button-1>", () => calls.push(2));
  tree.updateLayout();
  const click = () => generateClick(tree, 50, tree.bbox(id)[1] + 3);
  click();
  first[Symbol.dispose]();
  click();
  tag.delete();
  assertEquals(tree.item(id).tags, []);
  tree.tagAdd("hot", id);
  click();
  assertEquals([calls, tree.tag("hot").foreground], [[1, 2, 2], ""]);
});

tkTest("Tk 9 selects cells, and Tk 8.6 says that it cannot", ({ app }) => {
  const tree = placed(newTree());
  tree.insert("", "end", { id: "a b" });
  if (!app.tk9) return void assertThrows(() => tree.cellselection(), tk.TclError, "cellselection");
  tree.cellselectionSet([["a b", "size"]]);
  assertEquals(tree.cellselection(), [["a b", "size"]]);
});
