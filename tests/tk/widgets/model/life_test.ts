import { assert, assertEquals, assertMatch, assertStrictEquals, assertThrows } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { census, tkTest } from "../../../support/app.ts";
import { outputOf } from "../../../support/process.ts";
import { placed, shown } from "../support.ts";

Deno.test("widgets outside a window need no Tk", async () => {
  const source =
    `const label = tk.label("a"); tk.frame([label, tk.entry()]); label.text += "b"; console.log(label.text);`;
  assertEquals(await outputOf(source, { flags: [] }), "ab\n");
});

tkTest("a constructor takes its main attribute, options, both or neither", () => {
  const labels = [tk.label("a"), tk.label({ text: "b" }), tk.label("c", { padx: 9 }), tk.label()];
  tk.main(labels);
  assertEquals(labels.map(({ text }) => text), ["a", "b", "c", ""]);
  assertEquals(labels[2].padx, 9);
});

tkTest("each kind has its own main attribute", ({ tcl }) => {
  const [scale, entry, text, spinbox] = [tk.scale("a"), tk.entry("b"), tk.text("c"), tk.spinbox("d")];
  const [listbox, combobox] = [tk.listbox(["e", 1]), tk.ttk.combobox(["f g"])];
  tk.main([scale, entry, text, spinbox, listbox, combobox]);
  assertEquals([scale.label, entry.get(), text.get("1.0", "end"), spinbox.get()], ["a", "b", "c\n", "d"]);
  assertEquals(tcl.callAs("string", listbox.path, "get", 0, "end"), "e 1");
  assertEquals(combobox.values, ["f g"]);
});

tkTest("a constructor refuses arguments of the wrong shape", () => {
  assertThrows(() => tk.frame("text"), TypeError, "must be an array");
  assertThrows(() => tk.canvas("text"), TypeError, "must be an object of options");
  assertThrows(() => tk.label("a", "b"), TypeError, "must be an object");
  assertThrows(() => tk.label(["a"]), TypeError, "is not a string");
  assertThrows(() => tk.frame([tk.label(), 5]), TypeError, "5 is not a widget");
  assertThrows(() => tk.frame([tk.menu()]), TypeError, "a menu goes in");
  assertThrows(() => tk.frame([tk.toplevel()]), TypeError, "stands on its own");
});

tkTest("a string is never run as a handler", () => {
  assertThrows(() => tk.button("x", { command: "exit" }), TypeError, "is not a function");
  assertThrows(() => placed(tk.button()).command = "exit", TypeError, "is not a function");
  assertThrows(() => tk.label().bind("<Enter>", "exit"), TypeError, "is not a function");
});

tkTest("nothing is displayed before show(), which returns the window", () => {
  const label = tk.label("a");
  const win = tk.main([label]);
  win.updateLayout();
  assertEquals([win.state(), label.winfo.viewable()], ["withdrawn", false]);
  assertStrictEquals(win.show(), win);
  assertEquals([win.state(), label.winfo.viewable()], ["normal", true]);
});

tkTest("a path has only letters, digits, underscores and dots, and lies under its container's", () => {
  const label = tk.label();
  const frame = placed(tk.frame([label]));
  assertMatch(label.path, /^[\w.]+$/);
  assert(label.path.startsWith(`${frame.path}.`));
  assertStrictEquals(tk.wrap(label.path), label);
  assertStrictEquals(label.parentWidget, frame);
});

tkTest("what is done before a widget is in a window is applied in order", () => {
  const entry = tk.entry("b");
  entry.insert(0, "a");
  entry.state = "disabled";
  entry.insert(0, "ignored");
  entry.state = "normal";
  entry.insert("end", "c");
  assertEquals(placed(entry).current, "abc");
});

tkTest("kept calls do not see later changes to their arguments", () => {
  const [points, options] = [[0, 0, 5, 5], { fill: "red" }];
  const canvas = tk.canvas();
  const line = canvas.create("line", points, options);
  points[0] = 99;
  options.fill = "blue";
  placed(canvas);
  assertEquals([line.coords(), line.fill], [[0, 0, 5, 5], "red"]);
});

tkTest("an option that was given reads the same before and after", () => {
  const options = { text: 7, padx: "3", state: "disabled", takefocus: 0, command: () => {}, image: null };
  const button = tk.button(options);
  const read = () => Object.keys(options).map((name) => button[name]);
  const before = read();
  placed(button);
  assertEquals(read(), before);
});

tkTest("what only Tk can answer throws before then, and says why", () => {
  const entry = tk.entry();
  for (const ask of [() => entry.path, () => entry.width, () => entry.bbox(0), () => entry.winfo.width()]) {
    assertThrows(ask, Error, "only once it is inside a window");
  }
  assertEquals(entry.winfo.exists(), false);
});

tkTest("after destroy(), use throws, and destroying again is harmless", () => {
  for (const button of [tk.button(), placed(tk.button())]) {
    button.destroy();
    button.destroy();
    assert(button.destroyed);
    const uses = [() => button.text, () => button.text = "a", () => button.invoke(), () => button.path];
    for (const use of [...uses, () => button.bind("<Enter>", () => {}), () => tk.frame([button])]) {
      assertThrows(use, Error, "has been destroyed");
    }
  }
});

tkTest("destroying a container destroys all that is inside it, in Tk or not", () => {
  for (const prepare of [placed, (widget) => widget]) {
    const [label, entry] = [tk.label(), tk.menuentry("a")];
    const frame = prepare(tk.frame([tk.frame([label]), tk.menubutton({ menu: tk.menu([entry]) })]));
    frame.destroy();
    assertEquals([label.destroyed, entry.destroyed], [true, true]);
  }
});

tkTest("a widget destroyed before its container exists is left out", () => {
  const [a, b] = [tk.label("a"), tk.label("b")];
  const frame = tk.frame([a, b]);
  a.destroy();
  assertEquals(placed(frame).children.map(({ text }) => text), ["b"]);
});

tkTest("`using` destroys a widget", () => {
  const label = placed(tk.label());
  {
    using _held = label;
  }
  assert(label.destroyed);
});

tkTest("one refused value loses nothing of a tree, which can be corrected and added again", ({ app }) => {
  const win = tk.main();
  const before = census(app);
  const heard = [];
  const check = tk.checkbutton("a", { current: 1, command: () => heard.push("command") });
  check.bind("<Destroy>", () => heard.push("destroyed"));
  const [entry, bad] = [tk.entry("kept"), tk.label("b", { background: "no such colour" })];
  const frame = tk.frame([check, entry, bad]);
  assertThrows(() => win.add(frame), tk.TclError, `unknown color name "no such colour"`);
  assertEquals([census(app), win.children, heard], [before, [], []]);
  bad.background = "red";
  win.add(frame);
  check.invoke();
  assertEquals([entry.current, check.current, heard], ["kept", 0, ["command"]]);
});

tkTest("a main window that is refused can be asked for again", () => {
  const label = tk.label("a", { relief: "wobbly" });
  assertThrows(() => tk.main([label], { side: "left" }), tk.TclError, "bad relief");
  label.relief = "flat";
  assertEquals(tk.main([label]).children.length, 1);
  assertThrows(() => tk.main(), Error, "has one already");
});

tkTest("configure sets all of its options or none", () => {
  const first = () => {};
  for (const button of [placed(tk.button("a", { command: first })), placed(tk.ttk.button("a", { command: first }))]) {
    assertThrows(() => button.configure({ text: "b", command: () => {}, compound: "wobbly" }), tk.TclError);
    assertThrows(() => button.configure({ text: "b", layout: { side: "wobbly" } }), tk.TclError);
    assertEquals([button.text, button.command, button.layout], ["a", first, {}]);
  }
});

tkTest("an option that is left out says what to use instead", () => {
  assertThrows(() => tk.entry({ textvariable: "x" }), tk.TclError, "current and onChange");
});

tkTest("a method cannot be overwritten, but a field can be added", () => {
  const win = tk.main();
  assertThrows(() => win.title = "x", TypeError, "call title(...)");
  assertThrows(() => win.destroy = null, TypeError, "it is a method");
  assertThrows(() => win.path = ".x", TypeError, "can only be read");
  win.mine = 5;
  assertEquals(Object.keys(win), ["mine"]);
});

tkTest("a method that is passed as a handler keeps its object", () => {
  const label = placed(tk.label());
  const button = placed(tk.button({ command: label.destroy }));
  button.invoke();
  assertEquals([label.destroyed, button.destroyed], [true, false]);
});

tkTest("a handler may destroy its own widget, its window or the application", () => {
  const own = shown(tk.button("a", { command: () => own.destroy() }));
  own.invoke();
  const closer = tk.ttk.button("b", { command: () => top.destroy() });
  const top = tk.toplevel([closer]).show();
  closer.invoke();
  const entry = placed(tk.entry({ validate: "key", validatecommand: () => (entry.destroy(), true) }));
  entry.insert(0, "x");
  const bound = placed(tk.label());
  bound.bind("<<Go>>", () => bound.destroy());
  bound.eventGenerate("<<Go>>");
  const quit = placed(tk.button("c", { command: () => tk.wrap(".").destroy() }));
  quit.invoke();
  assertEquals([own, top, entry, bound, quit].map(({ destroyed }) => destroyed), [true, true, true, true, true]);
});

tkTest("after the main window has gone, a new one starts a new application", async () => {
  const [old, waiting] = [tk.label("old"), tk.label("waiting")];
  const win = tk.main([old]);
  const ended = win.tkwait();
  win.destroy();
  await ended;
  assertThrows(() => old.text, Error, "has been destroyed");
  tk.main([waiting]);
  assertEquals(waiting.text, "waiting");
});

tkTest("an error in a handler goes to onError, and the program goes on", async ({ errors }) => {
  const fault = new Error("fault");
  placed(tk.button({ command: () => assert(false, "sync") })).invoke();
  placed(tk.button({ command: () => Promise.reject(fault) })).invoke();
  await Promise.resolve();
  assertEquals(errors.splice(0).map(({ message }) => message), ["sync", "fault"]);
});

tkTest("a widget prints as its kind and path", () => {
  const label = tk.ttk.label();
  assertEquals(Deno.inspect(label), "[ttk.label (not in a window)]");
  assertEquals(Deno.inspect(placed(label)), `[ttk.label ${label.path}]`);
});
