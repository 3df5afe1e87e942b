import { assert, assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { census, tkTest } from "../../support/app.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { cget, handlers, spy } from "./support.ts";

const CLASSIC = "button canvas checkbutton entry frame label labelframe listbox menu menubutton message panedwindow " +
  "radiobutton scale scrollbar spinbox text toplevel";
const THEMED = "button checkbutton combobox entry frame label labelframe menubutton notebook panedwindow progressbar " +
  "radiobutton scale scrollbar separator sizegrip spinbox treeview";
const capital = (name) => name[0].toUpperCase() + name.slice(1);
const CLASSES = [
  ...CLASSIC.split(" ").map((name) => [name, capital(name)]),
  ...THEMED.split(" ").map((name) => [`ttk_${name}`, name === "treeview" ? "Treeview" : `T${capital(name)}`]),
];

for (const [name, className] of CLASSES) {
  tkTest(`ltk.${name} creates a ${className} in its parent, with its options`, () => {
    const parent = ltk.frame();
    const [option, value] = name.startsWith("ttk_") ? ["takefocus", "0"] : ["relief", "ridge"];
    const path = ltk[name](parent, { [option]: value });
    assertEquals(
      [ltk.winfo("class", path), ltk.winfo("parent", path), cget(path, option), ltk.widgettype(path)],
      [className, parent, value, name],
    );
  });
}

tkTest("a widget with no parent is a child of the root, at a path of its own", () => {
  const paths = [ltk.label(), ltk.label({ text: "a" }), ltk.label(".", undefined)];
  assertEquals(ltk.winfo("children", "."), paths);
  for (const path of paths) assertMatch(path, /^\.\w+$/);
});

tkTest("options can also be words, as in Tcl", () => {
  const command = spy();
  const button = ltk.button(".", "-text", "Ok", "-command", command, { width: 7 });
  ltk.wcmd(button)("invoke");
  assertEquals([cget(button, "text"), cget(button, "width"), command.calls], ["Ok", "7", [[]]]);
});

tkTest("an option that is undefined is left out, and null is empty", () => {
  const label = ltk.label({ text: "kept", width: undefined });
  ltk.wcmd(label)("configure", { text: undefined });
  assertEquals(cget(label, "text"), "kept");
  ltk.wcmd(label)("configure", { text: null });
  assertEquals(cget(label, "text"), "");
});

tkTest("text stays text in options and in words", () => {
  for (const text of AWKWARD_TEXTS) {
    assertEquals(ltk.wcmd(ltk.label({ text }))("cget", "-text"), text);
    const entry = ltk.wcmd(ltk.entry());
    entry("insert", 0, text);
    assertEquals(entry("get"), text);
  }
});

tkTest("an array is one word, a list", () => {
  const box = ltk.ttk_combobox({ values: ["a b", "c"] });
  ltk.wcmd(box)("current", 0);
  assertEquals(ltk.wcmd(box)("get"), "a b");
});

tkTest("cget needs the dash", () => {
  assertThrows(() => ltk.wcmd(ltk.button())("cget", "text"), TclError, 'unknown option "text"');
});

tkTest("configure describes one option or all", () => {
  const label = ltk.wcmd(ltk.label({ text: "now" }));
  assertEquals(label("configure", "-text").at(-1), "now");
  assert(label("configure").length > 20);
});

tkTest("a widget that Tk refuses leaves nothing behind", ({ app }) => {
  ltk.destroy(ltk.button());
  const before = census(app);
  assertThrows(() => ltk.button({ command() {}, colour: "red" }), TclError, 'unknown option "-colour"');
  assertThrows(() => ltk.button({ command() {}, text() {} }), TypeError, 'the option "text" takes no function');
  assertThrows(() => ltk.button(".", "-text"), TclError, 'value for "-text" missing');
  assertEquals(census(app), before);
});

tkTest("a parent that is no window is named in the error", () => {
  assertThrows(() => ltk.button(".nowhere", {}), TclError, 'there is no widget ".nowhere"');
  assertThrows(() => ltk.button("Ok"), TypeError, `"Ok" is neither its parent's path`);
  assertThrows(() => ltk.button(undefined, { text: "Ok" }), TypeError, "undefined is neither its parent's path");
});

tkTest("wcmd gives the same function each time", () => {
  const [one, other] = [ltk.label(), ltk.label()];
  assertStrictEquals(ltk.wcmd(one), ltk.wcmd(one));
  assert(ltk.wcmd(one) !== ltk.wcmd(other));
});

tkTest("wcmd puts the options after the words", () => {
  const canvas = ltk.wcmd(ltk.canvas());
  const line = canvas("create", "line", { fill: "red" }, 0, 0, 30, 40);
  assertEquals([canvas("itemcget", line, "-fill"), canvas("coords", line)], ["red", [0, 0, 30, 40]]);
});

tkTest("a text's search takes its options first", () => {
  const text = ltk.wcmd(ltk.text());
  text("insert", "end", "one two");
  assertEquals([text("search", "two", "1.0", { count: "found" }), ltk.var.found], ["1.4", 3]);
});

tkTest("wcmd serves the root, and windows that Tcl made", ({ tcl }) => {
  ltk.wcmd(".")("configure", { background: "red" });
  tcl.eval("menu .m -tearoff 0");
  const command = spy();
  ltk.wcmd(".m")("add", "command", { command });
  tcl.eval(".m invoke 0");
  assertEquals([cget(".", "background"), command.calls.length], ["red", 1]);
});

tkTest("wcmd names an unknown widget", () => {
  assertThrows(() => ltk.wcmd(".nowhere"), TclError, 'there is no widget ".nowhere"');
  assertThrows(() => ltk.wcmd("exit"), TclError, 'there is no widget or image "exit"');
  assertThrows(() => ltk.wcmd(undefined), TypeError, "the widget's path must be a string");
});

tkTest("the command of a destroyed widget says so, even when its path is used again", ({ tcl }) => {
  tcl.eval("label .l");
  const old = ltk.wcmd(".l");
  tcl.eval("destroy .l; label .l -text new");
  assertThrows(() => old("cget", "-text"), Error, 'Cannot use ".l": it has been destroyed');
  assertEquals(ltk.wcmd(".l")("cget", "-text"), "new");
});

tkTest("widgettype is Tk for the root, and undefined for what ltk did not make", ({ tcl }) => {
  const gone = ltk.label();
  ltk.destroy(gone);
  tcl.eval("label .foreign");
  ltk.wcmd(".foreign");
  assertEquals(ltk.widgettype("."), "Tk");
  for (const other of [gone, ".foreign", ".nowhere", "word", 5, null, {}]) {
    assertEquals(ltk.widgettype(other), undefined);
  }
});

tkTest("image create chooses a name that works with wcmd and as an option", () => {
  const photo = ltk.image("create", "photo", { width: 4, height: 2 });
  ltk.wcmd(photo)("put", "#ff8000", { to: ltk.vals(0, 0, 4, 2) });
  assertEquals(ltk.wcmd(photo)("get", 3, 1).map(Number), [255, 128, 0]);
  assertStrictEquals(ltk.wcmd(photo), ltk.wcmd(photo));
  assertEquals(ltk.image("inuse", photo), 0);
  ltk.label({ image: photo });
  assertEquals([ltk.widgettype(photo), ltk.image("width", photo), ltk.image("inuse", photo)], ["photo", 4, 1]);
});

tkTest("image create makes bitmaps", () => {
  const data = "#define a_width 8\n#define a_height 1\nstatic char a_bits[] = {\n0x55};";
  const bitmap = ltk.image("create", "bitmap", { data, foreground: "red" });
  assertEquals([ltk.widgettype(bitmap), ltk.wcmd(bitmap)("cget", "-foreground")], ["bitmap", "red"]);
});

tkTest("an image outlives its widget, and nothing of it outlives image delete", ({ app, tcl }) => {
  ltk.image("delete", ltk.image("create", "photo"));
  const before = census(app);
  const [ours, scripts] = [ltk.image("create", "photo"), ltk.image("create", "photo", "named")];
  const command = ltk.wcmd(ours);
  ltk.destroy(ltk.label({ image: ours }));
  assert(ltk.image("names").includes(ours));
  ltk.image("delete", ours);
  tcl.call("image", "delete", scripts);
  assertThrows(() => command("blank"), Error, "it has been deleted");
  assertThrows(() => ltk.wcmd("named"), TclError, "no widget or image");
  assertEquals([ltk.widgettype(ours), census(app)], [undefined, before]);
});

tkTest("vals anywhere but as an option's value is an error that says so", () => {
  const pair = ltk.vals(1, 2);
  const misuses = [
    () => ltk.wcmd(ltk.canvas())("create", "text", pair),
    () => ltk.label(pair),
    () => ltk.label({ text: [pair] }),
    () => ltk.wm("minsize", ".", pair),
    () => ltk.var.x = pair,
    () => ltk.bind(".", "<1>", [() => {}, pair]),
    () => ltk.tk_optionMenu("choice", pair),
    () => ltk.after(pair),
  ];
  for (const misuse of misuses) assertThrows(misuse, TypeError, "vals(...)");
  assertThrows(() => ltk.vals(), TypeError, "at least one value");
});

tkTest("tk_optionMenu with a variable sets it", () => {
  const [button, menu] = ltk.tk_optionMenu("fruit", "apple", "blood orange");
  assertEquals([ltk.var.fruit, ltk.widgettype(button), ltk.widgettype(menu)], ["apple", "menubutton", "menu"]);
  ltk.wcmd(menu)("invoke", 1);
  assertEquals([ltk.var.fruit, cget(button, "text"), cget(button, "menu")], ["blood orange", "blood orange", menu]);
});

tkTest("tk_optionMenu with a function gives it the button, the menu and the value", () => {
  const chosen = spy();
  const [button, menu] = ltk.tk_optionMenu(chosen, "first", ...AWKWARD_TEXTS);
  assertEquals([cget(button, "text"), chosen.calls], ["first", []]);
  AWKWARD_TEXTS.forEach((_, i) => ltk.wcmd(menu)("invoke", i + 1));
  assertEquals(chosen.calls, AWKWARD_TEXTS.map((text) => [button, menu, text]));
});

tkTest("tk_optionMenu takes a parent, and leaves nothing when that is destroyed", ({ app }) => {
  const cycle = () => {
    const parent = ltk.toplevel();
    const [button, menu] = ltk.tk_optionMenu(parent, () => {}, "a");
    ltk.wcmd(menu)("add", "command", { label: "More", command() {} });
    assertEquals(ltk.winfo("parent", button), parent);
    ltk.destroy(parent);
    return census(app);
  };
  assertEquals(cycle(), cycle());
  assertEquals(handlers(), 0);
});

tkTest("tk_optionMenu says what it lacks", () => {
  assertThrows(() => ltk.tk_optionMenu("choice"), TypeError, "at least one value");
  assertThrows(() => ltk.tk_optionMenu(5, "a"), TypeError, "neither a variable's name nor a function");
});

tkTest("var reads, writes, deletes and tests global variables", ({ tcl }) => {
  assertEquals([ltk.var.name, "name" in ltk.var], [undefined, false]);
  ltk.var.name = "007";
  assertEquals([tcl.eval("set name"), ltk.var.name, "name" in ltk.var], ["007", "007", true]);
  delete ltk.var.name;
  delete ltk.var.name;
  assertEquals(tcl.eval("info exists name"), 0);
});

tkTest("var holds numbers, booleans, lists and elements of arrays", () => {
  Object.assign(ltk.var, { n: 1.5, yes: true, list: ["a b", 2], "a(k)": "v" });
  assertEquals([ltk.var.n, ltk.var.yes, ltk.var.list, ltk.var["a(k)"]], [1.5, 1, ["a b", 2], "v"]);
  assertEquals([ltk.var["a(other)"], ltk.var.toString, ltk.var["no::such"]], [undefined, undefined, undefined]);
  assertThrows(() => ltk.var.a, TclError, "variable is array");
  assertEquals({ ...ltk.var }.n, 1.5);
});

tkTest("var is tied to a widget's variable", () => {
  const entry = ltk.wcmd(ltk.entry({ textvariable: "typed" }));
  ltk.var.typed = "in";
  entry("insert", "end", " and out");
  assertEquals(ltk.var.typed, "in and out");
});

tkTest("var is global inside a procedure too", ({ tcl }) => {
  tcl.register("probe", () => {
    ltk.var.y = ltk.var.x;
    return "local" in ltk.var;
  });
  assertEquals(tcl.eval("set x global; apply {{x local} probe} inner 1"), 0);
  assertEquals(tcl.getVar("y"), "global");
});
