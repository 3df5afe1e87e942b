// The examples of TkLua's manual, ported.

import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { tkTest } from "../../support/app.ts";
import { projectUrl, runProgram } from "../../support/process.ts";
import { until } from "../../support/wait.ts";
import { xdotool } from "../../support/x11.ts";
import { clickAt, generateClick, parkPointer, shown, takeFocus, update } from "./support.ts";
import { needing } from "../../support/platform.ts";

tkTest("checkbuttons start as `current` says, and report it", () => {
  const bold = tk.checkbutton("Bold", { current: 1 });
  const italic = tk.checkbutton("Italic", { current: 0 });
  assertEquals([bold.current, italic.current], [1, 0]);
  tk.main([bold, italic]).show();
  assertEquals([bold.current, italic.current], [1, 0]);
  bold.invoke();
  italic.invoke();
  assertEquals([bold.current, italic.current], [0, 1]);
});

tkTest("the master radiobutton reports the active one's value", () => {
  const gender = tk.radiobutton("Female", { value: 0 });
  const gender1 = tk.radiobutton("Male", { master: gender, value: 1 });
  tk.main([gender, gender1]).show();
  assertStrictEquals(gender.current, null);
  gender1.invoke();
  assertStrictEquals(gender.current, 1);
  gender.invoke();
  assertStrictEquals(gender.current, 0);
});

tkTest("a radiobutton without a value stands for its text", () => {
  const gender = tk.radiobutton("Female");
  const gender1 = tk.radiobutton("Male", { master: gender });
  tk.main([gender, gender1]).show();
  gender1.invoke();
  assertEquals(gender.current, "Male");
});

const COLORS = ["red", "green", "blue", "yellow", "magenta", "black"];

async function assertScrollTogether(color, control) {
  tk.main([color, control], { side: "left", fill: "y" }).show();
  await until(() => control.get()[1] === 0.5);
  await clickAt(control, 5, control.winfo.height() - 5);
  await until(() => control.get()[0] > 0);
  assertEquals(color.nearest(0), 1);
  color.see("end");
  await until(() => control.get()[1] === 1);
}

tkTest("a listbox and a scrollbar work together", async () => {
  const color = tk.listbox(COLORS, {
    height: 3,
    relief: "raised",
    borderwidth: 2,
    yscrollcommand: (...arg) => control.set(...arg),
  });
  const control = tk.scrollbar({ repeatdelay: 0, command: (...arg) => color.yview(...arg) });
  await assertScrollTogether(color, control);
});

tkTest("a listbox and a scrollbar find each other through fields of `this`", async () => {
  const color = tk.listbox(COLORS, {
    height: 3,
    yscrollcommand(...arg) {
      this.scroll.set(...arg);
    },
  });
  const control = tk.scrollbar({
    repeatdelay: 0,
    command(...arg) {
      this.list.yview(...arg);
    },
  });
  color.scroll = control;
  control.list = color;
  await assertScrollTogether(color, control);
});

tkTest("an empty list takes items by insert", () => {
  const list = tk.listbox();
  list.insert("end", "b", "c");
  shown(list).insert(0, "a");
  assertEquals(list.items, ["a", "b", "c"]);
});

function buildMenuBar(print) {
  const i01 = tk.menuentry("Red", { type: "radiobutton" });
  const i02 = tk.menuentry("Green", { type: "radiobutton", master: i01 });
  const i03 = tk.menuentry("Blue", { type: "radiobutton", master: i01 });
  const m0 = tk.menu([i01, i02, i03], { tearoff: 0 });
  const i1 = tk.menuentry("Bold", { type: "checkbutton" });
  const i2 = tk.menuentry("Italic", { type: "checkbutton" });
  const i3 = tk.menuentry("Underline", { type: "checkbutton" });
  const i4 = tk.menuentry({ type: "separator" });
  const i5 = tk.menuentry("Times", { type: "radiobutton" });
  const i6 = tk.menuentry("Helvetica", { type: "radiobutton", master: i5 });
  const i7 = tk.menuentry("Courier", { type: "radiobutton", master: i5 });
  const i8 = tk.menuentry({ type: "separator" });
  const i9 = tk.menuentry("Insert Bullets", { type: "command", command: () => print("testing") });
  const i10 = tk.menuentry("Colors", { type: "cascade", menu: m0 });
  const m1 = tk.menu([i1, i2, i3, i4, i5, i6, i7, i8, i9, i10], { tearoff: 1 });
  const buttons = ["File", "Edit", "Graphics", "Text", "View", "Help"].map((text) =>
    tk.menubutton(text, { menu: text === "Text" ? m1 : undefined, underline: 0 })
  );
  const f1 = tk.frame(buttons, { side: "left", relief: "raised", bd: 2 });
  const d = tk.main([f1], { fill: "x" });
  f1.menubar();
  f1.focus();
  d.show();
  return { f1, m0, m1, mb4: buttons[3], i01, i1, i5, i6, i9 };
}

tkTest(needing("menus that Tk draws", "the menu bar's entries work by the mouse"), async () => {
  const printed = [];
  const { m1, mb4, i1, i5, i6, i9 } = buildMenuBar((text) => printed.push(text));
  for (const entry of [i1, i6, i9]) {
    await clickAt(mb4, 5, 5);
    await until(() => m1.winfo.viewable());
    await clickAt(m1, 30, m1.yposition(entry) + 5);
    await until(() => !m1.winfo.viewable());
  }
  assertEquals([i1.current, i5.current, printed], [1, "Helvetica", ["testing"]]);
});

tkTest(needing("menus that Tk draws", "the menu bar's cascade works by Alt and the arrow keys"), async () => {
  await parkPointer();
  const { f1, m0, m1, i01 } = buildMenuBar(() => {});
  await takeFocus(f1);
  await xdotool("key", "alt+t");
  await until(() => tk.focused() === m1);
  m1.activate("end");
  await xdotool("key", "Right");
  await until(() => tk.focused() === m0);
  await xdotool("key", "Down", "Return");
  assertEquals(await until(() => i01.current), "Green");
});

tkTest(needing("menus that Tk draws", "a menu pops up where the canvas is clicked"), async () => {
  const m = tk.menu([tk.menuentry("One"), tk.menuentry("Two")]);
  const c = tk.canvas();
  c.bind("<Button-1>", (arg) => m.popup(c, arg.x, arg.y));
  shown(c);
  await xdotool("mousemove", c.winfo.rootx() + 40, c.winfo.rooty() + 30, "mousedown", 1);
  try {
    await until(() => m.winfo.exists() && m.winfo.viewable());
    assertEquals([m.winfo.rootx() - c.winfo.rootx(), m.winfo.rooty() - c.winfo.rooty()], [40, 30]);
  } finally {
    await xdotool("mouseup", 1);
  }
});

tkTest("an option menu shows the entry that it is told to, and then the chosen one", () => {
  const m = tk.menu(["One", "Two", "Three"].map((label) => tk.menuentry(label)));
  const mb = tk.menubutton({ menu: m });
  mb.option(1);
  assertEquals(shown(mb).text, "Two");
  m.invoke(2);
  assertEquals(mb.text, "Three");
  mb.option();
  assertEquals(mb.text, "One");
});

tkTest("bindings on a widget, a canvas and an item", async () => {
  await parkPointer();
  const printed = [];
  const canvas = shown(tk.canvas());
  canvas.bind("<Control-d>", () => printed.push("Control-d pressed"));
  canvas.bind("<Button-1>", (arg) => printed.push([arg.x, arg.y]));
  const object = canvas.create("rectangle", [50, 50, 90, 90], { fill: "red" });
  object.bind("<Enter>", () => printed.push("cursor entered a specific object"));
  await takeFocus(canvas);
  canvas.eventGenerate("<Control-d>");
  generateClick(canvas, 7, 9);
  canvas.eventGenerate("<Motion>", { x: 60, y: 60 });
  assertEquals(printed, ["Control-d pressed", [7, 9], "cursor entered a specific object"]);
});

Deno.test("a handler of WM_DELETE_WINDOW prints and exits", async () => {
  const { code, stdout, stderr } = await runProgram(
    `import { askToClose } from "${projectUrl("tests/tk/widgets/window_manager.ts")}";
    const wn = tk.main().show();
    wn.protocol("WM_DELETE_WINDOW", () => {
      console.log("Exiting!");
      tk.exit();
    });
    askToClose(wn.frame());
    setInterval(() => {}, 1000);`,
  );
  assertEquals({ code, stdout, stderr }, { code: 0, stdout: "Exiting!\n", stderr: "" });
});

async function modalMessage(title, text) {
  const m = tk.message(text, { width: "3i", font: "-Adobe-Times-Medium-R-Normal--*-180-*" });
  const ok = tk.button("ok", {
    command() {
      this.dialog.destroy();
    },
  });
  const t = tk.toplevel([m, ok]);
  t.title(title);
  ok.dialog = t;
  t.bind("<Return>", function () {
    this.destroy();
  });
  t.show();
  t.focus();
  t.grab();
  await t.tkwait();
}

tkTest("the modal message shuts the main window out until its button is clicked", async () => {
  let clicks = 0;
  const other = tk.button("Other", { command: () => clicks++ });
  const main = tk.main([other], { geometry: "+600+400" }).show();
  const closed = modalMessage("Note", "Something has happened");
  const [t] = main.winfo.children().filter(({ kind }) => kind === "toplevel");
  const [m, ok] = t.children;
  update();
  assertEquals([t.title(), t.grabStatus(), m.text, m.width], ["Note", "local", "Something has happened", 288]);
  await clickAt(other, 5, 5);
  await clickAt(ok, 5, 5);
  await closed;
  assert(t.destroyed && ok.destroyed);
  assertEquals(clicks, 0);
  await clickAt(other, 5, 5);
  await until(() => clicks === 1);
});

tkTest("the modal message takes the focus, and Return closes it", async () => {
  const main = tk.main([], { geometry: "+600+400" }).show();
  await takeFocus(main);
  const closed = modalMessage("Note", "Press Return");
  await until(() => tk.focused()?.kind === "toplevel");
  await xdotool("key", "Return");
  await closed;
  assertEquals(main.winfo.children(), []);
});
