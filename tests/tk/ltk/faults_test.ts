// One test for each fault of ltcltk 0.9, the Lua module that ltk follows.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { TclError } from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { runProgram } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { pressCloseButton } from "../../support/x11.ts";
import { cget, click, fire, IMPORT_LTK, press, shown, spy } from "./support.ts";
import { needing } from "../../support/platform.ts";

tkTest("raise raises, and lower lowers", () => {
  const [a, b, c] = [ltk.label(), ltk.label(), ltk.label()];
  ltk.raise(a);
  assertEquals(ltk.winfo("children", "."), [b, c, a]);
  ltk.lower(c);
  assertEquals(ltk.winfo("children", "."), [c, b, a]);
  ltk.raise(c, b);
  assertEquals(ltk.winfo("children", "."), [b, c, a]);
});

tkTest("bindtags reads and sets a window's tags", ({ tcl }) => {
  const label = ltk.label();
  assertEquals(ltk.bindtags(label), [label, "Label", ".", "all"]);
  ltk.bindtags(label, ["a b", label]);
  assertEquals(tcl.callAs("string", "bindtags", label), `{a b} ${label}`);
});

tkTest("tk_dialog names its own window, and gives the index of the button", async () => {
  const answer = ltk.tk_dialog("Title", "Text", "question", 0, "Save", "Don't [save]", "Cancel");
  assertEquals(ltk.wm("title", await until(() => String(ltk.grab("current", ".")))), "Title");
  await press("Don't [save]");
  assertEquals([await answer, ltk.winfo("children", ".")], [1, []]);
});

tkTest("tk_bisque changes the palette", () => {
  const label = ltk.label();
  ltk.tk_bisque();
  assertEquals(cget(label, "background"), "#ffe4c4");
});

tkTest("tk_messageBox gives the name of the button", async () => {
  const answer = ltk.tk_messageBox({ message: "Sure?", type: "yesno" });
  await press("No");
  assertEquals(await answer, "no");
});

tkTest("selection gives its results", () => {
  const entry = ltk.entry();
  ltk.wcmd(entry)("insert", 0, "007 bond");
  ltk.wcmd(entry)("selection", "range", 0, 3);
  assertEquals([ltk.selection("get"), ltk.selection("own")], ["007", entry]);
  ltk.selection("clear");
  assertEquals(ltk.selection("own"), "");
});

tkTest(needing("send command", "send gives its result"), () => {
  const name = ltk.tk("appname", `ltk test ${Deno.pid}`);
  assertEquals(ltk.send("-displayof", ".", name, ["set", "sent", "a b"]), "a b");
  assertEquals(ltk.send(name, "set sent", { displayof: "." }), "a b");
  assertThrows(() => ltk.send("nobody of that name", "list"), TclError, "no application named");
});

tkTest("bind takes classes and custom tags, which run in the order of bindtags", async () => {
  const [label, fn] = [await shown(ltk.label()), spy()];
  const tags = ["my tag", "Label", label, "all"];
  for (const tag of tags.toReversed()) ltk.bind(tag, "<<Ping>>", [fn, tag]);
  ltk.bindtags(label, tags);
  fire(label);
  assertEquals(fn.calls.flat(), tags);
});

/** Gives `use` a new function, and returns a wait for the garbage collector to take it. */
function lend(use) {
  const fn = () => {};
  const reference = new WeakRef(fn);
  use(fn);
  return () =>
    until(() => {
      gc();
      return reference.deref() === undefined;
    });
}

tkTest("nothing holds a function that has been replaced", async () => {
  const button = ltk.button();
  const places = [(command) => ltk.wcmd(button)("configure", { command }), (fn) => ltk.bind(button, "<1>", fn)];
  const collected = places.map(lend);
  for (const set of places) set(() => {});
  for (const wait of collected) await wait();
});

tkTest("nothing holds a function of after that has run, or been cancelled", async () => {
  const collected = [(fn) => ltk.after(1, fn), (fn) => ltk.after("cancel", ltk.after(600_000, fn))].map(lend);
  for (const wait of collected) await wait();
});

tkTest("wm protocol takes a function, which runs in place of closing the window", ({ tcl }) => {
  const [window, fn] = [ltk.toplevel(), spy()];
  ltk.wm("protocol", window, "WM_DELETE_WINDOW", fn);
  pressCloseButton(tcl, window);
  assertEquals([fn.calls, ltk.winfo("exists", window)], [[[]], 1]);
});

tkTest("a menu's insert and entryconfigure take functions", () => {
  const [menu, fn] = [ltk.wcmd(ltk.menu({ tearoff: 0 })), spy()];
  menu("insert", 0, "command", { command: [fn, "inserted"] });
  menu("invoke", 0);
  menu("entryconfigure", 0, { command: [fn, "configured"] });
  menu("invoke", 0);
  assertEquals(fn.calls.flat(), ["inserted", "configured"]);
});

tkTest("a treeview's heading and tag bind take functions", async () => {
  const [path, fn] = [ltk.ttk_treeview(), spy()];
  const tree = ltk.wcmd(path);
  const row = tree("insert", "", "end", { tags: "row" });
  tree("heading", "#0", { command: [fn, "heading"] });
  tree("tag", "bind", "row", "<ButtonPress-1>", [fn, "row"]);
  await shown(path);
  click(path, 50, Number(tree("bbox", row)[1]) + 5);
  click(path, 50, 8);
  await until(() => fn.calls.length === 2);
  assertEquals(fn.calls.flat(), ["row", "heading"]);
});

tkTest("an error in a <Destroy> handler is reported, on the root too", ({ errors }) => {
  const label = ltk.label();
  for (const path of [label, "."]) {
    ltk.bind(path, "<Destroy>", [(window) => {
      if (window === path) throw new Error(path);
    }, "%W"]);
  }
  ltk.destroy(label);
  ltk.destroy(".");
  assertEquals(errors.splice(0).map((error) => error.message), [label, "."]);
});

Deno.test("an error in the root's <Destroy> handler is printed as the program ends", async () => {
  const { stderr, timedOut } = await runProgram(`${IMPORT_LTK}
    ltk.bind(".", "<Destroy>", () => { throw new Error("at the very end"); });
    ltk.after("idle", () => ltk.destroy("."));
    await ltk.mainloop();`);
  assertEquals(timedOut, false);
  assertStringIncludes(stderr, "at the very end");
});
