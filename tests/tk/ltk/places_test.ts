import { assertEquals } from "@std/assert";
import { ltk } from "../../../tk/ltk.ts";
import { tkTest } from "../../support/app.ts";
import { pressCloseButton } from "../../support/x11.ts";
import { click, fire, handlers, shown, spy } from "./support.ts";

/**
 * Each place for a script: `set(script)` puts one there, `trigger()` makes Tk run it, and each of `removals` takes it
 * away. A path that is given as `owner` frees it when it is destroyed.
 */
const PLACES = {
  "an option"() {
    const owner = ltk.button();
    const button = ltk.wcmd(owner);
    return { owner, set: (command) => button("configure", { command }), trigger: () => button("invoke") };
  },
  "an option given as words"() {
    const owner = ltk.ttk_button();
    const button = ltk.wcmd(owner);
    return { owner, set: (script) => button("configure", "-command", script), trigger: () => button("invoke") };
  },
  async "a window's binding"() {
    const owner = await shown(ltk.label());
    return { owner, set: (script) => ltk.bind(owner, "<<Ping>>", script), trigger: () => fire(owner) };
  },
  async "a class's binding"() {
    const label = await shown(ltk.label());
    return { set: (script) => ltk.bind("Label", "<<Ping>>", script), trigger: () => fire(label) };
  },
  async "a custom tag's binding"() {
    const label = await shown(ltk.label());
    ltk.bindtags(label, ["my tag"]);
    return { set: (script) => ltk.bind("my tag", "<<Ping>>", script), trigger: () => fire(label) };
  },
  "wm protocol"() {
    const owner = ltk.toplevel();
    return {
      owner,
      set: (script) => ltk.wm("protocol", owner, "WM_DELETE_WINDOW", script),
      trigger: () => pressCloseButton(ltk.tcl, owner),
    };
  },
  "selection handle"() {
    const owner = ltk.label();
    ltk.selection("own", owner);
    return { owner, set: (script) => ltk.selection("handle", owner, script), trigger: () => ltk.selection("get") };
  },
  "a menu's entryconfigure"() {
    const owner = ltk.menu();
    const menu = ltk.wcmd(owner);
    menu("add", "command", { label: "Ours" });
    menu("insert", "Ours", "separator");
    return {
      owner,
      set: (command) => menu("entryconfigure", "Ours", { command }),
      trigger: () => menu("invoke", "Ours"),
      remove: () => menu("delete", 0, "end"),
    };
  },
  async "a canvas item's binding"() {
    const owner = await shown(ltk.canvas());
    const canvas = ltk.wcmd(owner);
    const id = canvas("create", "rectangle", 0, 0, 50, 50, { fill: "red", tags: "box" });
    return {
      owner,
      set: (script) => canvas("bind", id, "<1>", script),
      trigger: () => click(owner, 20, 20),
      remove: () => canvas("delete", "other", "box"),
    };
  },
  async "a canvas tag's binding"() {
    const owner = await shown(ltk.canvas());
    const canvas = ltk.wcmd(owner);
    return {
      owner,
      set: (script) => canvas("bind", "box", "<1>", script),
      trigger() {
        canvas("delete", "all");
        canvas("create", "rectangle", 0, 0, 50, 50, { fill: "red", tags: "box" });
        click(owner, 20, 20);
      },
    };
  },
  async "a text tag's binding"() {
    const owner = ltk.text();
    const text = ltk.wcmd(owner);
    text("insert", "end", "a long enough link", ["a link"]);
    await shown(owner);
    return {
      owner,
      set: (script) => text("tag", "bind", "a link", "<1>", script),
      trigger: () => click(owner, 20, 8),
      remove: () => text("tag", "delete", "other", "a link"),
    };
  },
  async "a treeview tag's binding"() {
    const owner = ltk.ttk_treeview();
    const tree = ltk.wcmd(owner);
    const row = tree("insert", "", "end", { tags: "row" });
    await shown(owner);
    const [x, y] = tree("bbox", row).map(Number);
    return {
      owner,
      set: (script) => tree("tag", "bind", "row", "<1>", script),
      trigger: () => click(owner, x + 50, y + 5),
      remove: ltk._TKVERSION.startsWith("8.") ? undefined : () => tree("tag", "delete", "row"),
    };
  },
  async "a treeview's heading"() {
    const owner = await shown(ltk.ttk_treeview({ columns: ["size"], show: "headings" }));
    const tree = ltk.wcmd(owner);
    let turn = 0;
    return {
      owner,
      set: (command) => tree("heading", turn++ % 2 ? "#1" : "size", { command }),
      trigger() {
        click(owner, 50, 8);
        // Tk runs a heading's command from a timer.
        ltk.update();
      },
      remove: () => tree("configure", { columns: ["other"] }),
    };
  },
  "the font chooser"() {
    return {
      set: (command) => ltk.tk("fontchooser", "configure", { command }),
      trigger: () => ltk.tcl.eval("uplevel #0 [tk fontchooser configure -command]"),
    };
  },
};

for (const [name, prepare] of Object.entries(PLACES)) {
  tkTest(`${name} takes a function, and frees it when it is replaced`, async () => {
    const { set, trigger } = await prepare();
    const [first, second] = [spy("a"), spy("b")];
    set(first);
    trigger();
    set([second, "constant"]);
    trigger();
    assertEquals([first.calls.length, second.calls.map(([word]) => word), handlers()], [1, ["constant"], 1]);
    set("incr ::ran; list");
    trigger();
    assertEquals([second.calls.length, ltk.var.ran, handlers()], [1, 1, 0]);
  });

  tkTest(`${name} frees its function when it is cleared, or its owner goes`, async () => {
    const { set, remove, owner } = await prepare();
    const ends = [() => set(""), () => set(null), remove ?? (owner && (() => ltk.destroy(owner)))];
    for (const end of ends.filter(Boolean)) {
      set(() => {});
      assertEquals(handlers(), 1);
      end();
      assertEquals(handlers(), 0);
    }
  });
}
