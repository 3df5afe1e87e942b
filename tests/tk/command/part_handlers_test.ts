import { assertEquals } from "@std/assert";
import * as tk from "../../../mod.ts";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { handlers } from "../ltk/support.ts";

const noop = () => {};

// Each place makes a widget. It gives a handler to one of its parts through either API, and lists ways to drop that.
const PLACES = {
  "a menu entry": {
    make: () => tk.menu(),
    widgets: (menu) => menu.add(tk.menuentry("a", { command: noop })),
    ltk: (run) => run("add", "command", { label: "a", command: noop }),
    drops: [["delete", 0], ["entryconfigure", 0, "-command", ""]],
  },
  "a canvas item": {
    make: () => tk.canvas(),
    widgets: (canvas) => canvas.create("line", [0, 0, 9, 9]).bind("<Enter>", noop),
    ltk: (run) => run("bind", run("create", "line", 0, 0, 9, 9), "<Enter>", noop),
    drops: [["delete", "all"], ["bind", 1, "<Enter>", ""]],
  },
  "a text's tag": {
    make: () => tk.text(),
    widgets: (text) => text.tagBind("link", "<Enter>", noop),
    ltk: (run) => run("tag", "bind", "link", "<Enter>", noop),
    drops: [["tag", "delete", "link"], ["tag", "bind", "link", "<Enter>", "bell"]],
  },
  "a treeview's tag": {
    make: () => tk.ttk.treeview(),
    widgets: (tree) => tree.tagBind("link", "<Button-1>", noop),
    ltk: (run) => run("tag", "bind", "link", "<Button-1>", noop),
    drops: [["tag", "bind", "link", "<Button-1>", ""]],
  },
};

function shown(widget) {
  if (widget.kind === "menu") tk.toplevel({ menu: widget });
  else tk.toplevel([widget]);
  return widget;
}

for (const [name, place] of Object.entries(PLACES)) {
  tkTest(`the handler of ${name} is freed when it is dropped, whoever gave it and whoever drops it`, () => {
    for (const giver of ["widgets", "ltk"]) {
      for (const dropper of ["ltk", "script"]) {
        for (const words of place.drops) {
          const widget = shown(place.make());
          const run = ltk.wcmd(widget.path);
          place[giver](giver === "ltk" ? run : widget);
          const before = handlers();
          if (dropper === "ltk") run(...words);
          else tk.interpreter().call(widget.path, ...words);
          assertEquals(handlers(), before - 1, `${giver} gave it, and ${dropper} ran ${words.join(" ")}`);
        }
      }
    }
  });
}

tkTest("a command that Tk refuses frees no handler", ({ tcl }) => {
  const menu = shown(tk.menu());
  let calls = 0;
  ltk.wcmd(menu.path)("add", "command", { command: () => calls++ });
  assertEquals(tcl.callAs("number", "catch", [menu.path, "delete", 0, "no such entry"]), 1);
  tcl.call(menu.path, "invoke", 0);
  assertEquals(calls, 1);
});

tkTest("a heading has one handler, whichever API gave the last", () => {
  const tree = shown(tk.ttk.treeview({ columns: ["size"] }));
  const run = ltk.wcmd(tree.path);
  const before = handlers();
  for (let turn = 0; turn < 3; turn++) {
    tree.heading("size", { command: noop });
    run("heading", "#1", { command: noop });
  }
  assertEquals(handlers(), before + 1);
  run("configure", { columns: ["name"] });
  assertEquals(handlers(), before);
});
