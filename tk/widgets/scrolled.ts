/** A widget with scrollbars, in one step. */

import { checkOptions, describe } from "../../ffi/internal.ts";
import { coreIn } from "./model/core.ts";
import { canvas, ttk } from "./constructors.gen.ts";
import type { Canvas, TtkFrame, TtkScrollbar } from "./types/widgets.gen.ts";
import { atomically } from "./model/transaction.ts";
import { childOf, type Node } from "./model/node.ts";
import type { ScrolledOptions } from "./types/settings.ts";
import type { Widget } from "./types/objects.ts";
import type { ScrollRequest } from "./types/values.ts";
import { Viewport } from "./scrolling/viewport.ts";
import { scrollByWheel } from "./scrolling/wheel.ts";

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

/** A canvas that shows a widget which cannot scroll by itself. */
function viewport(content: Node, axes: Axis[]): Node {
  let shown: Viewport | undefined;
  const follow = () => shown?.follow();
  const view = canvas({ highlightthickness: 0, borderwidth: 0, xscrollcommand: follow, yscrollcommand: follow });
  const node = coreIn(view) as Node;
  node.adopt(content);
  node.whenLive("scrolled", (app) => {
    if (content.gone) return;
    content.realise();
    shown = new Viewport(app, node.path, content.path, [axes.includes("x"), axes.includes("y")]);
  });
  return node;
}

/**
 * A themed frame that holds a widget and its scrollbars, which hide while they are not needed. A text, listbox, canvas,
 * treeview or entry scrolls itself; any other widget, such as a frame, is scrolled as a whole.
 *
 * @example
 * ```ts
 * import * as tk from "@denotk/tcltk";
 *
 * const rows = Array.from({ length: 100 }, (_, i) => tk.ttk.checkbutton(`Option ${i + 1}`));
 * tk.main([tk.scrolled(tk.ttk.frame(rows))]).show();
 * ```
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
    // Tk gives a canvas no use for the wheel.
    if (view.schema.id === "canvas") view.whenLive("scrolled", (app) => scrollByWheel(app, view.path, axes));
    const [x, y] = (["x", "y"] as const).map((axis) => axes.includes(axis) ? barFor(view, axis, autohide) : null);
    view.layout = { sticky: "nsew" };
    frame.add([[view.face as unknown as Widget, y], [x]]);
    (coreIn(frame) as Node).preferred = FILLING;
    return frame;
  });
}
