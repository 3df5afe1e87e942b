/** Everything that has options or subcommands: the kinds of widget, their parts, images, fonts and styles. */

/** One interface to generate. */
export interface Scope {
  /** Its name in options.txt, methods.txt and the runtime table. */
  id: string;
  /** The name of the interface. */
  name: string;
  /** The hand-written interface that it extends. */
  base?: string;
  doc: string;
  /** The scope of survey.tcl that has its options. */
  survey: string;
  /** The names by which the tables can speak of it. */
  groups: string[];
  /** The first parameter of its constructor. */
  main?: string;
  isWidget: boolean;
}

const TEXT = "text?: string";
const CONTENT = "content?: string";
const CHILDREN = "children?: Children";
const PANES = "children?: readonly (Widget | false | null | undefined)[]";

const WIDGETS: [id: string, main: string | undefined, doc: string][] = [
  ["button", TEXT, "A push button."],
  ["canvas", undefined, "A surface of lines, shapes, texts and images that stay as items."],
  ["checkbutton", TEXT, "A box that is on or off."],
  ["entry", CONTENT, "A field for one line of text."],
  ["frame", CHILDREN, "A container that packs its children, or sets rows of them in a grid."],
  ["label", TEXT, "A text or image to look at."],
  ["labelframe", CHILDREN, "A container with a border and a caption."],
  ["listbox", "items?: readonly Cell[]", "A list of lines to select from."],
  ["main", CHILDREN, "The main window, hidden until `show()`. Destroying it ends the application."],
  [
    "menu",
    "entries?: readonly (MenuEntry | false | null | undefined)[]",
    "A menu, for a menubutton, a cascade, a window's menu bar or a pop-up.",
  ],
  ["menubutton", TEXT, "A button that opens a menu."],
  ["message", TEXT, "A text that wraps to a given shape."],
  ["panedwindow", PANES, "A container whose children are parted by sashes that the user can drag."],
  ["radiobutton", TEXT, "One of a group of choices, tied by `master`."],
  ["scale", "label?: string", "A slider for a number."],
  ["scrollbar", undefined, "A bar that scrolls another widget; `scrolled()` sets a pair up in one step."],
  ["spinbox", CONTENT, "A field with arrows that step through numbers or choices."],
  ["text", CONTENT, "An editor for many lines, with tags, marks, images, widgets and undo."],
  ["toplevel", CHILDREN, "A further window, hidden until `show()`."],
  ["ttk.button", TEXT, "A themed push button."],
  ["ttk.checkbutton", TEXT, "A themed box that is on or off."],
  ["ttk.combobox", "items?: readonly Cell[]", "A themed field with a drop-down list of choices."],
  ["ttk.entry", CONTENT, "A themed field for one line of text."],
  ["ttk.frame", CHILDREN, "A themed container that packs its children, or sets rows of them in a grid."],
  ["ttk.label", TEXT, "A themed text or image to look at."],
  ["ttk.labelframe", CHILDREN, "A themed container with a border and a caption."],
  ["ttk.menubutton", TEXT, "A themed button that opens a menu."],
  ["ttk.notebook", PANES, "A container that shows one child at a time, each with a tab named by its `layout`."],
  ["ttk.panedwindow", PANES, "A themed container whose children are parted by sashes that the user can drag."],
  ["ttk.progressbar", undefined, "A bar that shows how far a job has come."],
  ["ttk.radiobutton", TEXT, "One of a themed group of choices, tied by `master`."],
  ["ttk.scale", undefined, "A themed slider for a number."],
  ["ttk.scrollbar", undefined, "A themed bar that scrolls another widget."],
  ["ttk.separator", undefined, "A dividing line."],
  ["ttk.sizegrip", undefined, "A corner by which the user resizes the window."],
  ["ttk.spinbox", CONTENT, "A themed field with arrows that step through numbers or choices."],
  ["ttk.treeview", undefined, "A table or tree of rows."],
];

const PARTS: [id: string, name: string, base: string | undefined, doc: string][] = [
  ["item.arc", "ArcItem", "ItemBase", "A part of an oval on a canvas."],
  ["item.bitmap", "BitmapItem", "ItemBase", "A two-colour bitmap on a canvas."],
  ["item.image", "ImageItem", "ItemBase", "An image on a canvas."],
  ["item.line", "LineItem", "ItemBase", "A line or curve on a canvas."],
  ["item.oval", "OvalItem", "ItemBase", "An oval on a canvas."],
  ["item.polygon", "PolygonItem", "ItemBase", "A closed shape on a canvas."],
  ["item.rectangle", "RectangleItem", "ItemBase", "A rectangle on a canvas."],
  ["item.text", "TextItem", "ItemBase", "A text on a canvas."],
  ["item.window", "WindowItem", "ItemBase", "A widget on a canvas."],
  ["menuentry.cascade", "CascadeEntry", "EntryBase", "A menu entry that opens another menu."],
  ["menuentry.checkbutton", "CheckbuttonEntry", "EntryBase", "A menu entry that is on or off."],
  ["menuentry.command", "CommandEntry", "EntryBase", "A menu entry that calls a function."],
  ["menuentry.radiobutton", "RadiobuttonEntry", "EntryBase", "A menu entry that is one of a group of choices."],
  ["menuentry.separator", "SeparatorEntry", "EntryBase", "A dividing line in a menu."],
  ["text.tag", "TextTag", "TextTagBase", "A look and bindings that ranges of a text share."],
  ["text.window", "TextWindow", undefined, "A widget's place in a text."],
  ["text.image", "TextImage", undefined, "An image's place in a text."],
  ["listbox.item", "ListboxItem", undefined, "The colours of the item at one index of a listbox."],
  ["panedwindow.pane", "Pane", undefined, "A child's place in a panedwindow."],
  ["ttk.pane", "TtkPane", undefined, "A child's place in a themed panedwindow."],
  ["ttk.tab", "Tab", undefined, "A tab of a notebook."],
  ["tree.item", "TreeItem", "TreeItemBase", "A row of a treeview."],
  ["tree.column", "TreeColumn", undefined, "A column of a treeview."],
  ["tree.heading", "TreeHeading", undefined, "The heading of a treeview's column."],
  ["tree.tag", "TreeTag", "TagBase", "A look and bindings that rows of a treeview share."],
  ["photo", "Photo", "ImageBase", "A full-colour image. It lives until it is disposed of or the application ends."],
  ["bitmap", "Bitmap", "ImageBase", "A two-colour image. It lives until it is disposed of or the application ends."],
  ["font", "Font", "FontBase", "A named font. Changing it changes every widget that uses it."],
  ["winfo", "Winfo", undefined, "What Tk knows of a widget's window and screen."],
  ["style", "Style", undefined, "The styles and themes that draw the themed widgets."],
];

const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);

function widget([id, main, doc]: typeof WIDGETS[number]): Scope {
  const isWindow = id === "main" || id === "toplevel";
  const groups = [
    id,
    ...isWindow ? ["wm"] : id === "menu" ? [] : ["placed"],
    ...main === CHILDREN ? ["container"] : [],
  ];
  const name = id.split(".").map(capital).join("");
  const survey = isWindow ? "toplevel" : id;
  return { id, name, base: isWindow ? "Window" : "Widget", doc, survey, groups, main, isWidget: true };
}

/** All scopes, widgets first. */
export const SCOPES: Scope[] = [
  ...WIDGETS.map(widget),
  ...PARTS.map(([id, name, base, doc]) => ({ id, name, base, doc, survey: id, groups: [id], isWidget: false })),
];

/** The kinds of widget that are built of Tk's, and whose types are written by hand, with the guide to each. */
export const COMPOSITE_KINDS: { id: string; name: string; doc: string; guide: string }[] = [
  {
    id: "table",
    name: "AnyTable",
    doc: "A table of any number of rows, to sort, select and edit.",
    guide: "tables.md",
  },
  { id: "dateentry", name: "DateEntry", doc: "A field for a date, with a calendar.", guide: "forms.md#dates" },
];
