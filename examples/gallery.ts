// Every widget and dialog, with a switch for the theme and its accent. Distances are in points, so that they scale.
//
//   deno run --allow-ffi examples/gallery.ts

import * as tk from "../mod.ts";

const { ttk } = tk;
const ACCENTS: Record<string, string> = {
  Blue: "#3666e1",
  Teal: "#0f8a80",
  Violet: "#8b4fd8",
  Rose: "#d6336c",
  Amber: "#f5b325",
};
const FILES: Record<string, string[][]> = {
  src: [["main.ts", "4.2 kB"], ["window.ts", "2.8 kB"], ["settings.ts", "1.1 kB"]],
  tests: [["window_test.ts", "3.0 kB"]],
  docs: [["tutorial.md", "7.5 kB"]],
  assets: [["icon.png", "12 kB"]],
  tools: [["release.ts", "1.9 kB"]],
};

type Mode = "light" | "dark" | "system";
type Say = (message: string) => void;

/** A titled grid, whose columns share its width. */
function group(text: string, rows: tk.Widget[][]): tk.TtkLabelframe {
  const [columnweights, rowweights] = [rows[0].map(() => 1), rows.map(() => 1)];
  return ttk.labelframe(rows, {
    text,
    columnweights,
    rowweights,
    childLayout: { sticky: "ew", padx: "3p", pady: "3p" },
  });
}

function page(text: string, rows: tk.Widget[][]): tk.TtkFrame {
  const childLayout = { sticky: "nsew", padx: "6p", pady: "4p" } as const;
  const columnweights = rows[0].map(() => 1);
  return ttk.frame(rows, { padding: [0, "6p"], columnweights, rowweights: [0, 1], childLayout, layout: { text } });
}

function sampleMenu(say: Say): tk.Menu {
  const command = (label: string) => tk.menuentry(label, { command: () => say(`Chose ${label}`) });
  return tk.menu([
    command("New"),
    command("Duplicate"),
    tk.menuentry("Export as", { type: "cascade", menu: tk.menu([command("PNG"), command("PDF")]) }),
    tk.menuentry({ type: "separator" }),
    tk.menuentry("Show hidden", { type: "checkbutton", current: true }),
    tk.menuentry("Delete", { state: "disabled" }),
  ]);
}

function themedPage(say: Say): tk.TtkFrame {
  const button = (text: string, options: tk.TtkButtonOptions = {}) =>
    ttk.button(text, { command: () => say(`Pressed ${text}`), ...options });
  const buttons = group("Buttons", [
    [button("Save", { style: "Accent.TButton" }), button("Cancel")],
    [ttk.menubutton("Actions", { menu: sampleMenu(say) }), button("Disabled", { state: "disabled" })],
    [
      ttk.checkbutton("Bold", { style: "Toolbutton", current: true }),
      ttk.checkbutton("Italic", { style: "Toolbutton" }),
    ],
  ]);

  const daily = ttk.radiobutton("Daily");
  const choices = group("Choices", [
    [ttk.checkbutton("Sync", { current: true }), daily],
    [ttk.checkbutton("Notify"), ttk.radiobutton("Weekly", { master: daily })],
    [
      ttk.checkbutton("Wi-Fi", { style: "Switch.TCheckbutton", current: true }),
      ttk.checkbutton("Quiet", { style: "Switch.TCheckbutton" }),
    ],
  ]);
  daily.current = "Daily";

  const email = ttk.entry("name@example.com");
  email.onChange(() => email.stateFlags(/^\S+@\S+$/.test(email.current) ? "!invalid" : "invalid"));
  const fields = group("Fields", [
    [email],
    [ttk.combobox(["Lisbon", "Nairobi", "Osaka", "Quito"], { current: "Lisbon" })],
    [ttk.spinbox("12", { from: 1, to: 99 })],
  ]);

  const progress = ttk.progressbar({ current: 60 });
  const slider = ttk.scale({ to: 100, current: 60 });
  const level = ttk.label("Volume 60%");
  slider.onChange(() => {
    progress.current = slider.current;
    level.text = `Volume ${Math.round(slider.current)}%`;
  });
  const hint = ttk.label("The bar follows the slider.", { style: "Muted.TLabel" });
  const ranges = group("Ranges", [[level], [slider], [progress], [ttk.separator({ layout: { pady: "7p" } })], [hint]]);

  const tree = ttk.treeview({ columns: ["size"], height: 5 });
  tree.heading("#0", { text: "Name", anchor: "w" });
  tree.heading("size", { text: "Size", anchor: "e" });
  const digit = tk.font("TkDefaultFont").measure("0");
  tree.column("#0", { width: digit * 24 });
  tree.column("size", { width: digit * 10, anchor: "e", stretch: false });
  for (const [folder, files] of Object.entries(FILES)) {
    tree.insert("", "end", { id: folder, text: folder, open: folder === "src" });
    for (const [name, size] of files) tree.insert(folder, "end", { id: name, text: name, values: [size] });
  }
  const name = ttk.label("", { font: "TkHeadingFont", width: 12 });
  const size = ttk.label("", { style: "Muted.TLabel" });
  tree.bind("<<TreeviewSelect>>", () => {
    const [id] = tree.selection();
    name.text = id ?? "";
    size.text = id === undefined ? "" : tree.item(id).values[0] ?? "Folder";
  });
  tree.selectionSet(["window.ts"]);
  const open = button("Open", { layout: { side: "bottom" } });
  const card = ttk.frame([name, size, open], {
    style: "Card.TFrame",
    padding: "9p",
    fill: "x",
    childLayout: { pady: "1.5p" },
  });
  const panes = ttk.panedwindow([tk.scrolled(tree, { bars: "y", layout: { weight: 1 } }), card], {
    orient: "horizontal",
    layout: { columnspan: 2, row: 1, column: 1, pady: ["9p", "4p"] },
  });
  return page("Themed", [[buttons, choices, fields], [ranges, panes]]);
}

function classicPage(say: Say): tk.TtkFrame {
  const tea = tk.radiobutton("Tea");
  const controls = tk.labelframe([
    [tk.button("Button", { command: () => say("Pressed Button") }), tk.menubutton("Menu", { menu: sampleMenu(say) })],
    [tk.entry("Entry", { width: 10 }), tk.spinbox("3", { to: 10, width: 8 })],
    [tk.checkbutton("Milk", { current: true }), tk.label("Label")],
    [tea, tk.radiobutton("Coffee", { master: tea })],
    [tk.scale("Sugar", { orient: "horizontal", to: 5, current: 2, layout: { columnspan: 2 } })],
  ], { text: "Controls", columnweights: [1, 1], childLayout: { sticky: "ew", padx: "3p", pady: "3p" } });

  const list = tk.listbox(Array.from({ length: 30 }, (_, i) => `Item ${i + 1}`), {
    yscrollcommand: (first, last) => bar.set(first, last),
    layout: { fill: "both", expand: true },
  });
  const bar = tk.scrollbar({ command: (...request) => list.yview(...request), layout: { fill: "y" } });

  // The theme does not know what a canvas shows, so its items take their colours from the style.
  const canvas = tk.canvas({ width: "150p", height: "120p" });
  const disc = canvas.create("oval", [50, 20, 150, 120].map((length) => length * tk.screenScale()), { width: 0 });
  const caption = canvas.create("text", [100, 140].map((length) => length * tk.screenScale()), { text: "Canvas" });
  function recolor(): void {
    disc.fill = ttk.style.lookup(".", "focuscolor") ?? "gray";
    caption.fill = ttk.style.lookup(".", "foreground") ?? "black";
  }
  canvas.bind("<<ThemeChanged>>", recolor);
  recolor();

  const note = "Tk's classic widgets take the theme's colours, font and spacing, and keep their square shapes.";
  const panes = tk.panedwindow([tk.frame([list, bar], { side: "left" }), canvas]);
  return page("Classic", [
    [controls, panes],
    [tk.message(note, { aspect: 300 }), tk.text("Text", { width: 20, height: 3 })],
  ]);
}

function dialogsPage(say: Say): tk.TtkFrame {
  const opener = (text: string, open: () => Promise<unknown>) =>
    ttk.button(text, { command: async () => say(`${text} gave ${JSON.stringify(await open())}`) });
  const detail = "Your changes will be lost if you don't save them.";
  const messages = group("Messages", [
    [opener("Question…", () => tk.messageBox("Save changes?", { detail, type: "yesnocancel", icon: "question" }))],
    [opener("Warning…", () => tk.messageBox("The disk is nearly full.", { icon: "warning" }))],
    [opener("Own buttons…", () => tk.dialog("Import", "Some files exist already.", "Replace", "Keep both"))],
  ]);
  const choosers = group("Choosers", [
    [opener("File…", () => tk.openFile())],
    [opener("Folder…", () => tk.chooseDirectory())],
    [opener("Colour…", () => tk.chooseColor())],
  ]);
  return page("Dialogs", [[messages, choosers]]);
}

/** Opens the gallery. */
export function gallery(initial: Mode): tk.Main {
  tk.theme(initial);
  const mode = ttk.radiobutton("Light", { value: "light", style: "Toolbutton" });
  const dark = ttk.radiobutton("Dark", { value: "dark", style: "Toolbutton", master: mode });
  const system = ttk.radiobutton("System", { value: "system", style: "Toolbutton", master: mode });
  mode.current = initial;
  const accent = ttk.combobox(Object.keys(ACCENTS), { current: "Blue", state: "readonly", width: 7 });
  const retheme = () => tk.theme(mode.current as Mode, { accent: ACCENTS[accent.current] });
  mode.onChange(retheme);
  accent.onChange(retheme);

  const title = ttk.label("Widget gallery", { style: "Title.TLabel", layout: { fill: "x", expand: true } });
  const status = ttk.label("Ready", { style: "Muted.TLabel", layout: { fill: "x", expand: true, pady: [0, "6p"] } });
  const say = (message: string) => void (status.text = message);
  return tk.main([
    ttk.frame([title, mode, dark, system, accent], {
      side: "left",
      padding: ["13p", "12p", "13p", "6p"],
      childLayout: { padx: "1.5p" },
    }),
    ttk.notebook([themedPage(say), classicPage(say), dialogsPage(say)], {
      layout: { fill: "both", expand: true, padx: "9p" },
    }),
    ttk.frame([status, ttk.sizegrip({ layout: { anchor: "s" } })], { side: "left", padding: ["15p", 0, 0, 0] }),
  ], { title: "Widget gallery", fill: "x" }).show();
}

if (import.meta.main) gallery("system");
