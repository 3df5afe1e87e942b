// deno run --allow-ffi examples/inspector.ts
//
// Browses JavaScript objects in the Tree widget of BWidget, a Tk extension (on Debian: apt install bwidget).

import { screenScale, theme } from "../mod.ts";
import { ltk } from "../tk/ltk.ts";

theme("system");
try {
  ltk.addpackage("BWidget");
} catch (error) {
  console.error(`This example needs BWidget (on Debian: apt install bwidget). Tcl says: ${(error as Error).message}`);
  ltk.exit(1);
}
// Where each widget takes scripts: in the option -opencmd, and at position 2 of `bindText sequence script`.
ltk.addtkwidget("Tree", ["opencmd"], { bindText: [2] });
ltk.addtkwidget("ScrolledWindow");

const panes = ltk.ttk_panedwindow({ orient: "horizontal" });
const scroller = ltk.x_ScrolledWindow(panes);
const treePath = ltk.x_Tree(scroller, {
  width: Math.round(28 * screenScale()),
  height: 18,
  deltay: Math.round(20 * screenScale()),
  borderwidth: 0,
  opencmd: fill,
});
const textPath = ltk.text(panes, { width: 50, state: "disabled", wrap: "word" });
const tree = ltk.wcmd(treePath);
const text = ltk.wcmd(textPath);

/** What each node of the tree stands for. */
const values = new Map<string, unknown>([["root", { build: Deno.build, version: Deno.version, Math, Intl }]]);

/** Gives a node a child for each property of its value, when it is first opened. */
function fill(parent: string): void {
  if (String(tree("nodes", parent)) !== "") return;
  const properties = Object.getOwnPropertyDescriptors(values.get(parent));
  for (const [name, { value }] of Object.entries(properties)) {
    const node = `node${values.size}`;
    const canOpen = typeof value === "object" && value !== null;
    values.set(node, value);
    tree("insert", "end", parent, node, { text: name, drawcross: canOpen ? "always" : "never" });
  }
}

function show(node: string): void {
  tree("selection", "set", node);
  text("configure", { state: "normal" });
  text("replace", "1.0", "end", Deno.inspect(values.get(node)));
  text("configure", { state: "disabled" });
}

fill("root");
tree("bindText", "<Button-1>", show);
ltk.wcmd(scroller)("setwidget", treePath);
ltk.wcmd(panes)("add", scroller);
ltk.wcmd(panes)("add", textPath, { weight: 1 });
ltk.pack(panes, { fill: "both", expand: true });
ltk.wm("title", ".", "Inspector");
ltk.bind(".", "<Escape>", () => ltk.destroy("."));

await ltk.mainloop();
