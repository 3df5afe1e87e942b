// One of everything that has options, and how Tk itself is asked about it.

import * as tk from "../../../mod.ts";
import { buildModels } from "../../../tools/generate/model.ts";
import { keptSurvey, VERSIONS } from "../../../tools/generate/survey.ts";
import { placed } from "./support.ts";

/** What each scope offers. */
export const MODELS = buildModels(VERSIONS.map(keptSurvey));

function widget(id, options) {
  if (id === "main") return tk.wrap(".").configure(options) ?? tk.wrap(".");
  const made = (id.startsWith("ttk.") ? tk.ttk[id.slice(4)] : tk[id])(options);
  if (id === "menu") placed(tk.menubutton({ menu: made }));
  else if (id !== "toplevel") placed(made);
  return made;
}

function item(type, options) {
  const canvas = placed(tk.canvas());
  const points = /bitmap|image|text|window/.test(type) ? [5, 5] : [5, 5, 50, 30];
  const made = canvas.create(type, points, options);
  return [made, [canvas.path, "itemconfigure", made.id]];
}

function entry(type, options) {
  const made = tk.menuentry({ ...options, type });
  const menu = widget("menu", {});
  menu.add(made);
  return [made, [menu.path, "entryconfigure", 0]];
}

function inText(make, words) {
  return (options) => {
    const text = placed(tk.text("some\nlines"));
    return [make(text, options), [text.path, ...words]];
  };
}

function inTree(make, words) {
  return (options) => {
    const tree = placed(tk.ttk.treeview({ columns: ["a", "b"] }));
    tree.insert("", "end", { id: "row" });
    return [make(tree, options), [tree.path, ...words]];
  };
}

function pane(id, method, subcommand) {
  return (options) => {
    const child = tk.frame();
    const container = widget(id, {});
    container.add(child);
    return [container[method](child, options), [container.path, subcommand, child.path]];
  };
}

function resource(make, words) {
  return (options) => {
    const made = make(options);
    return [made, words(made.name)];
  };
}

const PARTS = {
  "text.tag": inText((text, options) => text.tag("t", options), ["tag", "configure", "t"]),
  "text.window": inText(
    (text, options) => text.windowCreate("1.0", { window: tk.label(), ...options }),
    ["window", "configure", "1.0"],
  ),
  "text.image": inText(
    (text, options) => text.imageCreate("1.0", { image: tk.photo(), ...options }),
    ["image", "configure", "1.0"],
  ),
  "listbox.item": (options) => {
    const listbox = placed(tk.listbox(["a"]));
    listbox.itemconfigure(0, options);
    return [listbox.item(0), [listbox.path, "itemconfigure", 0]];
  },
  "panedwindow.pane": pane("panedwindow", "pane", "paneconfigure"),
  "ttk.pane": pane("ttk.panedwindow", "pane", "pane"),
  "ttk.tab": pane("ttk.notebook", "tab", "tab"),
  "tree.item": inTree((tree, options) => tree.item("row", options), ["item", "row"]),
  "tree.column": inTree((tree, options) => tree.column("a", options), ["column", "a"]),
  "tree.heading": inTree((tree, options) => tree.heading("a", options), ["heading", "a"]),
  "tree.tag": inTree((tree, options) => tree.tag("t", options), ["tag", "configure", "t"]),
  photo: resource(tk.photo, (name) => [name, "configure"]),
  bitmap: resource(tk.bitmap, (name) => [name, "configure"]),
  font: resource(tk.font, (name) => ["font", "configure", name]),
};

/** A new object of a scope, in Tk, and the words of the Tcl command that lists or sets its options. */
export function subjectOf({ id, isWidget }, options = {}) {
  if (isWidget) {
    const made = widget(id, options);
    return [made, [made.path, "configure"]];
  }
  const [family, type] = id.split(".");
  if (family === "item") return item(type, options);
  return family === "menuentry" ? entry(type, options) : PARTS[id](options);
}
