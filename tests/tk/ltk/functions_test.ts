import { assert, assertEquals, assertGreater, assertStrictEquals, assertThrows } from "@std/assert";
import { interpreter, REVISION, TclError, VERSION } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { SUBCOMMANDS } from "../../../tk/ltk/subcommands.ts";
import { tkTest } from "../../support/app.ts";
import { AWKWARD_TEXTS } from "../../support/texts.ts";
import { until } from "../../support/wait.ts";
import { cget, handlers, shown, spy } from "./support.ts";
import { needing } from "../../support/platform.ts";

async function focused(path) {
  ltk.focus("-force", path);
  await until(() => ltk.focus() === path);
}

tkTest("bell reaches Tk's bell, with its options", ({ tcl }) => {
  tcl.eval("trace add execution bell leave {lappend ::rung}");
  ltk.bell("-nice", { displayof: "." });
  assertEquals(tcl.getVarAs({ list: "string" }, "rung").slice(0, 2), ["::bell -nice -displayof .", "0"]);
  assertThrows(() => ltk.bell({ displayof: ".nowhere" }), TclError, "bad window path name");
});

tkTest("bind lists sequences and gives scripts", () => {
  assertEquals([ltk.bind("tag"), ltk.bind("tag", "<Key-a>")], [[], ""]);
  ltk.bind("tag", "<Return>", "puts %W");
  assertEquals([ltk.bind("tag"), ltk.bind("tag", "<Return>")], [["<Key-Return>"], "puts %W"]);
});

tkTest("clipboard append takes any text, after its options", () => {
  for (const text of AWKWARD_TEXTS.filter((text) => text !== "" && !text.includes("\0"))) {
    ltk.clipboard("clear");
    ltk.clipboard("append", text, { displayof: "." });
    assertEquals(ltk.clipboard("get"), text);
  }
  ltk.clipboard("append", "-a", { type: "MINE" });
  ltk.clipboard("append", "-type", "MINE", "--", "-b");
  assertEquals(ltk.clipboard("get", { type: "MINE" }), "-a-b");
});

tkTest("console shows a window whose input runs in the application", async () => {
  assertEquals(ltk.console("eval", "wm state ."), "withdrawn");
  ltk.console("title", "Debug");
  ltk.console("show");
  await until(() => ltk.console("eval", "winfo viewable .") === "1");
  ltk.console("eval", ".console insert end {set typed [expr 6*7]\n} {input stdin}; tk::ConsoleInvoke");
  assertEquals([ltk.var.typed, ltk.console("title")], [42, "Debug"]);
  assert(ltk.console("eval", ".console get 1.0 end").includes("\n42\n"));
  ltk.console("hide");
  assertEquals(ltk.console("eval", "wm state ."), "withdrawn");
});

tkTest("destroy removes windows", () => {
  const [one, two, three] = [ltk.label(), ltk.label(), ltk.label()];
  ltk.destroy(one, three);
  assertEquals(ltk.winfo("children", "."), [two]);
});

tkTest("event defines and generates events", async () => {
  const [label, fn] = [await shown(ltk.label()), spy()];
  ltk.event("add", "<<Mine>>", "<Button-2>");
  ltk.bind(label, "<<Mine>>", [fn, "%x"]);
  ltk.event("generate", label, "<Button-2>", { x: 5 });
  assertEquals([fn.calls, ltk.event("info", "<<Mine>>")], [[["5"]], ["<Button-2>"]]);
});

tkTest("focus moves the focus and tells where it is", async ({ tcl }) => {
  const [one, two] = [await shown(ltk.entry()), await shown(ltk.entry())];
  await focused(one);
  ltk.focus(two);
  assertEquals([tcl.eval("focus -lastfor ."), ltk.focus({ lastfor: "." })], [two, two]);
});

tkTest("font creates and configures fonts", () => {
  const font = ltk.font("create", { family: "DejaVu Sans", size: 10 });
  const narrow = ltk.font("measure", font, "text");
  ltk.font("configure", font, { size: 30 });
  assertGreater(ltk.font("measure", font, "text"), narrow);
  ltk.font("delete", font);
  assert(!ltk.font("names").includes(font));
});

tkTest("font, tk and winfo put displayof where Tk wants it", ({ tcl }) => {
  const displayof = { displayof: "." };
  const pairs = [
    [ltk.font("measure", "TkFixedFont", "-text", displayof), "font measure TkFixedFont -text"],
    [ltk.font("actual", "TkFixedFont", "-size", displayof), "font actual TkFixedFont -size"],
    [ltk.font("metrics", "TkFixedFont", "-fixed", displayof), "font metrics TkFixedFont -fixed"],
    [ltk.font("families", displayof).length, "llength [font families]"],
    [ltk.tk("useinputmethods", 0, displayof), "tk useinputmethods"],
    [ltk.winfo("atom", "PRIMARY", displayof), "winfo atom PRIMARY"],
    [ltk.winfo("atomname", 1, displayof), "winfo atomname 1"],
    [ltk.winfo("pathname", ltk.winfo("id", "."), displayof), "winfo toplevel ."],
    [ltk.winfo("containing", -5, -5, displayof), "winfo containing -5 -5"],
  ];
  for (const [result, script] of pairs) assertEquals(String(result), tcl.evalAs("string", script), script);
  ltk.tk("inactive", "reset", displayof);
  const scaling = ltk.tk("scaling", displayof);
  ltk.tk("scaling", 2, displayof);
  assertEquals(Math.round(tcl.evalAs("number", "tk scaling")), 2);
  ltk.tk("scaling", scaling);
});

tkTest("grab confines events to a window", async () => {
  const label = await shown(ltk.label());
  ltk.grab(label);
  assertEquals([ltk.grab("current", "."), ltk.grab("status", label)], [label, "local"]);
  ltk.grab("release", label);
  assertEquals(ltk.grab("status", label), "none");
});

tkTest("grid lays widgets out in cells", () => {
  const [left, right] = [ltk.frame({ width: 30, height: 10 }), ltk.frame({ width: 20, height: 10 })];
  ltk.grid(left, right, { row: 1 });
  ltk.grid("rowconfigure", ".", 0, { minsize: 15 });
  ltk.update();
  assertEquals([ltk.winfo("geometry", right), ltk.grid("size", ".")], ["20x10+30+15", [2, 2]]);
});

tkTest("pack lays widgets out along a side", () => {
  const [left, right] = [ltk.frame({ width: 30, height: 10 }), ltk.frame({ width: 20, height: 10 })];
  assertEquals(ltk.pack("slaves", "."), []);
  ltk.pack(left, right, { side: "left", padx: [5, 0] });
  ltk.update();
  assertEquals([ltk.winfo("x", right), ltk.pack("slaves", ".")], [40, [left, right]]);
});

tkTest("place puts a widget at a point", () => {
  const frame = ltk.frame();
  ltk.place(frame, { x: 7, y: 9, width: 20, height: 10 });
  ltk.update();
  assertEquals(ltk.winfo("geometry", frame), "20x10+7+9");
});

tkTest("option sets the defaults of later widgets", () => {
  ltk.option("add", "*Label.text", "from the database");
  const label = ltk.label();
  assertEquals([cget(label, "text"), ltk.option("get", label, "text", "Text")], Array(2).fill("from the database"));
});

tkTest("selection handle serves each selection and type from its own function", () => {
  const owner = ltk.label();
  const long = "0123456789".repeat(1000);
  ltk.selection("handle", owner, (offset, max) => long.substr(offset, max));
  ltk.selection("handle", owner, () => "typed", { type: "MINE" });
  ltk.selection("handle", "-selection", "SECONDARY", owner, () => "second");
  ltk.selection("own", owner);
  ltk.selection("own", owner, { selection: "SECONDARY" });
  const got = [{}, { type: "MINE" }, { selection: "SECONDARY" }].map((options) => ltk.selection("get", options));
  assertEquals(got, [long, "typed", "second"]);
});

tkTest("selection own tells a function of the loss, and then frees it", () => {
  const [owner, replaced, lost] = [ltk.label(), spy(), spy()];
  ltk.selection("own", owner, { command: replaced });
  ltk.selection("own", owner);
  assertEquals(handlers(), 0);
  ltk.selection("own", owner, { command: lost });
  ltk.selection("own", ltk.label());
  assertEquals([replaced.calls, lost.calls, handlers()], [[], [[]], 0]);
});

tkTest("update handles what is due before it returns", () => {
  const [idle, timer] = [spy(), spy()];
  ltk.after("idle", idle);
  ltk.after(0, timer);
  ltk.update("idletasks");
  assertEquals([idle.calls.length, timer.calls.length], [1, 0]);
  ltk.update();
  assertEquals(timer.calls.length, 1);
});

tkTest("wm sets and reads what the window manager is told", async ({ tcl }) => {
  await shown(ltk.label());
  ltk.wm("title", ".", "007");
  ltk.wm("minsize", ".", 200, 40);
  ltk.wm("attributes", ".", { alpha: 0.5 });
  ltk.wm("protocol", ".", "WM_SAVE_YOURSELF", "list");
  assertEquals(
    [ltk.wm("title", "."), ltk.wm("minsize", "."), tcl.eval("wm attributes . -alpha")],
    ["007", [200, 40], 0.5],
  );
  assert(ltk.wm("protocol", ".").includes("WM_SAVE_YOURSELF"));
  assertEquals(ltk.wm("protocol", ".", "WM_SAVE_YOURSELF"), "list");
});

tkTest("every subcommand of winfo answers in the type that it declares", () => {
  const extra = { atom: ["A"], atomname: [1], containing: [0, 0], interps: [], pathname: [ltk.winfo("id", ".")] };
  Object.assign(extra, { fpixels: [".", "1c"], pixels: [".", "1c"], rgb: [".", "red"] });
  for (const [type, names] of Object.entries(SUBCOMMANDS.winfo).filter(([type]) => type !== "value")) {
    for (const name of names.split(/\s+/)) {
      const result = ltk.winfo(name, ...extra[name] ?? ["."]);
      assert(type.endsWith("s") ? Array.isArray(result) : [type].includes(typeof result), name);
    }
  }
});

tkTest("each function declares every subcommand that Tk lists for it", () => {
  for (const [name, groups] of Object.entries(SUBCOMMANDS)) {
    // These two take a window for a word that they do not know.
    if (name === "grab" || name === "place") continue;
    const { message } = assertThrows(() => ltk[name]("no-such", "."), TclError, "must be");
    const declared = Object.values(groups).flatMap((names) => names.split(/\s+/));
    const listed = message.split("must be ")[1].split(/,? or |, /);
    assertEquals(listed.filter((subcommand) => !declared.includes(subcommand)), [], name);
  }
});

tkTest("tk_setPalette takes one colour, or several by name", () => {
  const label = ltk.label();
  ltk.tk_setPalette("#102030");
  assertEquals(cget(label, "background"), "#102030");
  ltk.tk_setPalette({ background: "#ffffff", foreground: "#ff0000" });
  assertEquals([cget(label, "background"), cget(label, "foreground")], ["#ffffff", "#ff0000"]);
});

tkTest("tk_focusFollowsMouse gives the focus to the widget that is entered", async () => {
  const [one, two] = [await shown(ltk.entry()), await shown(ltk.entry())];
  await focused(one);
  ltk.tk_focusFollowsMouse();
  ltk.event("generate", two, "<Enter>", { detail: "NotifyAncestor" });
  assertEquals(ltk.focus({ lastfor: "." }), two);
});

tkTest("tk_focusNext and tk_focusPrev give the neighbours", async () => {
  const [a, b, c] = [await shown(ltk.entry()), await shown(ltk.entry()), await shown(ltk.entry())];
  assertEquals([ltk.tk_focusPrev(b), ltk.tk_focusNext(b)], [a, c]);
});

tkTest(needing("menus that Tk draws", "tk_popup posts a menu"), async () => {
  const menu = ltk.menu();
  ltk.wcmd(menu)("add", "command", { label: "Entry" });
  ltk.tk_popup(menu, 300, 200);
  await until(() => ltk.winfo("viewable", menu));
  assertEquals([ltk.winfo("rootx", menu), ltk.winfo("rooty", menu)], [300, 200]);
});

tkTest(needing("menus that Tk draws", "tk_menuSetFocus gives a menu the focus"), async () => {
  const menu = ltk.menu();
  ltk.wcmd(menu)("add", "command", { label: "Entry" });
  await focused(await shown(ltk.entry()));
  ltk.wcmd(menu)("post", 300, 200);
  await until(() => ltk.winfo("viewable", menu));
  ltk.tk_menuSetFocus(menu);
  await until(() => ltk.focus() === menu);
});

tkTest("tk_textCopy, tk_textCut and tk_textPaste go through the clipboard", () => {
  const path = ltk.text();
  const text = ltk.wcmd(path);
  const state = () => [text("get", "1.0", "end-1c"), ltk.clipboard("get")];
  text("insert", "end", "one", "sel", " two");
  ltk.tk_textCopy(path);
  assertEquals(state(), ["one two", "one"]);
  text("tag", "add", "sel", "1.0", "1.4");
  ltk.tk_textCut(path);
  assertEquals(state(), ["two", "one "]);
  ltk.tk_textPaste(path);
  assertEquals(state(), ["twoone ", "one "]);
});

tkTest("ttk_style configures and maps styles", () => {
  ltk.ttk_style("configure", "Mine.TLabel", { foreground: "red" });
  ltk.ttk_style("map", "Mine.TLabel", { foreground: ["disabled", "blue"] });
  const lookup = (state) => ltk.ttk_style("lookup", "Mine.TLabel", "-foreground", state);
  assertEquals([lookup(), lookup("disabled")], ["red", "blue"]);
});

tkTest("ttk_style runs a theme's functions inside that theme, and keeps none", () => {
  const set = (options) => () => ltk.ttk_style("configure", "Mine.TLabel", options);
  const lookup = () => ["-foreground", "-padding"].map((option) => ltk.ttk_style("lookup", "Mine.TLabel", option));
  const before = lookup();
  ltk.ttk_style("theme", "create", "mine", { parent: "default", settings: set({ foreground: "red" }) });
  ltk.ttk_style("theme", "settings", "mine", set({ padding: 9 }));
  assertEquals(lookup(), before);
  ltk.ttk_style("theme", "use", "mine");
  assertEquals([lookup(), handlers()], [["red", "9"], 0]);
});

tkTest("the error of a theme's function reaches the caller", () => {
  const error = assertThrows(() => ltk.ttk_style("theme", "settings", "clam", () => JSON.parse("{")), TclError);
  assertEquals([error.cause.name, handlers()], ["SyntaxError", 0]);
  assertThrows(() => ltk.ttk_style("theme", "settings", "clam", async () => {}), TclError, "async");
});

tkTest("ttk_vsapi says that it needs Windows", () => {
  assertThrows(() => ltk.ttk_vsapi("pin", "EXPLORERBAR", 3), TclError, "only on Windows, and this is x11");
}, { ignore: Deno.build.os !== "linux" });

tkTest("ttk_vsapi, told that this is Windows, asks Tk for a vsapi element", ({ app, tcl }) => {
  tcl.eval("trace add execution ttk::style enter {lappend ::asked}");
  app.windowingSystem = "win32";
  assertThrows(() => ltk.ttk_vsapi("pin", "EXPLORERBAR", 3, [[], 1], { width: 8 }), TclError, "vsapi");
  const [asked] = tcl.getVarAs({ list: "string" }, "asked");
  assertEquals(asked, "::ttk::style element create pin vsapi EXPLORERBAR 3 {{} 1} -width 8");
}, { ignore: Deno.build.os === "windows" });

tkTest("toutf8 and fromutf8 convert between encodings", () => {
  assertEquals(ltk.fromutf8("é€", "cp1252"), new Uint8Array([0xe9, 0x80]));
  assertEquals(ltk.toutf8(new Uint8Array([0xe9, 0x80]), "cp1252"), "é€");
  assertEquals(ltk.toutf8(ltk.fromutf8("plain")), "plain");
  assertThrows(() => ltk.fromutf8("a", "klingon"), Error, "klingon");
});

tkTest("the fields give the interpreter and the versions", ({ tcl }) => {
  assertStrictEquals(ltk.tcl, interpreter());
  assertEquals([ltk._VERSION, ltk._REVISION, ltk._TKVERSION], [VERSION, REVISION, tcl.getVar("tk_patchLevel")]);
});
