// Any string comes back unchanged from every place that holds users' text.

import { assertEquals } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { AWKWARD_TEXTS } from "../../../support/texts.ts";
import { placed } from "../support.ts";

const { ttk } = tk;
const TEXTS = [...AWKWARD_TEXTS, "end", "all", "none", "active", "@1", "a && !b", "#0", "{a}", "a b"];

function only(list) {
  assertEquals(list.length, 1);
  return list[0];
}

function assigned(object, name, text) {
  object[name] = text;
  return object[name];
}

function inMenu(entry) {
  placed(tk.menubutton({ menu: tk.menu([entry]) }));
  return entry;
}

function heard(listen, cause) {
  const values = [];
  listen((value) => values.push(value));
  cause();
  return values.at(-1);
}

const tree = () => placed(ttk.treeview({ columns: ["a", "b"] }));

/** Each stores a text, and reads it back. */
const PLACES = {
  "a label": (text) => placed(tk.label(text)).text,
  "a themed label": (text) => assigned(placed(ttk.label("x")), "text", text),
  "a button": (text) => assigned(placed(tk.button("x")), "text", text),
  "a message": (text) => placed(tk.message(text)).text,
  "a labelframe": (text) => placed(tk.labelframe({ text })).text,
  "a scale's label": (text) => placed(tk.scale(text)).label,
  "an entry": (text) => placed(tk.entry(text)).current,
  "an entry, by assignment": (text) => assigned(placed(tk.entry("x")), "current", text),
  "a themed entry": (text) => placed(ttk.entry(text)).get(),
  "a spinbox": (text) => placed(tk.spinbox(text)).current,
  "a combobox": (text) => assigned(placed(ttk.combobox()), "current", text),
  "a combobox's values": (text) => only(placed(ttk.combobox([text])).values),
  "a spinbox's values": (text) => only(placed(tk.spinbox({ values: [text] })).values),
  "a text": (text) => placed(tk.text(text)).current,
  "a listbox": (text) => only(placed(tk.listbox([text])).items),
  "a listbox, by index": (text) => placed(tk.listbox(["x", text])).get(1),
  "a menu entry": (text) => inMenu(tk.menuentry(text)).label,
  "an accelerator": (text) => assigned(inMenu(tk.menuentry("x")), "accelerator", text),
  "a title": (text) => tk.toplevel({ title: text }).title(),
  "a tab": (text) => placed(ttk.notebook([tk.frame({ layout: { text } })])).tab(0).text,
  "a canvas text": (text) => placed(tk.canvas()).create("text", [0, 0], { text }).text,
  "a canvas tag": (text) => only(placed(tk.canvas()).create("text", [0, 0], { tags: [text] }).tags),
  "a heading": (text) => tree().heading("a", { text }).text,
  "a column's name": (text) => only(placed(ttk.treeview({ columns: [text] })).columns),
  "an option menu"(text) {
    const button = placed(tk.menubutton({ menu: tk.menu([tk.menuentry("x"), tk.menuentry(text)]) }));
    button.option();
    button.menu.invoke(1);
    return button.text;
  },
  "a radio value"(text) {
    const radio = placed(tk.radiobutton(text));
    radio.invoke();
    return radio.current;
  },
  "onChange"(text) {
    const entry = placed(tk.entry("x"));
    return heard((hear) => entry.onChange(hear), () => entry.current = text);
  },
  "a validator"(text) {
    const entry = placed(ttk.entry(text));
    return heard((hear) => entry.validatecommand = hear, () => entry.runValidation());
  },
  "a text's tag"(name) {
    const text = placed(tk.text("abc"));
    text.insert("1.1", "x", name);
    text.tag(name, { underline: true });
    assertEquals(text.tagRanges(name), [["1.1", "1.2"]]);
    return only(text.tagNames("1.1"));
  },
  "a mark"(name) {
    const text = placed(tk.text("abc"));
    text.markSet(name, "1.1");
    return only(text.dump("1.1").filter(({ type }) => type === "mark")).value;
  },
  "a search"(pattern) {
    const text = placed(tk.text(`<<${pattern}>>`));
    return pattern === "" ? "" : text.get(...text.searchRange(pattern));
  },
  "a row's text"(text) {
    const rows = tree();
    return rows.item(rows.insert("", "end", { text })).text;
  },
  "a cell"(text) {
    const rows = tree();
    const id = rows.insert("", "end", { values: [text, "x"] });
    rows.set(id, "b", text);
    assertEquals([rows.item(id).values, rows.set(id)], [[text, text], { a: text, b: text }]);
    return rows.set(id, "a");
  },
  "a row's tag"(name) {
    const rows = tree();
    const id = rows.insert("", "end", { tags: name });
    assertEquals(rows.tagHas(name), [id]);
    return only(rows.item(id).tags);
  },
  "a row's id"(id) {
    if (id === "") return id;
    const rows = tree();
    const child = rows.insert(rows.insert("", "end", { id }), 0);
    rows.selectionSet(id);
    rows.focusItem(id);
    assertEquals([rows.childrenOf(""), rows.selection(), rows.focusItem()], [[id], [id], id]);
    const parent = rows.parent(child);
    rows.delete(id);
    assertEquals(rows.exists(id), false);
    return parent;
  },
  "the clipboard"(text) {
    tk.clipboard.set(text);
    return tk.clipboard.get();
  },
  "an event's data"(data) {
    const label = placed(tk.label());
    return heard((hear) => label.bind("<<Note>>", hear), () => label.eventGenerate("<<Note>>", { data })).data;
  },
};

for (const [place, roundTrip] of Object.entries(PLACES)) {
  tkTest(`any string comes back unchanged from ${place}`, () => {
    const changed = TEXTS.flatMap((text) => {
      try {
        const result = roundTrip(text);
        return result === text ? [] : [[text, result]];
      } catch (error) {
        return [[text, error.message]];
      }
    });
    assertEquals(changed, []);
  });
}
