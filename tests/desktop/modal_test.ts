import { assert, assertEquals, assertMatch } from "@std/assert";
import * as tk from "../../mod.ts";
import { until } from "../support/wait.ts";
import { desktopTest } from "./harness.ts";
import {
  activated,
  askToClose,
  becomes,
  boxOf,
  clickOn,
  idOf,
  input,
  keys,
  property,
  tool,
  typeText,
} from "./tools.ts";

const BOX = ".__tk__messagebox";

function middleOf(window) {
  const { x, y, width, height } = boxOf(window);
  return [x + width / 2, y + height / 2];
}

/** Waits until a window's middle is within two pixels of a point. */
function centredOn(window, point) {
  const near = () => middleOf(window).map((at, axis) => Math.abs(at - point[axis]) <= 2 ? point[axis] : at);
  return becomes(near, point);
}

const isModal = async (window) => /_NET_WM_STATE_MODAL/.test(await property(window, "_NET_WM_STATE") ?? "");

desktopTest("each dialog opens on top of the innermost modal window, centred and marked", async ({ app, tcl }) => {
  await activated(tk.main([], { geometry: "300x200+20+20" }).show());
  const modal = await activated(tk.toplevel([], { geometry: "700x500+400+250" }).show());
  modal.grab();
  await until(() => isModal(modal));
  const dialogs = [
    (signal) => tk.messageBox({ message: "Saved", signal }),
    (signal) => tk.dialog({ text: "Sure?", signal }),
    (signal) => tk.openFile({ signal }),
    (signal) => tk.chooseDirectory({ signal }),
    (signal) => tk.chooseColor({ signal }),
  ];
  for (const open of dialogs) {
    const stop = new AbortController();
    const answer = open(stop.signal).catch(() => {});
    const path = await until(() => [...app.toplevels][2]);
    await activated(path);
    await centredOn(path, middleOf(modal));
    await until(() => isModal(path));
    assertEquals(Number(await property(path, "WM_TRANSIENT_FOR")), await idOf(modal));
    assertEquals(tcl.evalAs({ list: "string" }, "wm stackorder ."), [".", modal.path, path]);
    stop.abort();
    await answer;
    assertEquals(modal.grabStatus(), "local");
    await activated(modal);
  }
  modal.grabRelease();
  await becomes(() => isModal(modal), false);
});

desktopTest("a dialog is centred on the parent that it was given, and stays on the screen", async () => {
  const main = await activated(tk.main([], { geometry: "500x400+100+100" }).show());
  const modal = await activated(tk.toplevel([], { geometry: "60x40+0+0" }).show());
  modal.grab();
  let answer = tk.messageBox({ message: "Over the main window", parent: main });
  await centredOn(await activated(BOX), middleOf(main));
  await keys("Return");
  await answer;
  answer = tk.messageBox("Wider than the window that it opens over");
  const { x, y } = boxOf(await activated(BOX));
  assert(x >= 0 && x < 10 && y > 10 && y < 40, `at ${x}, ${y}`);
  await keys("Return");
  await answer;
});

for (const windowManager of ["openbox", null]) {
  desktopTest(`a modal window keeps the keyboard, with ${windowManager ?? "no window manager"}`, async () => {
    const [behind, beside, inside] = [tk.entry(), tk.entry(), tk.entry()];
    tk.main([behind], { geometry: "+50+50" }).show();
    tk.toplevel([beside], { geometry: "+50+300" }).show();
    for (const field of [behind, beside]) await clickOn(field);
    const modal = tk.toplevel([inside], { geometry: "+500+50" }).show();
    modal.grab();
    await clickOn(inside);
    for (const field of [behind, beside]) {
      await clickOn(field);
      if (windowManager !== null) await activated(modal);
      await typeText("x");
    }
    await becomes(() => [behind.current, beside.current, inside.current], ["", "", "xx"]);
  }, { windowManager });
}

desktopTest(
  "a field that is given the focus before it is visible gets it, in nested modal windows",
  async ({ tcl }) => {
    const main = await activated(tk.main([]).show());
    for (let depth = 0; depth < 2; depth++) {
      const modal = tk.toplevel([], { transient: main }).show();
      modal.grab();
      const field = tk.entry();
      modal.add(field);
      // Some window managers are slow to move the focus.
      main.focus({ force: true });
      field.focus();
      // The user's next key may be on its way already.
      if (depth === 1) tcl.eval("event generate . <Shift_L>");
      await activated(modal);
      await becomes(() => tcl.evalAs("string", "focus"), field.path);
    }
  },
);

desktopTest("a grab waits while another program holds the pointer, without stopping this one", async () => {
  const main = await activated(tk.main([], { geometry: "100x100+20+20" }).show());
  await input("mousemove", 600, 450, "mousedown", 1);
  const modal = tk.toplevel([], { transient: main }).show();
  modal.grab();
  assertEquals(modal.grabStatus(), "none");
  const answer = tk.messageBox("Meanwhile");
  await input("mouseup", 1);
  await becomes(() => tk.interpreter().evalAs("string", "grab current"), BOX);
  await clickOn(`${BOX}.ok`);
  await answer;
  await becomes(() => modal.grabStatus(), "local");
});

desktopTest("a window that a press opens is modal at once", async () => {
  const label = tk.label("Press");
  let status;
  await activated(tk.main([label]).show());
  label.bind("<Button-1>", () => {
    const modal = tk.toplevel([]).show();
    modal.grab();
    status = modal.grabStatus();
  });
  await clickOn(label);
  await becomes(() => status, "local");
});

desktopTest("the close button does not call a handler that is still at work", async () => {
  const win = await activated(tk.main([tk.label("unsaved")]).show());
  let [asked, decision] = [0, Promise.withResolvers()];
  win.protocol("WM_DELETE_WINDOW", () => (asked++, decision.promise));
  const pings = [];
  win.bind("<F5>", () => pings.push(asked));
  for (let i = 0; i < 3; i++) await askToClose(win);
  await keys("F5");
  await becomes(() => pings, [1]);
  decision.resolve();
  await askToClose(win);
  await becomes(() => asked, 2);
});

desktopTest("center() puts a window over its parent, or in the middle of its monitor", async () => {
  const main = tk.main([], { geometry: "400x300+5+5" });
  await activated(main.show());
  await centredOn(main.center(), [640, 450]);
  main.geometry("+100+200");
  await becomes(() => boxOf(main).x < 110, true);
  const sized = tk.toplevel([], { geometry: "200x100", transient: main }).center().show();
  await centredOn(await activated(sized), middleOf(main));
  const shown = await activated(tk.toplevel([tk.label("Its own size")], { geometry: "+900+700" }).show());
  await centredOn(shown.center().center(), middleOf(main));

  await tool("xrandr", ["--setmonitor", "left", "640/170x900/240+0+0", "screen"]);
  await tool("xrandr", ["--setmonitor", "right", "640/170x600/160+640+0", "none"]);
  assertMatch(await tool("xrandr", ["--listmonitors"]), /Monitors: 2/);
  await centredOn(main.center(), [320, 450]);
  main.geometry("+700+20");
  await becomes(() => boxOf(main).x > 640, true);
  await centredOn(main.center(), [960, 300]);
});
