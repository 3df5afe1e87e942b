// Nothing is left behind: no Tcl command or variable, and no JavaScript closure.

import { assertEquals } from "@std/assert";
import * as tk from "../../../../mod.ts";
import { tkTest } from "../../../support/app.ts";
import { delay } from "../../../support/wait.ts";
import { assertLeavesNothing, placed } from "../support.ts";
import { askToClose } from "../window_manager.ts";

const { ttk } = tk;

/** A window with a handler from `next` in every kind of place that takes one. */
function fullWindow(next) {
  const radio = tk.radiobutton("a", { command: next() });
  const valued = [
    radio,
    ttk.radiobutton("b", { master: radio }),
    tk.checkbutton({ command: next() }),
    ttk.checkbutton(),
    tk.entry("a", { validatecommand: next(), invalidcommand: next() }),
    ttk.combobox({ postcommand: next() }),
    tk.spinbox({ command: next() }),
    tk.scale({ command: next() }),
    ttk.scale(),
    ttk.progressbar({ current: 5 }),
  ];
  const [canvas, text, tree] = [tk.canvas(), tk.text({ yscrollcommand: next() }), ttk.treeview({ columns: ["a"] })];
  const check = tk.menuentry("a", { type: "checkbutton", command: next() });
  const inner = tk.menu([check, tk.menuentry("b", { type: "radiobutton" })], { postcommand: next() });
  for (const each of [...valued, text, check]) each.onChange(next());
  for (const each of [canvas, canvas.create("text", [0, 0]), text.tag("t"), tree.tag("t")]) {
    each.bind("<Button-1>", next());
  }
  canvas.itemBind("t", "<Enter>", next());
  tree.heading("a", { command: next() });
  const bar = tk.frame([tk.menubutton({ menu: tk.menu([tk.menuentry("a", { command: next() })]) })]);
  bar.menubar();
  bar.children[0].option();
  const menu = tk.menu([tk.menuentry("m", { type: "cascade", menu: inner })]);
  const top = tk.toplevel([bar, ...valued, canvas, tk.scrolled(text), tk.scrolled(tk.frame([tree]))], { menu });
  top.protocol("WM_TAKE_FOCUS", next());
  return top.show();
}

/** Makes handlers, and counts those that the garbage collector cannot take. */
function trackedHandlers() {
  const made = [];
  return {
    next() {
      const handler = () => true;
      made.push(new WeakRef(handler));
      return handler;
    },
    async survivors() {
      const alive = () => made.filter((ref) => ref.deref() !== undefined).length;
      for (let tries = 0; tries < 10 && alive() > 0; tries++) {
        await delay(5);
        globalThis.gc();
      }
      return alive();
    },
  };
}

const DESTROYERS = {
  JavaScript: (top) => top.destroy(),
  Tcl: (top) => tk.interpreter().call("destroy", top.path),
  "the window manager"(top) {
    askToClose(top.frame());
    tk.interpreter().call("tkwait", "window", top.path);
  },
};

for (const [who, destroy] of Object.entries(DESTROYERS)) {
  tkTest(`a window that ${who} destroys leaves nothing behind, even while its object is held`, async ({ app }) => {
    const handlers = trackedHandlers();
    const held = [];
    assertLeavesNothing(app, () => {
      const top = fullWindow(handlers.next);
      held.push(top, ...top.children);
      destroy(top);
    });
    assertEquals([await handlers.survivors(), held.every(({ destroyed }) => destroyed)], [0, true]);
  });
}

/** Each sets something up, and returns work that is repeated while that stays. `next` gives a new handler. */
const CHURN = {
  "replacing and unsetting an option's handler"(next) {
    const button = placed(tk.button());
    return () => [next(), next(), null].forEach((command) => button.command = command);
  },
  "replacing a handler before the widget exists"(next) {
    return () => {
      const button = tk.button({ command: next() });
      button.bind("<Enter>", next())[Symbol.dispose]();
      button.command = next();
      placed(button).command = null;
      button.destroy();
    };
  },
  "replacing a protocol's handler"(next) {
    const top = tk.toplevel();
    return () => [next(), next(), null].forEach((handler) => top.protocol("WM_DELETE_WINDOW", handler));
  },
  "replacing a heading's command, by any of its names"(next) {
    const tree = placed(ttk.treeview({ columns: ["a"] }));
    return () => {
      for (const column of ["a", 0, "#1"]) tree.heading(column, { command: next() });
      tree.columns = ["a"];
    };
  },
  "disposing of bindings and listeners"(next) {
    const entry = placed(tk.entry());
    return () => [entry.bind("<MouseWheel>", next()), entry.onChange(next())].forEach((one) => one[Symbol.dispose]());
  },
  "deleting menu entries, from JavaScript and from Tcl"(next) {
    const menu = placed(tk.menubutton({ menu: tk.menu() })).menu;
    const fill = () => {
      const inner = tk.menu([tk.menuentry("c", { command: next() })]);
      menu.add(...["checkbutton", "radiobutton"].map((type) => tk.menuentry("a", { type, command: next() })));
      menu.add(tk.menuentry("b", { type: "cascade", menu: inner }));
    };
    return () => {
      fill();
      menu.delete(0, "end");
      fill();
      tk.interpreter().call(menu.path, "delete", 0, "end");
    };
  },
  "deleting canvas items, from JavaScript and from Tcl"(next) {
    const canvas = placed(tk.canvas());
    return () => {
      const items = ["a", "b", "c"].map((tags) => canvas.create("text", [0, 0], { tags }));
      for (const item of items) item.bind("<Enter>", next());
      items[0].delete();
      canvas.delete("b");
      tk.interpreter().call(canvas.path, "delete", "c");
    };
  },
  "deleting tags, from JavaScript and from Tcl"(next) {
    const [text, tree] = [placed(tk.text()), placed(ttk.treeview())];
    return () => {
      for (const tag of [text.tag("a"), text.tag("b"), tree.tag("c")]) tag.bind("<Button-1>", next());
      text.tagDelete("a");
      tk.interpreter().call(text.path, "tag", "delete", "b");
      tree.tagDelete("c");
    };
  },
  "destroying a menu bar and a scrolled frame in a window that stays"(next) {
    return () => {
      const bar = placed(tk.frame([tk.menubutton({ menu: tk.menu({ postcommand: next() }) })]));
      bar.menubar();
      bar.destroy();
      placed(tk.scrolled(tk.frame([tk.button({ command: next() })]))).destroy();
    };
  },
  "disposing of images and fonts": () => () => [tk.photo(), tk.bitmap(), tk.font()].forEach((one) => one.delete()),
};

for (const [name, prepare] of Object.entries(CHURN)) {
  tkTest(`${name} leaves nothing behind`, async ({ app }) => {
    const handlers = trackedHandlers();
    assertLeavesNothing(app, prepare(handlers.next));
    assertEquals(await handlers.survivors(), 0);
  });
}

tkTest("bindings that were made for a window that stays are taken off it", ({ tcl }) => {
  const before = tcl.evalAs("string", "bind .");
  const bar = placed(tk.frame([tk.menubutton({ menu: tk.menu() })]));
  bar.menubar();
  bar.destroy();
  placed(tk.scrolled(tk.frame())).destroy();
  assertEquals(tcl.evalAs("string", "bind ."), before);
});

tkTest("one function serves many owners, and outlives each", () => {
  const selves = [];
  function command() {
    selves.push(this.text);
  }
  const [a, b, c] = ["a", "b", "c"].map((text) => placed(tk.button(text, { command })));
  a.destroy();
  b.command = null;
  c.command = c.cget("command");
  b.invoke();
  c.invoke();
  assertEquals(selves, ["c"]);
});

tkTest("a handler may replace itself while it runs", () => {
  const calls = [];
  const button = placed(tk.button({
    command() {
      this.command = () => calls.push("second");
      calls.push("first");
    },
  }));
  button.invoke();
  button.invoke();
  assertEquals(calls, ["first", "second"]);
});
