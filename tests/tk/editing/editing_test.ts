import { assert, assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { answerDialog, click, find, findAll, press, type, waitFor } from "../../../tk/testing.ts";
import { tkTest } from "../../support/app.ts";

const LINES = {
  entry: () => tk.entry(),
  spinbox: () => tk.spinbox(),
  "ttk.entry": () => tk.ttk.entry(),
  "ttk.combobox": () => tk.ttk.combobox(),
  "ttk.spinbox": () => tk.ttk.spinbox(),
};
const FIELDS = { ...LINES, text: () => tk.text({ height: 3, undo: true }) };
const FAMILY = "👨‍👩‍👧";
const NATIVE_MENUS = { ignore: Deno.build.os !== "linux" };

/** Each case is what a field holds, the keys that are pressed from its end, and what it then holds. */
function keysTest(name, cases, kinds = FIELDS) {
  tkTest(name, async () => {
    const fields = Object.values(kinds).map((make) => make());
    tk.main(fields).show();
    for (const field of fields) {
      for (const [before, keys, after] of cases) {
        field.current = "";
        await press(field, "x");
        field.current = before;
        tk.clipboard.set("PASTED");
        await press(field, `${field.kind === "text" ? "Control-End" : "End"} ${keys}`);
        assertEquals(field.current, after, `${field.kind} with "${before}", after ${keys}`);
      }
    }
  });
}

keysTest("typing and pasting replace the selection", [
  ["old", "Control-a z", "z"],
  ["old", "Control-a Control-v", "PASTED"],
  ["one two", "Shift-Left Shift-Left Shift-Insert", "one tPASTED"],
  ["ab", "Control-a Control-c End Control-v", "abab"],
  ["ab", "Shift-Left Control-x Home Control-v", "ba"],
  ["ab", "Shift-Left Shift-Delete Home Control-v", "ba"],
  ["abc", "Control-a Left x", "xabc"],
  ["abcd", "Left Shift-Left Shift-Left Shift-Right Shift-Home z", "zd"],
  ["ab", "Control-a Shift_L Insert Escape", "ab"],
]);

keysTest("Control with Backspace or Delete takes a word", [
  ["one twö", "Control-BackSpace", "one "],
  ["one two, ", "Control-BackSpace", "one "],
  ["one two three", "Home Control-Delete Control-Delete", " three"],
  ["one two", "Shift-Left Control-BackSpace", "one tw"],
  ["a", "Control-Delete Home Control-BackSpace", "a"],
]);

keysTest(
  "no key leaves half an emoji",
  ["😀", "👍🏽", "🇩🇪", FAMILY, "e\u0301"].flatMap((emoji) => [
    [`a${emoji}${emoji}`, "BackSpace", `a${emoji}`],
    [`${emoji}${emoji}b`, "Home Delete Right x", `${emoji}xb`],
    [`a${emoji}`, "Left x End Shift-Left y", "axy"],
    [`a${emoji}`, "Control-t", `${emoji}a`],
    [`${emoji}a${emoji}`, "Control-h Home Control-d", "a"],
  ]),
  { entry: FIELDS.entry, "ttk.entry": FIELDS["ttk.entry"], text: FIELDS.text },
);

keysTest("Backspace takes the marks of a syllable one by one", [["कि", "BackSpace", "क"]]);

keysTest("an entry undoes and redoes what the user did, in steps", [
  ["a", "b c Control-z", "a"],
  ["a", "b c Home x Control-z", "abc"],
  ["abc", "BackSpace BackSpace x Control-z", "a"],
  ["abc", "Control-a x y Control-z z", "z"],
  ["a", "Control-v Control-v Control-z Control-z Control-Z", "aPASTED"],
  ["a", "b Control-z Control-y", "ab"],
  ["a", "b Control-z c Control-y", "ac"],
  // What the program has set is where the history starts.
  ["record", "Control-z Control-z", "record"],
], LINES);

keysTest("a text's keys cross line breaks, and a paste is one step to undo", [
  ["a\nb", "Home BackSpace", "ab"],
  ["a\nb", "Home Control-BackSpace", "ab"],
  ["a\nb", "Control-Home End Delete End Delete", "ab"],
  ["😀\nb", "Home Left BackSpace", "\nb"],
  ["a\nb", "Control-a Return", "\n"],
  ["a\nb", "Control-a Control-v Control-z", "a\nb"],
  ["ab\nc", "Control-Home Control-k Control-k", "c"],
], { text: FIELDS.text });

tkTest("an index inside an emoji is moved to its edge before an edit", async ({ tcl }) => {
  const [field, text] = [tk.entry("a👍🏽b"), tk.text("a👍🏽b")];
  tk.main([field, text]).show();
  tcl.call(field.path, "icursor", 2);
  text.markSet("insert", "1.2");
  for (const widget of [field, text]) {
    await type(widget, "x");
    assertEquals(widget.current, "a👍🏽xb");
  }
});

tkTest("an image in a text is one character, and a selection away from the cursor is replaced", async ({ tcl }) => {
  const text = tk.text("😀😀 one");
  tk.main([text]).show();
  using image = tk.photo({ width: 2, height: 2 });
  tcl.call(text.path, "image", "create", "1.0 + 1 chars", "-image", image.name);
  await press(text, "Control-Home Right Right BackSpace");
  assertEquals([text.current, tcl.callAs("string", text.path, "image", "names")], ["😀😀 one", ""]);
  text.tagAdd("sel", "end - 4 chars", "end - 1 chars");
  await type(text, "2");
  assertEquals(text.current, "😀😀 2");
});

tkTest("what is read-only stays, a password is not copied, and validation applies", async () => {
  const fixed = [tk.entry("ab", { state: "readonly" }), tk.ttk.entry("ab", { state: "readonly" }), tk.text("ab")];
  const secret = tk.ttk.entry("my secret", { show: "*" });
  const digits = tk.entry("1");
  tk.main([...fixed, secret, digits]).show();
  fixed[2].state = "disabled";
  for (const field of fixed) {
    tk.clipboard.set("other");
    await press(field, "Control-a Control-v BackSpace Control-Delete z Control-x Control-z");
    assertEquals([field.current, tk.clipboard.get()], ["ab", "ab"]);
  }
  await press(secret, "Control-a Control-c Control-x");
  assertEquals([secret.current, tk.clipboard.get()], ["my secret", "ab"]);
  await press(secret, "End Control-BackSpace");
  assertEquals(secret.current, "");
  tk.interpreter().call(digits.path, "configure", "-validate", "key", "-validatecommand", "regexp {^\\d+$} %P");
  await press(digits, "End x 2 Control-v");
  assertEquals(digits.current, "12");
  await press(digits, "Control-z x");
  assertEquals(digits.current, "1");
});

tkTest("a program's own bindings come first, on the widget or its window", async () => {
  const [field, text] = [tk.ttk.entry("one two"), tk.text("one two")];
  const win = tk.main([field, text]).show();
  const keys = ["Control-a", "Control-BackSpace", "Control-o", "Control-t", "Control-h", "Control-b", "Control-w"];
  let heard = 0;
  for (const key of keys) win.bind(`<${key}>`, () => heard++);
  field.bind("<Control-z>", () => heard++);
  text.bind("<Control-v>", (event) => event.break());
  for (const widget of [field, text]) {
    await press(widget, ["End", "Shift-Left", "Right", ...keys, "x", "Control-z"]);
    assertEquals(widget.current, "one twox");
  }
  assertEquals(heard, 2 * keys.length + 1);
  // By name, an event always acts.
  field.eventGenerate("<<Undo>>");
  assertEquals(field.current, "one two");
});

tkTest("replacing the selection is one change", async () => {
  const fields = Object.values(FIELDS).map((make) => make());
  tk.main(fields).show();
  for (const field of fields) {
    const heard = [];
    field.current = "old";
    field.onChange((text) => heard.push(text));
    await press(field, "Control-a z Control-z");
    assertEquals(heard, ["z", "old"], field.kind);
  }
});

tkTest("a handler may destroy the field that is being edited", async () => {
  const field = tk.ttk.entry("a");
  tk.main([field]).show();
  field.onChange(() => field.destroy());
  await press(field, "Control-a b");
  assert(field.destroyed);
});

tkTest("a right click offers what can be done, unless the program has its own menu", async ({ tcl }) => {
  const [field, own, text] = [tk.entry("ab"), tk.ttk.entry("ab"), tk.text("link")];
  const win = tk.main([field, own, text]).show();
  const offered = () => findAll(win, { kind: "menuentry" }).filter(({ state }) => state !== "disabled");
  await click(field, { button: 3 });
  assertEquals(offered().map(({ label }) => label), ["Paste", "Select All"]);
  await click(find(win, { text: "Select All" }));
  await click(field, { button: 3 });
  await click(find(win, { text: "Cut" }));
  assertEquals([field.current, tk.clipboard.get()], ["", "ab"]);
  await waitFor(() => offered().length === 0);

  own.bind("<Button-3>", () => {});
  text.tagAdd("link", "1.0", "1.4");
  tcl.call(text.path, "tag", "bind", "link", "<3>", "list");
  await click(own, { button: 3 });
  await click(text, { button: 3, text: "link" });
  assertEquals(offered(), []);
}, NATIVE_MENUS);

tkTest("selecting text leaves a list's selection alone", async () => {
  const [list, field] = [tk.listbox({ items: ["a", "b"] }), tk.entry("text")];
  tk.main([list, field]).show();
  await click(list, { text: "b" });
  await press(field, "Control-a");
  assertEquals(list.curselection(), [1]);
});

tkTest("the keys hold in a dialog's field", async () => {
  const win = tk.main([]).show();
  const chosen = tk.saveFile({ initialfile: "copy.md" });
  const field = await waitFor(() => find(win, { text: "copy.md", kind: "ttk.entry" }));
  await press(field, "End Control-a r period m d");
  await answerDialog("Save");
  assert((await chosen).endsWith("/r.md"));
}, NATIVE_MENUS);
