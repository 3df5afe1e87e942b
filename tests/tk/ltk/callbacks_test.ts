import { assertEquals, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { until } from "../../support/wait.ts";
import { pressCloseButton } from "../../support/x11.ts";
import { cget, click, fire, handlers, shown, spy } from "./support.ts";
import { dismissNativeMenus } from "../../support/windows_input.ts";

tkTest("destroying a parent in Tcl frees the callbacks of all that is inside", ({ tcl }) => {
  const parent = ltk.frame();
  ltk.button(parent, { command() {} });
  ltk.wcmd(ltk.menu(parent))("add", "command", { command() {} });
  const canvas = ltk.wcmd(ltk.canvas(parent));
  canvas("bind", canvas("create", "text", 0, 0), "<1>", () => {});
  ltk.wcmd(ltk.text(parent))("tag", "bind", "t", "<1>", () => {});
  ltk.wcmd(ltk.ttk_treeview(parent))("heading", "#0", { command() {} });
  assertEquals(handlers(), 5);
  tcl.call("destroy", parent);
  assertEquals(handlers(), 0);
});

tkTest("a function gets the words that Tk appends", async () => {
  const [moved, scrolled] = [spy(), spy()];
  ltk.wcmd(await shown(ltk.scale({ command: [moved, "volume"] })))("set", 30);
  await shown(ltk.listbox({ yscrollcommand: scrolled }));
  await until(() => moved.calls.length > 0 && scrolled.calls.length > 0);
  assertEquals([moved.calls.at(-1), scrolled.calls.at(-1).map(Number)], [["volume", "30"], [0, 1]]);
});

tkTest("the list form mixes %-codes and constants, in order", async () => {
  const [label, fn] = [await shown(ltk.label()), spy()];
  ltk.bind(label, "<Button-1>", [fn, "%x", 7, "%W", "at", "%y"]);
  click(label, 3, 4);
  assertEquals(fn.calls, [["3", 7, label, "at", "4"]]);
});

tkTest("a constant in the list form stays text", async () => {
  const constants = [...AWKWARD_TEXTS, "100%", "%%", "%x and %y", "%xy", "%x\n"];
  const fn = spy();
  const button = await shown(ltk.button({ command: [fn, ...constants] }));
  ltk.bind(button, "<<Ping>>", [fn, ...constants]);
  ltk.wcmd(button)("invoke");
  fire(button);
  assertEquals(fn.calls, [constants, constants]);
});

tkTest("a script can be a list of Tcl words", async () => {
  const button = await shown(ltk.button({ command: ["lappend", "log", "$a [b]"] }));
  ltk.bind(button, "<<Ping>>", "+", ["lappend", "log", "two words"]);
  ltk.wcmd(button)("invoke");
  fire(button);
  assertEquals(ltk.var.log, ["$a [b]", "two words"]);
});

tkTest("a + before a script appends it, and a plain one replaces them all", async () => {
  const [label, fn] = [await shown(ltk.label()), spy()];
  ltk.tcl.register("note", fn);
  ltk.bind(label, "<<Ping>>", [fn, "1"]);
  ltk.bind(label, "<<Ping>>", "+", () => fn("2"));
  ltk.bind(label, "<<Ping>>", "+", "note three");
  ltk.bind(label, "<<Ping>>", "+note four");
  ltk.bind(label, "<<Ping>>", ["+", fn, "5"]);
  fire(label);
  assertEquals([fn.calls.flat(), handlers()], [["1", "2", "three", "four", "5"], 3]);
  ltk.bind(label, "<<Ping>>", fn);
  assertEquals(handlers(), 1);
});

tkTest("a + appends on a canvas and in a text too", async () => {
  const [path, fn] = [await shown(ltk.canvas()), spy()];
  const [canvas, text] = [ltk.wcmd(path), ltk.wcmd(ltk.text())];
  const id = canvas("create", "rectangle", 0, 0, 50, 50, { fill: "red" });
  for (const word of ["a", "b"]) {
    canvas("bind", id, "<1>", "+", [fn, word]);
    text("tag", "bind", "t", "<1>", "+", fn);
  }
  click(path, 9, 9);
  assertEquals([fn.calls.flat(), text("tag", "bind", "t", "<1>").split("\n").length], [["a", "b"], 2]);
  assertThrows(() => ltk.button({ command: ["+", fn] }), TypeError, "appends only to a binding");
});

tkTest("another spelling of a sequence replaces the same binding", () => {
  for (const sequence of ["<1>", "<Button-1>", "<ButtonPress-1>"]) ltk.bind(".", sequence, () => {});
  assertEquals([handlers(), ltk.bind(".")], [1, ["<Button-1>"]]);
});

tkTest("asking for a script, or setting the same one again, keeps its function", async () => {
  const fn = spy();
  const button = await shown(ltk.button({ command: fn }));
  ltk.bind(button, "<<Ping>>", fn);
  ltk.bind(button, "<<Ping>>", ltk.bind(button, "<<Ping>>"));
  ltk.wcmd(button)("configure", { command: cget(button, "command"), text: "other" });
  ltk.wm("protocol", ".", "WM_DELETE_WINDOW", fn);
  ltk.wm("protocol", ".", "WM_DELETE_WINDOW", ltk.wm("protocol", ".", "WM_DELETE_WINDOW"));
  fire(button);
  ltk.wcmd(button)("invoke");
  pressCloseButton(ltk.tcl, ".");
  assertEquals(fn.calls.length, 3);
});

tkTest("clearing a copy of a binding leaves the original", async () => {
  const [label, other, fn] = [await shown(ltk.label()), ltk.button({ command() {} }), spy()];
  ltk.bind(label, "<<Ping>>", fn);
  ltk.bind(other, "<<Ping>>", ltk.bind(label, "<<Ping>>"));
  ltk.bind(other, "<<Ping>>", "");
  fire(label);
  assertEquals(fn.calls.length, 1);
});

tkTest('a binding that returns "break" stops the later ones', async () => {
  const [label, later] = [await shown(ltk.label()), spy()];
  ltk.bind("all", "<<Ping>>", later);
  ltk.bind(label, "<<Ping>>", () => ({ any: "other result" }));
  fire(label);
  ltk.bind(label, "<<Ping>>", () => "break");
  fire(label);
  assertEquals(later.calls.length, 1);
});

tkTest("a command that fails keeps the old function and frees the new", () => {
  const [old, refused] = [spy(), spy()];
  const [button, menu] = [ltk.wcmd(ltk.button({ command: old })), ltk.wcmd(ltk.menu({ tearoff: 0 }))];
  const scrollbar = ltk.scrollbar({ command: old });
  menu("add", "command", { command: old });
  const failures = [
    () => button("configure", { command: refused, relief: "bad" }),
    () => ltk.wcmd(scrollbar)("configure", { command: refused, relief: "bad" }),
    () => menu("entryconfigure", 0, { command: refused, state: "bad" }),
    () => menu("add", "bad", { command: refused }),
    () => ltk.bind(".", "<Bad-Sequence>", refused),
    () => ltk.bind(".nowhere", "<1>", refused),
    () => ltk.wm("protocol", ".nowhere", "WM_DELETE_WINDOW", refused),
    () => ltk.after("soon", refused),
  ];
  for (const failure of failures) assertThrows(failure, TclError);
  button("invoke");
  menu("invoke", 0);
  ltk.tcl.eval(cget(scrollbar, "command"));
  assertEquals([old.calls.length, refused.calls.length, handlers()], [3, 0, 3]);
});

tkTest("a function where no script goes is an error that names the place", () => {
  const entry = ltk.wcmd(ltk.entry());
  assertThrows(() => entry("insert", 0, () => {}), TypeError, "position 2 takes no function");
  assertThrows(() => entry("configure", { width: [() => {}] }), TypeError, 'the option "width" takes no function');
  assertThrows(() => ltk.pack(".", { side() {} }), TypeError, 'the option "side" takes no function');
});

tkTest("menu entries keep their functions while others are inserted and deleted", () => {
  const [menu, fn] = [ltk.wcmd(ltk.menu({ tearoff: 1 })), spy()];
  for (const label of ["a", "b", "c"]) menu("add", "command", { label, command: [fn, label] });
  menu("insert", 1, "checkbutton", "-label", "new", "-command", [fn, "new"]);
  menu("delete", "b");
  menu("entryconfigure", "a", { label: "renamed", command: [fn, "renamed"] });
  menu("entryconfigure", "c", { label: "only the label" });
  for (const index of [1, 2, 3]) menu("invoke", index);
  assertEquals([fn.calls.flat(), handlers()], [["new", "renamed", "c"], 3]);
});

tkTest("a menu calls its postcommand", ({ tcl }) => {
  dismissNativeMenus(tcl);
  const postcommand = spy();
  ltk.wcmd(ltk.menu({ postcommand }))("post", 0, 0);
  assertEquals(postcommand.calls, [[]]);
});

for (const kind of ["entry", "spinbox", "ttk_entry", "ttk_combobox", "ttk_spinbox"]) {
  tkTest(`${kind} validates with the result of a function`, () => {
    const invalid = spy();
    const validatecommand = [(text) => /^\d*$/.test(text), "%P"];
    const entry = ltk.wcmd(ltk[kind]({ validate: "key", validatecommand, invalidcommand: [invalid, "%S"] }));
    for (const text of ["007", "{ x", "1"]) entry("insert", "end", text);
    assertEquals([entry("get"), invalid.calls], ["0071", [["{ x"]]]);
  });
}

tkTest("a validator's result counts as JavaScript's yes or no, and validation stays on", () => {
  const entry = ltk.entry({ validate: "key", validatecommand: [(text) => text.match(/^\d*$/), "%P"] });
  for (const text of ["12", "x", "3"]) ltk.wcmd(entry)("insert", "end", text);
  assertEquals([ltk.wcmd(entry)("get"), cget(entry, "validate")], ["123", "key"]);
});

tkTest("vcmd and validatecommand are one option", () => {
  const entry = ltk.wcmd(ltk.entry({ validate: "key", vcmd: () => false }));
  entry("configure", { validatecommand: () => true });
  entry("insert", 0, "a");
  assertEquals([entry("get"), handlers()], ["a", 1]);
});

tkTest("a validator that throws refuses the edit, and stays on", ({ errors }) => {
  const entry = ltk.entry({ validate: "key", validatecommand: () => JSON.parse("{") });
  ltk.wcmd(entry)("insert", 0, "a");
  assertEquals([ltk.wcmd(entry)("get"), cget(entry, "validate"), errors.pop().name], ["", "key", "SyntaxError"]);
});

tkTest("takefocus can be a function", async () => {
  const first = await shown(ltk.entry());
  await shown(ltk.entry({ takefocus: () => false }));
  const third = await shown(ltk.label({ takefocus: () => true }));
  assertEquals(ltk.tk_focusNext(first), third);
});

tkTest("instate runs a function only in that state, and keeps none", () => {
  const [button, fn] = [ltk.wcmd(ltk.ttk_button()), spy()];
  button("instate", "disabled", [fn, "disabled"]);
  button("instate", "!disabled", [fn, "normal"]);
  assertEquals([fn.calls, handlers()], [[["normal"]], 0]);
});

tkTest("a text's dump and sync call functions, and keep none", async () => {
  const [text, dumped, synced] = [ltk.wcmd(await shown(ltk.text())), spy(), spy()];
  text("insert", "end", "a {");
  text("dump", "-text", "1.0", "1.3", { command: dumped });
  text("sync", { command: synced });
  await until(() => synced.calls.length > 0);
  assertEquals([dumped.calls, handlers()], [[["text", "a {", "1.0"]], 0]);
});

tkTest("a function creates a text's embedded window, and is freed with it", async () => {
  const path = ltk.text();
  const text = ltk.wcmd(path);
  text("window", "create", "end", { create: () => "never" });
  text("window", "configure", "1.0", { create: () => ltk.label(path, { text: "inside" }) });
  text("insert", "end", "after");
  await shown(path);
  text("delete", "1.1", "end");
  assertEquals([cget(text("window", "cget", "1.0", "-window"), "text"), handlers()], ["inside", 1]);
  text("delete", "1.0", "end");
  assertEquals(handlers(), 0);
});

tkTest("a user's <Destroy> binding runs, and the window's callbacks are still freed", () => {
  const destroyed = spy("break");
  const button = ltk.button({ command() {} });
  ltk.bindtags(button, [button]);
  ltk.bind(button, "<Destroy>", "error replaced");
  ltk.bind(button, "<Destroy>", [destroyed, "%W"]);
  ltk.destroy(button);
  assertEquals([destroyed.calls, handlers(), ltk.widgettype(button)], [[[button]], 0, undefined]);
});

tkTest("the error of a handler, async or not, goes to onError", async ({ errors }) => {
  ltk.wcmd(ltk.button({ command: () => JSON.parse("{") }))("invoke");
  ltk.wcmd(ltk.button({ command: () => Promise.reject(new RangeError()) }))("invoke");
  await until(() => errors.length === 2);
  assertEquals(errors.splice(0).map((error) => error.name), ["SyntaxError", "RangeError"]);
});

tkTest("a handler can replace itself and destroy its widget", () => {
  const button = ltk.button({
    command() {
      ltk.wcmd(button)("configure", { command() {} });
      ltk.destroy(button);
    },
  });
  ltk.wcmd(button)("invoke");
  assertEquals([ltk.winfo("exists", button), handlers()], [0, 0]);
});
