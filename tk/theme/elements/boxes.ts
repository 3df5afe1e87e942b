/**
 * Outlines. A box is only its edge and corners: the style's own colour shows through the middle, so a program can still
 * change it.
 */

import type { Palette } from "../palette.ts";
import { type Layer, type Picture, type Shape, Sheet, stretch } from "../picture.ts";
import { type Element, lineWidth, mapValues } from "./element.ts";

const RADIUS = 6;
// Larger tiles take longer to set up, and smaller ones longer to draw.
const SMALL_TILE = [48, 16];
const WIDE_TILE = [96, 16];
const LARGE_TILE = [96, 64];

/** A square that holds four round corners, from which a box of any size is made. */
function corners(c: Palette, scale: number) {
  const line = lineWidth(scale), ring = Math.round(2 * scale), corner = Math.round((RADIUS + 1) * scale);
  const sheet = new Sheet(2 * corner + 1, 2 * corner + 1, 1);
  const all = sheet.box(0, 0);
  return {
    sheet,
    line,
    ring,
    all,
    /** The round box that lies this many pixels inside the edge. */
    inset: (by: number): Shape => sheet.box(by, RADIUS * scale - by),
    /** Boxes inside each other, of which the last is left open. */
    rings: (...layers: Layer[]): Picture => sheet.paint([[all, c.window], ...layers], layers.at(-1)![0]),
    /** An element that keeps `padding` around its content, and fills its middle with tiles of a size. */
    element: (name: string, padding: number, [width, height]: number[], states: Record<string, Picture>): Element => ({
      name,
      states: mapValues(states, (picture) => stretch(picture, sheet.width + width, sheet.height + height)),
      options: ["-border", corner, "-padding", padding, "-width", 0, "-height", 0],
    }),
  };
}

/** The outlines of buttons, fields and groups. */
export function boxes(c: Palette, scale: number): Element[] {
  const { sheet, line, ring, inset, rings, element } = corners(c, scale);
  const outer = inset(0), thin = inset(line), thick = inset(ring);
  const outline = (edge: string, fill: string, inner = thin): Picture => rings([outer, edge], [inner, fill]);
  const tint = (fill: string): Picture => rings([outer, fill]);
  const disabled = outline(c.hairline, c.inactive);
  const accented = {
    pressed: tint(c.accentPressed),
    focus: rings([outer, c.mark], [thick, c.onAccent], [inset(ring + line), c.accent]),
    active: tint(c.accentHover),
    "": tint(c.accent),
  };
  return [
    element("Button.outline", ring, SMALL_TILE, {
      disabled,
      "alternate pressed": accented.pressed,
      "alternate focus": accented.focus,
      "alternate active": accented.active,
      alternate: accented[""],
      focus: outline(c.mark, c.button, thick),
      "": outline(c.border, c.button),
    }),
    element("Accent.outline", ring, SMALL_TILE, { disabled, ...accented }),
    element("Toolbutton.outline", ring, SMALL_TILE, {
      "disabled selected": tint(c.inactive),
      disabled: tint(c.window),
      focus: outline(c.mark, c.window, thick),
      pressed: tint(c.trough),
      "selected active": tint(c.selectionHover),
      selected: tint(c.selection),
      active: tint(c.hairline),
      "": tint(c.window),
    }),
    element("Entry.outline", ring, WIDE_TILE, {
      disabled,
      "invalid focus": outline(c.danger, c.field, thick),
      invalid: outline(c.danger, c.field),
      focus: outline(c.mark, c.field, thick),
      hover: outline(c.outline, c.field),
      "": outline(c.border, c.field),
    }),
    element("Treeview.outline", ring + line, LARGE_TILE, {
      focus: outline(c.mark, c.field),
      "": outline(c.border, c.field),
    }),
    element("Card.outline", line, LARGE_TILE, { "": outline(c.hairline, c.window) }),
    element("Popdown.outline", line, WIDE_TILE, { "": sheet.paint([[sheet.box(0, 0, line), c.border]]) }),
  ];
}

/** A notebook's tabs and a tree's headings, which stand on a line. */
export function tabs(c: Palette, scale: number): Element[] {
  const { sheet, line, ring, all, element } = corners(c, scale);
  const foot: Layer = [sheet.box([0, sheet.height - line, 0, 0], 0), c.hairline];
  const bar: Layer = [sheet.box([0, sheet.height - ring - line, 0, 0], 1.5 * scale), c.mark];
  const aboveBar = [0, 0, 0, 2 * ring + line];
  const tab = (...layers: Layer[]): Picture => sheet.paint([[all, c.window], foot, ...layers]);
  const rule = new Sheet(256, line, 1);
  return [
    element("Notebook.tab", 0, SMALL_TILE, {
      "selected focus": tab([sheet.box(aboveBar, 4 * scale, ring), c.mark], bar),
      selected: tab(bar),
      "active !disabled": tab([sheet.box(aboveBar, 4 * scale), c.hairline]),
      "": tab(),
    }),
    {
      name: "Notebook.client",
      states: { "": rule.paint([[rule.box(0, 0), c.hairline]]) },
      options: ["-padding", [0, line, 0, 0], "-sticky", "new", "-width", 0],
    },
    element("Treeheading.border", 0, WIDE_TILE, { "": sheet.paint([foot]) }),
  ];
}
