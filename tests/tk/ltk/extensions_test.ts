import { assert, assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { until } from "../../support/wait.ts";
import { cget, click, fire, handlers, reasonToSkip, shown, spy } from "./support.ts";

const SKIPPED = { BWidget: reasonToSkip("BWidget"), Tktable: reasonToSkip("Tktable") };

/** A test in an application that has loaded a package. */
function testWith(name, title, body) {
  const reason = SKIPPED[name];
  tkTest(`${name}: ${title}${reason ? ` (skipped: ${reason})` : ""}`, (context) => {
    assertMatch(ltk.addpackage(name), /^\d+\.\d+/);
    return body(context);
  }, { ignore: reason !== undefined });
}

/** A BWidget tree on the screen, with the closed node "fruit", which holds "apple". */
async function fruitTree(options) {
  ltk.addtkwidget("Tree", ["opencmd", "closecmd", "selectcommand"], { bindText: [2] });
  const path = ltk.x_Tree(options);
  const tree = ltk.wcmd(path);
  tree("insert", "end", "root", "fruit", { text: "Fruit" });
  tree("insert", "end", "fruit", "apple", { text: "Apple" });
  await shown(path);
  const canvas = ltk.wcmd(`${path}.c`);
  const [x, y] = await until(() => canvas("bbox", "n:fruit"));
  return { path, tree, clickText: () => click(`${path}.c`, Number(x) + 5, Number(y) + 5) };
}

testWith("BWidget", "a widget is made in its parent, and has the type of its function", () => {
  const create = ltk.addtkwidget("ProgressBar");
  const parent = ltk.frame();
  const bar = ltk.x_ProgressBar(parent, { maximum: 50 });
  assertStrictEquals(create, ltk.x_ProgressBar);
  assertEquals(
    [ltk.winfo("class", bar), ltk.winfo("parent", bar), cget(bar, "maximum"), ltk.widgettype(bar)],
    ["ProgressBar", parent, "50", "x_ProgressBar"],
  );
});

testWith("BWidget", "wname names the function", () => {
  ltk.addtkwidget("ArrowButton", null, null, "arrow");
  assertEquals([ltk.widgettype(ltk.x_arrow()), ltk.x_ArrowButton], ["x_arrow", undefined]);
});

testWith("BWidget", "an option of cfix takes a function, which configure replaces and destroy frees", async () => {
  const [first, second] = [spy(), spy()];
  const { path, tree } = await fruitTree({ opencmd: first });
  tree("opentree", "fruit", 0);
  tree("closetree", "fruit", 0);
  tree("configure", { opencmd: [second, "opened"] });
  tree("opentree", "fruit", 0);
  assertEquals([first.calls, second.calls, handlers()], [[["fruit"]], [["opened", "fruit"]], 1]);
  ltk.destroy(path);
  assertEquals(handlers(), 0);
});

testWith("BWidget", "a position of wfix takes a function, which the next binding replaces", async () => {
  const [first, second] = [spy(), spy()];
  const { path, tree, clickText } = await fruitTree();
  tree("bindText", "<Button-1>", first);
  tree("bindText", "<Button-3>", () => {});
  clickText();
  tree("bindText", "<Button-1>", [second, "%b"]);
  clickText();
  assertEquals([first.calls, second.calls, handlers()], [[["fruit"]], [["1", "fruit"]], 2]);
  ltk.destroy(path);
  assertEquals(handlers(), 0);
});

testWith("BWidget", "an option of wfix takes a function, which itemconfigure replaces for that item alone", () => {
  ltk.addtkwidget("ButtonBox", null, { add: ["command"], itemconfigure: ["command"] });
  const [path, fn] = [ltk.x_ButtonBox(), spy()];
  const box = ltk.wcmd(path);
  for (const text of ["a", "b"]) box("add", { text, command: [fn, text] });
  box("itemconfigure", 0, { command: [fn, "new"] });
  box("itemconfigure", 1, { text: "only the text" });
  for (const index of [0, 1]) box("invoke", index);
  assertEquals([fn.calls.flat(), handlers()], [["new", "b"], 2]);
  ltk.destroy(path);
  assertEquals(handlers(), 0);
});

testWith("BWidget", "the widget gets what a function returns", () => {
  ltk.addtkwidget("NoteBook", null, { insert: ["leavecmd"] });
  const book = ltk.wcmd(ltk.x_NoteBook());
  let mayLeave = false;
  book("insert", "end", "one", { leavecmd: () => mayLeave });
  book("insert", "end", "two");
  book("raise", "one");
  book("raise", "two");
  assertEquals(book("raise"), "one");
  mayLeave = true;
  book("raise", "two");
  assertEquals(book("raise"), "two");
});

testWith("BWidget", "a frame that the widget made holds widgets, and frees their functions", () => {
  ltk.addtkwidget("TitleFrame");
  const [titled, command] = [ltk.x_TitleFrame({ text: "Title" }), spy()];
  ltk.wcmd(ltk.button(ltk.wcmd(titled)("getframe"), { command }))("invoke");
  ltk.destroy(titled);
  assertEquals([command.calls.length, handlers()], [1, 0]);
});

testWith("BWidget", "a widget that it refuses leaves no function behind", () => {
  ltk.addtkwidget("ArrowButton", ["command"], null, "refused");
  assertThrows(() => ltk.x_refused({ command() {}, colour: "red" }), TclError, "-colour");
  assertEquals(handlers(), 0);
});

function addTable() {
  ltk.addtkwidget("table", ["command", "browsecommand", "validatecommand"], { "window configure": ["create"] });
}

testWith("Tktable", "a function gives the cells their values, through the table's own %-codes", () => {
  addTable();
  const texts = AWKWARD_TEXTS.filter((text) => !text.includes("\0"));
  const path = ltk.x_table({
    rows: texts.length,
    cols: 2,
    command: [(row, column) => column + texts[row], "%r", "%c"],
  });
  assertEquals([ltk.winfo("class", path), ltk.widgettype(path)], ["Table", "x_table"]);
  assertEquals(
    texts.map((_, row) => ltk.tcl.callAs("string", path, "get", `${row},1`)),
    texts.map((text) => `1${text}`),
  );
});

testWith("Tktable", "a click reaches a function, which configure replaces and destroy frees", async () => {
  addTable();
  const [first, second] = [spy(), spy()];
  const path = await shown(ltk.x_table({ browsecommand: [first, "%C"] }));
  const table = ltk.wcmd(path);
  const [x, y] = table("bbox", "2,1").map(Number);
  click(path, x + 9, y + 9);
  table("configure", { browsecommand: [second, "%s", "%S"] });
  table("activate", "3,3");
  assertEquals([first.calls, second.calls, handlers()], [[["2,1"]], [["2,1", "3,3"]], 1]);
  ltk.destroy(path);
  assertEquals(handlers(), 0);
});

testWith("Tktable", "a validator refuses an edit by its result or by throwing, and stays on", ({ errors }) => {
  addTable();
  const validatecommand = [(text) => JSON.parse(text) < 100, "%S"];
  const table = ltk.wcmd(ltk.x_table({ variable: "cells", validate: true, validatecommand }));
  table("activate", "0,0");
  for (const text of ["1", "x", "999", "2"]) table("insert", "active", "end", text);
  assertEquals([String(table("curvalue")), errors.pop().name], ["12", "SyntaxError"]);
});

testWith("Tktable", "a subcommand of two words takes a function, and frees the one that it replaces", ({ tcl }) => {
  addTable();
  const [path, fn] = [ltk.x_table(), spy()];
  const table = ltk.wcmd(path);
  table("window", "configure", "0,0", { create: [fn, "replaced"] });
  table("window", "configure", "1,1", { create: [fn, "other"] });
  table("window", "configure", "0,0", { create: [fn, "new"] });
  // Tktable 2.10 stores this script, but never runs it.
  for (const cell of ["0,0", "1,1"]) tcl.eval(table("window", "cget", cell, "-create"));
  assertEquals([fn.calls.flat(), handlers()], [["new", "other"], 2]);
  ltk.destroy(path);
  assertEquals(handlers(), 0);
});

tkTest("a colon in the command is an underscore in the function's name", () => {
  const command = spy();
  ltk.addtkwidget("ttk::button", ["command"]);
  const button = ltk.x_ttk__button({ command });
  ltk.wcmd(button)("invoke");
  assertEquals([ltk.widgettype(button), command.calls.length], ["x_ttk__button", 1]);
});

tkTest("a position of cfix counts from the word after the path", ({ tcl }) => {
  tcl.eval("proc action {path text script args} {button $path -text $text -command $script {*}$args}");
  ltk.addtkwidget("action", [1]);
  const fn = spy();
  const button = ltk.x_action("Go", fn, { width: 9 });
  ltk.wcmd(button)("invoke");
  assertEquals([cget(button, "text"), cget(button, "width"), fn.calls.length], ["Go", "9", 1]);
  assertThrows(() => ltk.x_action(fn, fn), TypeError, "position 0 takes no function");
  assertThrows(() => ltk.x_action("Go", fn, { colour: "red" }), TclError, "-colour");
  ltk.destroy(button);
  assertEquals(handlers(), 0);
});

tkTest("a binding of wfix can be appended to, and is replaced whole", async () => {
  ltk.addtkwidget("text", ["yscrollcommand"], { "tag bind": [4] });
  const [path, fn] = [ltk.x_text(), spy()];
  const text = ltk.wcmd(path);
  text("insert", "end", "a long enough link", "link");
  await shown(path);
  text("tag", "bind", "link", "<1>", [fn, "a"]);
  text("tag", "bind", "link", "<1>", "+", [fn, "b"]);
  click(path, 20, 8);
  assertEquals([fn.calls.flat(), handlers()], [["a", "b"], 2]);
  text("tag", "bind", "link", "<1>", "");
  assertEquals(handlers(), 0);
});

tkTest("a binding of wfix keeps its function when it is given its own script again", async () => {
  ltk.addtkwidget("canvas", null, { bind: [3] });
  const [canvas, fn] = [ltk.wcmd(ltk.x_canvas()), spy()];
  canvas("bind", "tag", "<1>", fn);
  canvas("bind", "tag", "<1>", canvas("bind", "tag", "<1>"));
  await ltk.tcl.evalAsync(canvas("bind", "tag", "<1>"));
  assertEquals(fn.calls.length, 1);
});

tkTest("an extension's widget takes bindings as any other", async () => {
  ltk.addtkwidget("label");
  const [label, fn] = [await shown(ltk.x_label()), spy()];
  ltk.bind(label, "<<Ping>>", [fn, "%W"]);
  fire(label);
  assertEquals(fn.calls, [[label]]);
});

tkTest("a function in a place that addtkwidget was not told of is an error that says what to do", () => {
  ltk.addtkwidget("menu");
  assertThrows(() => ltk.x_menu({ postcommand() {} }), TypeError, "name the place in addtkwidget");
  assertThrows(() => ltk.wcmd(ltk.x_menu())("add", "command", { command() {} }), TypeError, 'the option "command"');
});

tkTest("addpackage names a package that is missing, or too old", () => {
  assertThrows(() => ltk.addpackage("NoSuchPackage"), TclError, "can't find package NoSuchPackage");
  assertThrows(() => ltk.addpackage("[exit]"), TclError, "can't find package [exit]");
  assertThrows(() => ltk.addpackage("Tk", "99"), TclError, "version conflict");
  assertThrows(() => ltk.addpackage(), TypeError, "its name must be a string");
});

tkTest("addtkwidget names a command that Tcl lacks, and adds nothing", () => {
  assertThrows(() => ltk.addtkwidget("gizmo"), TclError, 'Cannot add the widget "gizmo": Tcl has no such command');
  assert(!("x_gizmo" in ltk));
});

tkTest("addtkwidget says what is wrong with its lists", () => {
  assertThrows(() => ltk.addtkwidget("button", "command"), TypeError, "cfix must be an array");
  assertThrows(() => ltk.addtkwidget("button", ["-command"]), TypeError, "without its dash");
  assertThrows(() => ltk.addtkwidget("button", null, [2]), TypeError, "wfix must be an object");
  assertThrows(() => ltk.addtkwidget("button", null, { bind: [-1] }), TypeError, "-1 in wfix.bind");
  assertThrows(() => ltk.addtkwidget("button", null, null, 5), TypeError, "wname must be a string");
});

tkTest("in a later application, a widget asks for its package to be loaded again", ({ tcl }) => {
  tcl.eval("interp alias {} gadget {} label");
  ltk.addtkwidget("gadget");
  ltk.destroy(".");
  assertThrows(() => ltk.x_gadget(), TclError, "Load its package with addpackage");
});
