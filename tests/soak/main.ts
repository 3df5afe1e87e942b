// Does each kind of work many times, and fails if anything grows after the first part. Arguments choose the kinds.

import { computed, signal } from "@preact/signals-core";
import { callbackCounts } from "../../ffi/sys/c_callbacks.ts";
import { height } from "../../ffi/obj/ref_stack.ts";
import * as tk from "../../mod.ts";
import { runningApplication } from "../../tk/app/application.ts";
import { ltk } from "../../tk/ltk.ts";
import { printTable } from "../bench/measure.ts";
import { census } from "../support/app.ts";
import { delay } from "../support/wait.ts";

/** The work is done in this many parts. The first half is the warm-up. */
const PARTS = 10;
/** V8 and malloc move by a few megabytes on their own, and Tk 9.0.1 leaks 6 in entries. One Tcl_Obj a call is 24. */
const ALLOWED_GROWTH_MB = 8;
const SHARE = Number(Deno.env.get("DENOTK_SOAK_SHARE") ?? 1);

/** How many of the stores have a subscriber. */
let watchedStores = 0;

function failing(work) {
  try {
    work();
  } catch {
    return;
  }
  throw new Error(`It should have failed: ${work}`);
}

/** Each prepares, and gives a function that does the work once. */
const KINDS = {
  calls: [1_000_000, () => {
    const tcl = tk.interpreter();
    tcl.register("echo", (value) => value);
    tcl.register("refuse", () => {
      throw new Error("no");
    });
    tcl.traceVar("traced", null, tk.Flags.TRACE_WRITES, () => tcl.getVar("traced") === "bad" ? "refused" : undefined);
    return (i) => {
      tcl.call("echo", [i, `text ${i}`, 1.5, 2n ** 70n, new Uint8Array(3), { key: ["é😀"] }]);
      tcl.evalAs({ list: "number" }, i % 2 === 0 ? "echo {1 2}" : `echo ${i}`);
      tcl.setVar("traced", i);
      if (i % 4 === 0) failing(() => tcl.call("refuse", i));
      if (i % 4 === 1) failing(() => tcl.call("echo", ["made", [i, "so far"], Symbol()]));
      if (i % 4 === 2) failing(() => tcl.callAs({ list: "number" }, "list", i, "word"));
      if (i % 4 === 3) failing(() => tcl.setVar("traced", "bad"));
    };
  }],
  callbacks: [200_000, () => {
    const tcl = tk.interpreter();
    return async (i) => {
      tcl.register(`command${i}`, async () => await i);
      using _trace = tcl.traceVar(`variable${i}`, null, tk.Flags.TRACE_WRITES, () => {});
      tcl.setVar(`variable${i}`, await tcl.callAsync([`command${i}`]));
      tcl.unsetVar(`variable${i}`);
      tcl.unregister(`command${i}`);
    };
  }],
  widgets: [100_000, () => {
    const win = tk.main([]);
    const makers = [
      () => tk.button("x", { command() {} }),
      () => tk.entry("x", { validate: "key", validatecommand: () => true }),
      () => tk.ttk.checkbutton("x"),
      () => tk.listbox(["a", "b"]),
      () => tk.menubutton("x", { menu: tk.menu([tk.menuentry("x", { type: "checkbutton", command() {} })]) }),
    ];
    return (i) => {
      using widget = makers[i % makers.length]();
      win.add(widget);
      widget.bind("<Button-1>", () => {});
      if ("current" in widget) widget.onChange(() => {});
    };
  }],
  parts: [100_000, () => {
    const [canvas, tree] = [tk.canvas(), tk.ttk.treeview({ columns: ["a"] })];
    tk.main([canvas, tree]);
    // Tk takes long to make its table of colours, and keeps that only while some photo is in use.
    canvas.create("image", [0, 0], { image: tk.photo({ width: 1, height: 1 }) });
    return (i) => {
      using image = tk.photo({ width: 2, height: 2 });
      const item = canvas.create("image", [0, 0], { image });
      item.bind("<Enter>", () => {});
      item.delete();
      tree.delete(tree.insert("", "end", { values: [i] }));
    };
  }],
  stores: [10_000, () => {
    const watched = { watched: () => watchedStores++, unwatched: () => watchedStores-- };
    const [name, on, rows] = [signal("", watched), signal(true, watched), signal([], watched)];
    const canvas = tk.canvas();
    const win = tk.main([canvas]);
    return (i) => {
      const item = canvas.create("text", [0, 0], { text: name });
      const frame = tk.ttk.frame([
        tk.ttk.label(computed(() => `Hello, ${name.value}`), { visible: on }),
        tk.ttk.checkbutton("x", { current: on }),
        tk.menubutton("x", { menu: tk.menu([tk.menuentry(name, { disabled: on })]) }),
        tk.each(rows, () => tk.label(name)),
      ]);
      win.add(frame);
      [name.value, on.value, rows.value] = [`name ${i}`, !on.value, [i, i - 1]];
      frame.destroy();
      item.delete();
      if (watchedStores !== 0) throw new Error(`${watchedStores} stores still have subscribers`);
    };
  }],
  ltk: [100_000, () => {
    ltk.wm("withdraw", ".");
    return () => {
      const button = ltk.button({ command() {} });
      ltk.bind(button, "<Motion>", [() => {}, "%x"]);
      ltk.after("cancel", ltk.after(1000, () => {}));
      ltk.destroy(button);
    };
  }],
  interpreters: [1000, () => async () => {
    using tcl = new tk.Tcl();
    tcl.register("later", async () => await 1);
    tcl.traceVar("x", null, tk.Flags.TRACE_WRITES, () => {});
    await tcl.evalAsync("set x [later]; after 100000 later; chan pipe");
  }],
  sandboxes: [1000, () => () => {
    using tcl = new tk.Tcl({ permissions: "none", limits: { commands: 100 } });
    failing(() => tcl.eval("while 1 {list}"));
    failing(() => tcl.eval("open file"));
  }],
  applications: [100, () => async () => {
    const label = tk.ttk.label("x", { image: tk.photo({ width: 8, height: 8 }) });
    const win = tk.main([label, tk.text("x"), tk.button("x", { command() {} })]).show();
    tk.timer(1000, () => {});
    await new Promise((resolve) => label.bind("<Expose>", resolve));
    win.destroy();
  }],
};

async function snapshot() {
  await delay(20);
  gc({ type: "major", execution: "sync", flavor: "last-resort" });
  await delay(100);
  const app = runningApplication();
  const descriptors = [...Deno.readDirSync("/proc/self/fd")].length;
  const counts = { ...app ? census(app) : callbackCounts(), descriptors, references: height() };
  return { counts, megabytes: Deno.memoryUsage().rss / 2 ** 20 };
}

const rows = [];
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(KINDS)) {
  const [full, prepare] = KINDS[name];
  const each = Math.ceil(full * SHARE / PARTS);
  const once = prepare();
  const snapshots = [];
  for (let i = 0; i < each * PARTS;) {
    const pending = once(i++);
    if (pending || i % 100 === 0) await (pending ?? new Promise(setImmediate));
    if (i % each === 0) snapshots.push(await snapshot());
  }
  runningApplication()?.tcl.close();
  const [warm, last] = [snapshots[PARTS / 2 - 1], snapshots.at(-1)];
  const grown = Object.keys(last.counts).filter((count) => last.counts[count] > warm.counts[count]);
  if (last.megabytes - warm.megabytes > ALLOWED_GROWTH_MB) grown.push("memory");
  rows.push([name, each * PARTS, warm.megabytes.toFixed(1), last.megabytes.toFixed(1), grown.join(", ") || "nothing"]);
  if (grown.length > 0) Deno.exitCode = 1;
}
printTable("Soak", ["Work", "Times", "MB half-way", "MB at the end", "What grew"], rows);
