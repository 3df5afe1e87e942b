// Windows, winfo, wrapping and the clipboard.

import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { outputOf } from "../../../support/process.ts";
import { until } from "../../../support/wait.ts";
import { placed, shown, update } from "../support.ts";
import { askToClose } from "../window_manager.ts";
import { WINDOWS } from "../../../support/platform.ts";

tkTest("a window's settings are options at creation, and methods afterwards", () => {
  const main = tk.main([], { title: "Main" });
  const top = tk.toplevel({ geometry: "220x80+30+40", minsize: [200, 60], resizable: [true, false], transient: main });
  main.show();
  top.show();
  update();
  assertEquals(
    [top.title(), top.geometry(), top.minsize(), top.resizable()],
    ["Main", "220x80+30+40", [200, 60], [true, false]],
  );
  assertStrictEquals(top.transient(), main);
  top.title("");
  top.transient(null);
  top.withdraw();
  assertEquals([top.title(), top.transient(), top.state()], ["", null, "withdrawn"]);
});

tkTest("attributes are typed", () => {
  const win = tk.main().show();
  const [name, text] = WINDOWS ? ["transparentcolor", "red"] : ["type", "dialog"];
  win.attributes({ alpha: 0.5, [name]: text });
  const { alpha, fullscreen, ...others } = win.attributes();
  assertEquals([alpha, others[name], fullscreen], [0.5, text, false]);
});

tkTest("a toplevel that is refused leaves no window", () => {
  const label = tk.label();
  assertThrows(() => tk.toplevel([label], { geometry: "wide" }), tk.TclError, "bad geometry");
  assertEquals([tk.wrap(".").winfo.children(), tk.toplevel([label]).children.length], [[], 1]);
});

tkTest("the close button calls the protocol's handler, or without one destroys the window", async () => {
  const top = tk.toplevel().show();
  let self;
  function handler() {
    self = this;
  }
  top.protocol("WM_DELETE_WINDOW", handler);
  assertEquals([top.protocol(), top.protocol("WM_DELETE_WINDOW")], [["WM_DELETE_WINDOW"], handler]);
  askToClose(top.frame());
  assertStrictEquals(await until(() => self), top);
  top.protocol("WM_DELETE_WINDOW", null);
  askToClose(top.frame());
  await top.tkwait();
  assert(top.destroyed);
  await top.tkwait();
});

tkTest("a grab is set and released", () => {
  const top = tk.toplevel().show();
  top.grab();
  assertEquals(top.grabStatus(), "local");
  top.grabRelease();
  assertEquals(top.grabStatus(), "none");
});

Deno.test("a program whose windows were never shown ends by itself", async () => {
  assertEquals(await outputOf(`tk.main([tk.label("a")]); tk.toplevel(); console.log("done");`), "done\n");
});

Deno.test("exit() runs <Destroy> handlers and ends the process", async () => {
  const source = `const quit = tk.button("Quit", { command: () => tk.exit() });
    quit.bind("<Destroy>", () => console.log("destroyed"));
    tk.main([quit]).show();
    quit.invoke();
    console.log("not reached");`;
  assertEquals(await outputOf(source), "destroyed\n");
});

tkTest("winfo answers in numbers, booleans and widgets", () => {
  const frame = shown(tk.ttk.frame({ width: 30, height: 20 }));
  const { winfo } = frame;
  assertEquals([winfo.width(), winfo.class(), winfo.ismapped(), winfo.rgb("red")], [30, "TFrame", true, [65535, 0, 0]]);
  assertStrictEquals(winfo.toplevel(), tk.wrap("."));
  assertStrictEquals(winfo.containing(winfo.rootx() + 1, winfo.rooty() + 1), frame);
  frame.destroy();
  assertEquals(winfo.exists(), false);
});

tkTest("wrap gives a script's widget an object of its kind, always the same", ({ tcl }) => {
  tcl.eval("pack [ttk::button .b -text Made -command {incr ::clicks}]");
  const button = tk.wrap(".b", "ttk.button");
  button.invoke();
  assertEquals([button.text, button.command, tcl.getVar("clicks"), tk.wrap(".b") === button], ["Made", null, 1, true]);
  assertEquals(tk.wrap(".").children.map(({ path }) => path), [".b"]);
  assertThrows(() => tk.wrap(".b", "label"), TypeError, `its kind is "ttk.button"`);
  assertThrows(() => tk.wrap(".absent"), tk.TclError, "bad window path name");
  tcl.eval("destroy .b; label .b");
  assertEquals([button.destroyed, tk.wrap(".b").kind], [true, "label"]);
});

tkTest("a wrapped widget's current uses the script's variable", ({ tcl }) => {
  tcl.eval(
    "set name a; entry .e -textvariable name; checkbutton .c -variable on; radiobutton .r -variable pick -value x",
  );
  const [entry, check, radio] = [".e", ".c", ".r"].map((path) => tk.wrap(path));
  const values = [];
  for (const widget of [entry, check, radio]) widget.onChange((value) => values.push(value));
  entry.current = "b";
  check.current = true;
  tcl.eval("set pick x");
  assertEquals([tcl.evalAs("string", "list $name $on"), values], ["b 1", ["b", 1, "x"]]);
});

tkTest("a wrapped frame takes our widgets", ({ tcl }) => {
  tcl.eval("frame .f");
  const label = tk.label();
  tk.wrap(".f").add(label);
  assertEquals(tcl.callAs("string", "pack", "slaves", ".f"), label.path);
});

tkTest("a window of an unknown class has the common members, and options as text", ({ tcl }) => {
  tcl.eval("frame .odd -class Odd");
  const odd = tk.wrap(".odd");
  odd.configure({ width: 7 });
  assertEquals([odd.kind, odd.cget("width"), placed(odd).winfo.manager()], ["other", "7", "pack"]);
});

tkTest("the clipboard is set, added to and cleared", () => {
  tk.clipboard.set("a");
  tk.clipboard.append("b");
  assertEquals(tk.clipboard.get(), "ab");
  tk.clipboard.clear();
  assertStrictEquals(tk.clipboard.get(), null);
});

tkTest("another program reads the clipboard", async () => {
  const text = `é 漢字 😀 {$x}\n${"long ".repeat(3000)}😀`;
  tk.clipboard.set(text);
  if (WINDOWS) return assert(await outputOf("console.log(tk.clipboard.get()); tk.exit()") === `${text}\n`);
  const { stdout } = await new Deno.Command("xclip", { args: ["-out", "-selection", "clipboard"] }).output();
  assert(new TextDecoder().decode(stdout) === text);
});

tkTest("a long text of emoji comes back from the clipboard", () => {
  for (const prefix of ["", "a", "ab", "abc"]) {
    const text = prefix + "😀é".repeat(3000);
    tk.clipboard.set(text);
    assert(tk.clipboard.get() === text);
  }
});
