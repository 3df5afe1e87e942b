/**
 * Outlines. A box is only its edge and corners: the style's own colour shows through the middle, so a program can still
 * change it.
 */

import type { Palette } from "../palette.ts";
import { type Layer, type Picture, type Shape, Sheet, stretch } from "../picture.ts";
import { type Element, lineWidth, mapValues } from "./element.ts";

const RADIUS = 6;

/** A square that holds four round corners, from which a box of any size is made. */
class Corners {
  readonly sheet: Sheet;
  /** The width in pixels of a plain outline, and of one that shows the focus. */
  readonly line: number;
  readonly ring: number;
  /** The whole square, in the window's colour. */
  readonly ground: Layer;
  readonly #scale: number;
  readonly #corner: number;
  readonly #insets: Shape[] = [];

  constructor(colors: Palette, scale: number) {
    this.#scale = scale;
    this.#corner = Math.round((RADIUS + 1) * scale);
    this.sheet = new Sheet(2 * this.#corner + 1, 2 * this.#corner + 1, 1);
    this.line = lineWidth(scale);
    this.ring = Math.round(2 * scale);
    this.ground = [this.sheet.box(0, 0), colors.window];
  }

  /** Round boxes inside each other, each a number of pixels from the edge. The last is left open. */
  rings(...boxes: (readonly [inset: number, color: string])[]): Picture {
    const layers = boxes.map(([by, color]): Layer => {
      return [this.#insets[by] ??= this.sheet.box(by, RADIUS * this.#scale - by), color];
    });
    return this.sheet.paint([this.ground, ...layers], layers.at(-1)![0]);
  }

  /** An outline of a width, around a fill. */
  outline(edge: string, fill: string, width = this.line): Picture {
    return this.rings([0, edge], [width, fill]);
  }

  /** An element that keeps `padding` around its content. */
  element(name: string, padding: number, states: Record<string, Picture>): Element {
    return {
      name,
      states: mapValues(states, (picture) => stretch(picture, true, true)),
      border: [this.#corner, this.#corner],
      options: ["-padding", padding, "-width", 0, "-height", 0],
    };
  }
}

/** The outlines of buttons, fields and groups. */
export function boxes(c: Palette, scale: number): Element[] {
  const box = new Corners(c, scale);
  const { line, ring } = box;
  const tint = (fill: string): Picture => box.rings([0, fill]);
  const disabled = box.outline(c.hairline, c.inactive), bare = tint(c.window);
  const accented = {
    pressed: tint(c.accentPressed),
    focus: box.rings([0, c.mark], [ring, c.onAccent], [ring + line, c.accent]),
    active: tint(c.accentHover),
    "": tint(c.accent),
  };
  return [
    box.element("Button.outline", ring, {
      disabled,
      "alternate pressed": accented.pressed,
      "alternate focus": accented.focus,
      "alternate active": accented.active,
      alternate: accented[""],
      focus: box.outline(c.mark, c.button, ring),
      "": box.outline(c.border, c.button),
    }),
    box.element("Accent.outline", ring, { disabled, ...accented }),
    box.element("Toolbutton.outline", ring, {
      "disabled selected": disabled,
      disabled: bare,
      focus: box.outline(c.mark, c.window, ring),
      pressed: tint(c.trough),
      "selected active": tint(c.selectionHover),
      selected: tint(c.selection),
      active: tint(c.hairline),
      "": bare,
    }),
    box.element("Entry.outline", ring, {
      disabled,
      "invalid focus": box.outline(c.danger, c.field, ring),
      invalid: box.outline(c.danger, c.field),
      focus: box.outline(c.mark, c.field, ring),
      hover: box.outline(c.outline, c.field),
      "": box.outline(c.border, c.field),
    }),
    box.element("Card.outline", line, { "": box.outline(c.hairline, c.window) }),
  ];
}

/** The edge of a combobox's list. */
export function popdowns(c: Palette, scale: number): Element[] {
  const box = new Corners(c, scale);
  const edge = box.sheet.paint([[box.sheet.box(0, 0, box.line), c.border]]);
  return [box.element("Popdown.outline", box.line, { "": edge })];
}

/** A tree's outline, and the line under its headings. */
export function trees(c: Palette, scale: number): Element[] {
  const box = new Corners(c, scale);
  const { sheet, line, ring } = box;
  return [
    box.element("Treeview.outline", ring + line, {
      focus: box.outline(c.mark, c.field),
      "": box.outline(c.border, c.field),
    }),
    box.element("Treeheading.border", 0, {
      "": sheet.paint([[sheet.box([0, sheet.height - line, 0, 0], 0), c.hairline]]),
    }),
  ];
}

/** A notebook's tabs, which stand on a line. */
export function tabs(c: Palette, scale: number): Element[] {
  const box = new Corners(c, scale);
  const { sheet, line, ring } = box;
  const foot: Layer = [sheet.box([0, sheet.height - line, 0, 0], 0), c.hairline];
  const bar: Layer = [sheet.box([0, sheet.height - ring - line, 0, 0], 1.5 * scale), c.mark];
  const aboveBar = [0, 0, 0, 2 * ring + line];
  const tab = (...layers: Layer[]): Picture => sheet.paint([box.ground, foot, ...layers]);
  const rule = new Sheet(1, line, 1);
  return [
    box.element("Notebook.tab", 0, {
      "selected focus": tab([sheet.box(aboveBar, 4 * scale, ring), c.mark], bar),
      selected: tab(bar),
      "active !disabled": tab([sheet.box(aboveBar, 4 * scale), c.hairline]),
      "": tab(),
    }),
    {
      name: "Notebook.client",
      states: { "": stretch(rule.paint([[rule.box(0, 0), c.hairline]]), true, false) },
      options: ["-padding", [0, line, 0, 0], "-sticky", "new", "-width", 0],
    },
  ];
}
