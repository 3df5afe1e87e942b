// The widgets' rows. `ours` and `floor` do `n` operations, and give `[milliseconds, proof]` as peer.py does.

import * as tk from "../../mod.ts";
import { timed } from "./measure.ts";

const win = tk.main([]);
const tcl = tk.interpreter();

/** A widget that exists in Tk but is not laid out, like tkinter's before `pack`. */
function made(widget) {
  win.add(widget);
  win.remove(widget);
  return widget;
}

/** Times `body` in a compiled Tcl loop over `i`, with the widget's path in `w`. */
function tclLoop(n, widget, body) {
  return timed(() => tcl.call("apply", ["w n", `for {set i 0} {$i < $n} {incr i} {${body}}`], widget.path, n))[0];
}

function cleanUp() {
  tcl.eval("destroy {*}[winfo children .]; update");
}

const newTree = () => made(tk.ttk.treeview({ columns: ["a", "b", "c"] }));
const MOVE = "event generate $w <Motion> -x $i";

function newTarget() {
  const frame = made(tk.frame([]));
  tcl.call("winfo", "id", frame.path);
  return frame;
}

const FORM = `n {
  frame .form
  for {set i 0} {$i < $n / 4} {incr i} {
    set row [frame .form.row$i]
    pack [label $row.l -text "Field $i"] [entry $row.e] [button $row.b -text Go -command list] -side left
    pack $row
  }
  pack .form
  set count [llength [winfo children .form]]
  destroy .form
  return $count
}`;

function frames(n) {
  return Array.from({ length: n }, (_, i) => new Uint8Array(new Uint32Array(640 * 480).fill(0xff030200 | i).buffer));
}

function linesInTcl(n) {
  const canvas = made(tk.canvas());
  return [tclLoop(n, canvas, "$w create line $i 0 100 $i"), tcl.eval(`llength [${canvas.path} find all]`)];
}

function rowsInTcl(n) {
  const tree = newTree();
  return [tclLoop(n, tree, "$w insert {} end -values [list name $i {a note}]"), tree.childrenOf("").length];
}

export const tkRows = [
  {
    key: "label",
    name: "`label.text = ...`",
    count: 20_000,
    ours(n) {
      const label = made(tk.label(""));
      const texts = Array.from({ length: n }, (_, i) => `text ${i}`);
      return [timed(() => texts.forEach((text) => label.text = text))[0], label.text];
    },
    floor(n) {
      const label = made(tk.label(""));
      return [tclLoop(n, label, '$w configure -text "text $i"'), label.text];
    },
  },
  {
    key: "line",
    name: '`canvas.create("line", ...)`',
    count: 10_000,
    ours(n) {
      const canvas = made(tk.canvas());
      const [ms] = timed(() => {
        for (let i = 0; i < n; i++) canvas.create("line", [i, 0, 100, i]);
      });
      return [ms, tcl.eval(`llength [${canvas.path} find all]`)];
    },
    floor: linesInTcl,
  },
  {
    key: "createAll",
    name: "100,000 lines by `createAll`, each",
    count: 100_000,
    ours(n) {
      const canvas = made(tk.canvas());
      const [ms] = timed(() => canvas.createAll("line", Array.from({ length: n }, (_, i) => [i, 0, 100, i])));
      return [ms, tcl.eval(`llength [${canvas.path} find all]`)];
    },
    floor: linesInTcl,
  },
  {
    key: "treeRow",
    name: "a three-column treeview row",
    count: 10_000,
    ours(n) {
      const tree = newTree();
      const [ms] = timed(() => {
        for (let i = 0; i < n; i++) tree.insert("", "end", { values: ["name", i, "a note"] });
      });
      return [ms, tree.childrenOf("").length];
    },
    floor: rowsInTcl,
  },
  {
    key: "insertAll",
    name: "100,000 rows by `insertAll`, each",
    count: 100_000,
    ours(n) {
      const tree = newTree();
      const row = (_, i) => ({ values: ["name", i, "a note"] });
      return [timed(() => tree.insertAll("", "end", Array.from({ length: n }, row)))[0], tree.childrenOf("").length];
    },
    floor: rowsInTcl,
  },
  {
    key: "motion",
    name: "a `<Motion>` event to a handler that reads `x`",
    count: 10_000,
    ours(n) {
      const frame = newTarget();
      let total = 0;
      frame.bind("<Motion>", (event) => void (total += event.x));
      return [tclLoop(n, frame, MOVE), total];
    },
    floor(n) {
      const frame = newTarget();
      tcl.setVar("total", 0);
      tcl.call("bind", frame.path, "<Motion>", "incr total %x");
      return [tclLoop(n, frame, MOVE), tcl.getVar("total")];
    },
  },
  {
    key: "form",
    name: "building and destroying a form of 1,000 widgets, each",
    count: 1000,
    unit: "µs",
    ours: (n) =>
      timed(() => {
        const row = (_, i) =>
          tk.frame([tk.label(`Field ${i}`), tk.entry(), tk.button("Go", { command() {} })], { side: "left" });
        const form = tk.frame(Array.from({ length: n / 4 }, row));
        win.add(form);
        const count = tcl.eval(`llength [winfo children ${form.path}]`);
        form.destroy();
        return count;
      }),
    floor: (n) => timed(() => tcl.call("apply", FORM, n)),
  },
  {
    key: "photo",
    name: "a 640 by 480 frame into a photo",
    count: 20,
    unit: "µs",
    ours(n) {
      using image = tk.photo({ width: 640, height: 480 });
      const all = frames(n);
      return [timed(() => all.forEach((frame) => image.putPixels(frame)))[0], image.getPixels().at(-4)];
    },
    floor(n) {
      using image = tk.photo({ width: 640, height: 480 });
      const sources = frames(n).map((pixels) => tk.photo({ width: 640, height: 480, pixels }));
      const [ms] = timed(() =>
        sources.forEach(({ name }) => tcl.call(image.name, "copy", name, "-compositingrule", "set"))
      );
      sources.forEach((source) => source.delete());
      return [ms, image.getPixels().at(-4)];
    },
  },
].map((row) => ({ ...row, cleanUp }));
