/** The settings of a child's `layout`: which manager takes each, and how they combine. */

import { checkValues, snapshot, unknownOption, type Values } from "../model/core.ts";
import { checkSetting } from "../model/ranges.ts";
import { record } from "../model/transaction.ts";
import { childOf, type Node } from "../model/node.ts";

/** One of Tk's geometry managers. */
export type Manager = "pack" | "grid" | "place";

const NO_PADDING = { padx: 0, pady: 0, ipadx: 0, ipady: 0 };
const NO_SIZE = { width: "", height: "", relwidth: "", relheight: "" };

/** Each manager's settings, with the values that they have when nothing is said. */
export const SETTINGS: Record<Manager, Values> = {
  pack: { side: "top", fill: "none", expand: false, anchor: "center", ...NO_PADDING },
  grid: { row: undefined, column: 0, rowspan: 1, columnspan: 1, sticky: "", ...NO_PADDING },
  place: { in: undefined, x: 0, y: 0, relx: 0, rely: 0, bordermode: "inside", anchor: "nw", ...NO_SIZE },
};
const PANE_SETTINGS = "minsize hide stretch weight text image compound underline state padding".split(" ");
const ALL_SETTINGS = new Set([...Object.values(SETTINGS).flatMap(Object.keys), ...PANE_SETTINGS]);
/** The settings that only one manager has, and that therefore choose it. */
const CHOOSERS: [Manager, string[]][] = [
  ["place", ["in", "x", "y", "relx", "rely", "relwidth", "relheight"]],
  ["grid", ["row", "column", "rowspan", "columnspan", "sticky"]],
  ["pack", ["side", "fill", "expand"]],
];

/** A checked copy of a layout, without what is `undefined`. */
export function checkLayout(layout: unknown): Values {
  checkValues(layout, "layout");
  const copy: Values = {};
  for (const name of Object.keys(layout)) {
    if (!ALL_SETTINGS.has(name)) throw unknownOption(name, " in the layout");
    checkSetting("layout", name, layout[name]);
    if (layout[name] !== undefined) copy[name] = snapshot(layout[name]);
  }
  if (copy.in !== undefined && copy.in !== null) childOf(copy.in, "place the widget over another").live("in");
  return copy;
}

/** The manager that a layout calls for, if any. */
export function chosenBy(layout: Values | undefined): Manager | undefined {
  return layout && CHOOSERS.find(([, names]) => names.some((name) => name in layout))?.[0];
}

/** Those of some settings that a manager takes. */
export function settingsFor(manager: Manager, settings: Values): Values {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => name in SETTINGS[manager]));
}

/** Changes the named settings of a child's own layout. Those of `base`, by default all the others, stay. */
export function mergeSettings(child: Node, changes: Values, base = child.layout): void {
  const old = child.layout;
  child.layout = { ...base, ...changes };
  record({ rollback: () => child.layout = old });
}

/** The same in a frame or window, where a change of manager drops the settings that the new one does not take. */
export function mergeLayout(child: Node, changes: Values): void {
  const manager = chosenBy(changes);
  mergeSettings(child, changes, manager && settingsFor(manager, child.layout ?? {}));
}
