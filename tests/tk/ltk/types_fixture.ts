// Only compiled, by types_test.ts. A line after `@ts-expect-error` must not compile.

import * as tk from "../../../mod.ts";
import { ltk, type Script, type WidgetCommand } from "../../../tk/ltk.ts";
import type { Subcommand } from "../../../tk/ltk/widget_types.ts";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;

/** `is<T>()(value)` compiles only if the value's type is exactly `T`. */
declare function is<T>(): <V>(value: V, ...mismatch: Same<T, V> extends true ? [] : [never]) => void;

// @ts-expect-error: the check itself can fail
is<string>()(ltk.winfo("width", "."));

// Paths are strings, and a handler can name its own widget.
const box: string = ltk.labelframe({ text: "Example" });
const button = ltk.button(box, { text: "Ok", width: 8, command: () => ltk.destroy(button) });
const entry = ltk.ttk_entry({ textvariable: "name", validate: "key", validatecommand: [(text) => text === "", "%P"] });
ltk.ttk_combobox({ values: ["a", 1], state: "readonly" });
ltk.scrollbar({ command: [entry, "xview"] });
ltk.scale({ command: (value) => is<string>()(value) });
ltk.checkbutton({ variable: "flag", command: "puts hello" });
ltk.toplevel({ menu: ltk.menu({ tearoff: false }), class: "Tool" });
ltk.label({ image: ltk.image("create", "photo"), font: ["Courier", 12], padx: "2m" });
// @ts-expect-error: a misspelt option
ltk.button({ txet: "Ok" });
// @ts-expect-error: an option of another widget
ltk.label({ command: () => {} });
// @ts-expect-error: an option that only the widget objects have
ltk.frame({ side: "left" });
// @ts-expect-error: a function where no script goes
ltk.button({ text: () => {} });
// @ts-expect-error: no such widget
ltk.ttk_canvas();

// Scripts.
ltk.bind(button, "<Button-1>", [(x, y) => is<string[]>()([x, y]), "%x", "%y"]);
ltk.bind(button, "<Button-1>", [(count: number, x: string) => x.repeat(count), 7, "%x"]);
ltk.bind("Entry", "<Return>", "+", async () => await ltk.after(1));
ltk.bind("all", "<F1>", ["puts", "help"] satisfies Script);
ltk.wm("protocol", ".", "WM_DELETE_WINDOW", () => ltk.exit());
ltk.wcmd(ltk.menu())("add", "command", { label: "Quit", command: () => ltk.exit(1) });
ltk.ttk_style("theme", "settings", "clam", () => ltk.ttk_style("configure", ".", { padding: 2 }));
// @ts-expect-error: not a script
ltk.bind(button, "<1>", 5);

// Results follow from the subcommand.
is<number>()(ltk.winfo("width", button));
is<string[]>()(ltk.winfo("children", "."));
is<number[]>()(ltk.wm("minsize", "."));
is<string>()(ltk.wm("title", "."));
is<string[]>()(ltk.bind(button));
is<tk.TclValue>()(ltk.grid(button, entry, { row: 0 }));
is<string>()(ltk.after(5, () => {}));
is<string[]>()(ltk.after("info"));

// What waits is a promise.
is<Promise<void>>()(ltk.after(5));
is<Promise<void>>()(ltk.mainloop());
is<Promise<void>>()(ltk.tkwait("window", box));
is<Promise<number>>()(ltk.tk_dialog("Title", "Text", "", 0, "Yes", "No"));
is<Promise<string>>()(ltk.tk_getOpenFile({ filetypes: [["Text", [".txt"]]] }));
is<Promise<string[]>>()(ltk.tk_getOpenFile({ multiple: true }));
// @ts-expect-error: not a type of message box
ltk.tk_messageBox({ type: "maybe" });

// A widget's command offers the subcommands of its kind, and any path will do.
const command = ltk.wcmd(button);
is<WidgetCommand<"button">>()(command);
is<"cget" | "configure" | "flash" | "invoke">()("cget" as Subcommand<"button">);
ltk.wcmd(".made.by.tcl")("anything", 1, { to: ltk.vals(0, 0) });
// @ts-expect-error: vals is only an option's value
ltk.wm("minsize", ".", ltk.vals(1, 2));

// Extensions, option menus and variables.
is<string>()(ltk.addtkwidget("Tree", ["opencmd", 0], { bindText: [2] }, "tree")(box, { opencmd: () => {} }));
is<string>()(ltk.x_tree({ opencmd: (node) => is<string>()(node) }));
ltk.tk_optionMenu((_button, _menu, value) => is<string>()(value), "a", "b");
ltk.tk_optionMenu(box, (_button, _menu, value) => is<string>()(value), "a", "b");
ltk.var.name = ["a", 1];
ltk.var.flag = true;
delete ltk.var.name;
// @ts-expect-error: a variable cannot hold a function
ltk.var.name = () => {};

// The two APIs mix.
is<string>()(tk.wrap(entry, "ttk.entry").current);
ltk.wcmd(tk.label("a").path)("configure", { text: "b" });
// @ts-expect-error: an object in place of its path
ltk.pack(tk.label("a"));
