import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { generateClick, parkPointer, placed, shown } from "../support.ts";

tkTest("a text is edited by positions, which stay strings", () => {
  const text = placed(tk.text("one two three\nfour"));
  text.replace("1.4", "1.7", "2");
  text.delete("2.0", "2.2");
  text.insert("end", "!");
  assertEquals([text.current, text.index("1.10"), text.get("1.0")], ["one 2 three\nur!", "1.10", "o"]);
  assertEquals([text.compare("1.10", ">", "1.9"), text.count("1.0", "end", "lines")], [true, 2]);
});

tkTest("a tag has ranges, options and a priority", () => {
  const text = tk.text("one two three");
  const [bold, red] = [text.tag("bold", { font: "TkFixedFont" }), text.tag("red")];
  bold.add("1.0", "1.7");
  bold.remove("1.3");
  red.foreground = "red";
  text.tagAdd("red", "1.0");
  placed(text).tagLower("red");
  assertEquals([bold.ranges(), text.tagNames("1.0")], [[["1.0", "1.3"], ["1.4", "1.7"]], ["red", "bold"]]);
  assertEquals([text.tagNextrange("bold", "1.3"), text.tagPrevrange("red", "1.0")], [["1.4", "1.7"], null]);
  assertEquals([text.tagCget("red", "foreground"), bold.name, bold.elide], ["red", "bold", null]);
  bold.remove();
  red.delete();
  assertEquals([bold.ranges(), text.tagNames()], [[], ["sel", "bold"]]);
});

tkTest("a binding on a tag gets the tag as `this`", async () => {
  await parkPointer();
  const text = shown(tk.text("plain "));
  text.insert("end", "link", ["link"]);
  const calls = [];
  text.tag("link").bind("<Button-1>", function ({ x, y }) {
    calls.push([this.name, text.index(`@${x},${y}`)]);
  });
  for (const index of ["1.1", "1.7"]) generateClick(text, text.bbox(index)[0] + 1, text.bbox(index)[1] + 1);
  assertEquals(calls, [["link", "1.7"]]);
});

tkTest("a mark moves with the text, by its gravity", () => {
  const text = placed(tk.text("ab"));
  for (const mark of ["left", "right"]) text.markSet(mark, "1.1");
  text.markGravity("left", "left");
  text.insert("1.1", "xx");
  assertEquals([text.index("left"), text.index("right"), text.markGravity("left")], ["1.1", "1.3", "left"]);
  text.markUnset("left");
  assertEquals([text.markNext("1.1"), text.markPrevious("1.0")], ["right", null]);
});

tkTest("search finds where matches start and end", () => {
  const text = placed(tk.text("One -x\none two\none"));
  assertEquals(
    [text.search("-x"), text.search("absent"), text.search("one", "end", { backwards: true })],
    ["1.4", null, "3.0"],
  );
  assertEquals(text.searchRange("two\none"), ["2.4", "3.3"]);
  assertEquals(text.searchAll("^o\\w+", "1.0", { regexp: true, nocase: true, to: "3.0" }), [
    ["1.0", "1.3"],
    ["2.0", "2.3"],
  ]);
  assertThrows(() => text.search("a", "1.0", { regex: true }), TypeError, `no option "regex"`);
});

tkTest("positions that Tk gives in a text with emoji name the right characters", () => {
  const text = placed(tk.text("a😀b😀😀c d\nx😀y"));
  for (const wanted of ["b", "😀", "😀😀c", "d\nx😀", "y"]) {
    const ranges = text.searchAll(wanted);
    assertEquals(ranges.length, text.current.split(wanted).length - 1);
    for (const range of ranges) assertEquals(text.get(...range), wanted);
  }
  text.tagAdd("found", ...text.searchRange("😀😀"));
  text.replace(...text.tagRanges("found")[0], "👍");
  text.delete(text.search("😀"));
  assertEquals(text.current, "ab👍c d\nx😀y");
});

tkTest("`+ N chars` and count() go by code points on both versions", () => {
  const characters = [..."a😀b😀😀c\n👍🏽d"];
  const text = placed(tk.text(characters.join("")));
  for (const [at, character] of characters.entries()) {
    const index = text.index(`1.0 + ${at} chars`);
    assertEquals([text.get(index), text.count("1.0", index), text.count(index, "1.0") + at], [character, at, 0]);
  }
});

tkTest("a column, and an entry's index, count UTF-16 units on Tk 8.6 and code points on Tk 9", ({ app }) => {
  const [text, entry] = [placed(tk.text("a😀b")), placed(tk.entry("a😀b"))];
  assertEquals([text.search("b"), entry.index("end")], app.tk9 ? ["1.2", 3] : ["1.3", 4]);
});

tkTest("an entry deletes an emoji whole", () => {
  for (const entry of [tk.entry("a😀bc"), placed(tk.ttk.entry("a😀bc"))]) {
    entry.delete(1);
    entry.delete(1);
    assertEquals(placed(entry).current, "ac");
  }
});

tkTest("an embedded widget moves with the text, and is destroyed with its place", () => {
  const [text, button] = [tk.text("ab"), tk.button("In")];
  const place = text.windowCreate("1.1", { window: button, padx: 3 });
  shown(text).insert("1.0", "xx");
  assertEquals([place.padx, text.window("1.3").window === button, button.winfo.viewable()], [3, true, true]);
  assertEquals(text.windowNames().map(({ path }) => path), [button.path]);
  text.delete("1.3");
  assert(button.destroyed);
});

tkTest("an embedded image moves with the text", () => {
  const [text, image] = [placed(tk.text("ab")), tk.photo({ width: 4, height: 4 })];
  const place = text.imageCreate("1.1", { image, align: "top" });
  text.insert("1.0", "xx");
  place.pady = 2;
  assertStrictEquals(text.imageCget("1.3", "image"), image);
  assertEquals([text.image("1.3").pady, text.imageNames()], [2, [image.name]]);
  assertThrows(() => text.imageCreate("1.0", {}), TypeError, `the option "image" is needed`);
  assertThrows(() => text.image("1.0"), tk.TclError, "no embedded image");
});

tkTest("dump lists what a range holds", () => {
  const text = placed(tk.text("ab"));
  text.tagAdd("t", "1.1");
  assertEquals(text.dump("1.1", "1.2"), [
    { type: "tagon", value: "t", index: "1.1" },
    { type: "text", value: "b", index: "1.1" },
  ]);
});

tkTest("a peer shares the content", () => {
  const text = tk.text("shared");
  const peer = text.peerCreate({ height: 3 });
  tk.main([text, peer]);
  peer.insert("end", "!");
  assertEquals([text.current, peer.height, text.peerNames()[0] === peer], ["shared!", 3, true]);
});

tkTest("undo and redo step through the edits", () => {
  const text = placed(tk.text({ undo: true }));
  for (const word of ["a", "b"]) {
    text.insert("end", word);
    text.editSeparator();
  }
  text.editUndo();
  assertEquals([text.current, text.editCanredo(), text.editModified()], ["a", true, true]);
  text.editRedo();
  assertEquals(text.current, "ab");
});
