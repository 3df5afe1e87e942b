/** A widget with scrollbars, in one step. */

import { checkOptions, describe } from "../../ffi/internal.ts";
import { addBinding } from "../command/bindings.ts";
import { coreIn } from "./model/core.ts";
import { canvas, ttk } from "./constructors.gen.ts";
import type { Canvas, TtkFrame, TtkScrollbar } from "./types/widgets.gen.ts";
import { atomically } from "./model/transaction.ts";
import { childOf, type Node } from "./model/node.ts";
import type { ScrolledOptions } from "./types/settings.ts";
import type { Widget } from "./types/objects.ts";
import type { ScrollRequest } from "./types/values.ts";
import { nodeAt } from "./model/lookup.ts";

type Axis = "x" | "y";

const FILLING = { fill: "both", expand: true, sticky: "nsew" };

/** A bar that has come and gone this often, with no pause, is taking away the very room whose lack calls for it. */
const MOST_FLIPS = 6;
const PAUSE_MS = 200;

/** Shows and hides a bar as the view needs it. */
function hider(bar: Node): (needed: boolean) => void {
  let [shown, flips, lastFlip] = [true, 0, 0];
  return (needed) => {
    if (needed === shown || bar.app === undefined) return;
    const now = performance.now();
    flips = now - lastFlip > PAUSE_MS ? 1 : flips + 1;
    if (!needed && flips > MOST_FLIPS) return;
    [shown, lastFlip] = [needed, now];
    bar.app.run("::grid", needed ? "configure" : "remove", bar.path);
  };
}

function barFor(view: Node, axis: Axis, autohide: boolean): TtkScrollbar {
  const widget = view.face as unknown as Canvas;
  const bar = ttk.scrollbar({
    orient: axis === "x" ? "horizontal" : "vertical",
    command: (...request: ScrollRequest) => widget[`${axis}view`](...request),
    layout: { sticky: axis === "x" ? "ew" : "ns" },
  });
  const show = hider(coreIn(bar) as Node);
  const option = `${axis}scrollcommand` as const;
  const previous = (view.app === undefined ? view.kept?.[option] : widget[option]) as Canvas["xscrollcommand"];
  widget[option] = (first, last) => {
    if (bar.destroyed) return;
    bar.set(first, last);
    if (autohide) show(first > 0 || last < 1);
    return previous?.call(widget, first, last);
  };
  return bar;
}

/** A canvas that shows a widget which cannot scroll by itself, and that the wheel scrolls from anywhere inside. */
function viewport(content: Node, axes: Axis[]): Node {
  const inner = content.face as unknown as Widget;
  const view = canvas({ highlightthickness: 0, borderwidth: 0 });
  const node = coreIn(view) as Node;
  const item = view.create("window", [0, 0], { window: inner, anchor: "nw" });
  function fit(): void {
    if (inner.destroyed || view.destroyed) return;
    const wanted = { width: inner.winfo.reqwidth(), height: inner.winfo.reqheight() };
    const room = { width: view.winfo.width(), height: view.winfo.height() };
    view.scrollregion = [0, 0, Math.max(wanted.width, room.width), Math.max(wanted.height, room.height)];
    // Where it cannot scroll, the content is given the view's size, and the view asks for the content's.
    for (const [axis, side] of [["x", "width"], ["y", "height"]] as const) {
      if (axes.includes(axis)) continue;
      view[side] = wanted[side];
      item[side] = room[side];
    }
  }
  inner.bind("<Configure>", fit);
  view.bind("<Configure>", fit);
  node.whenLive("scrolled", (app) => {
    const window = nodeAt(node.catalog, app, app.ask("string", "::winfo", "toplevel", node.path));
    const wheel = addBinding(app, node.window!, ["::bind", window.path], "<MouseWheel>", () => null, (event) => {
      if (event.path !== node.path && !event.path.startsWith(`${node.path}.`)) return;
      // What scrolls by itself keeps the wheel.
      if (/^(Text|Listbox|Treeview|TCombobox|TSpinbox)$/.test(app.ask("string", "::winfo", "class", event.path))) {
        return;
      }
      const axis = event.shift || !axes.includes("y") ? "x" : "y";
      if (axes.includes(axis)) view[`${axis}view`]("scroll", -Math.sign(event.delta!), "units");
    });
    view.bind("<Destroy>", () => wheel[Symbol.dispose]());
  });
  return node;
}

/**
 * A themed frame that holds a widget and its scrollbars, which hide while they are not needed. A text, listbox, canvas,
 * treeview or entry scrolls itself; any other widget, such as a frame, is scrolled as a whole.
 */
export function scrolled(widget: Widget, options: ScrolledOptions = {}): TtkFrame {
  checkOptions(options, ["bars", "autohide", "layout"], "add scrollbars");
  const content = childOf(widget, "add scrollbars");
  content.live("scrolled");
  if (content.parent !== undefined || content.window !== undefined) {
    throw new Error("Cannot add scrollbars: the widget is in a container already, and Tk cannot re-parent it");
  }
  const own = (["x", "y"] as const).filter((axis) => content.schema.options.has(`${axis}scrollcommand`));
  const { bars = own.length > 0 ? "both" : "y", autohide = true, layout = content.layout } = options;
  if (!["x", "y", "both"].includes(bars)) {
    throw new TypeError(`Cannot add scrollbars: "bars" is ${describe(bars)}, and must be "x", "y" or "both"`);
  }
  const axes = (own.length > 0 ? own : ["x", "y"] as const).filter((axis) => bars === "both" || bars === axis);
  return atomically(() => {
    const frame = ttk.frame({ layout, columnweights: [1], rowweights: [1] });
    const view = own.length > 0 ? content : viewport(content, axes);
    const [x, y] = (["x", "y"] as const).map((axis) => axes.includes(axis) ? barFor(view, axis, autohide) : null);
    view.layout = { sticky: "nsew" };
    frame.add([[view.face as unknown as Widget, y], [x]]);
    (coreIn(frame) as Node).preferred = FILLING;
    return frame;
  });
}
