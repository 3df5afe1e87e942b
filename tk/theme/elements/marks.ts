/** Small pictures of a fixed size. */

import type { Palette } from "../palette.ts";
import { type Layer, type Picture, type Shape, Sheet, stretch, transpose } from "../picture.ts";
import { type Element, lineWidth, mapValues } from "./element.ts";

/** An indicator's outline, and its sign in each state that has one. `off` is the sign of all the others. */
interface Indicator {
  readonly name: string;
  readonly sheet: Sheet;
  readonly radius: number;
  readonly signs: Readonly<Record<string, Shape>>;
  readonly off?: Shape;
}

/** It has room around it for the focus ring. */
function indicator(c: Palette, scale: number, { name, sheet, radius, signs, off = () => [] }: Indicator): Element {
  const body = sheet.box(3, radius), edge = sheet.box(3, radius, lineWidth(scale));
  const halo: Layer = [sheet.box(0, radius + 3, Math.round(1.6 * scale)), c.mark];
  const states: Record<string, Picture> = {};
  function add(state: string, disabled: Layer[], pressed: Layer[], hover: Layer[], rest: Layer[]): void {
    states[`${state} disabled`] = sheet.paint(disabled);
    states[`${state} pressed`] = sheet.paint(pressed);
    states[`${state} focus`] = sheet.paint([...rest, halo]);
    states[`${state} active`] = sheet.paint(hover);
    states[state] = sheet.paint(rest);
  }
  for (const [state, sign] of Object.entries(signs)) {
    const filled = (fill: string, ink = c.onAccent): Layer[] => [[body, fill], [sign, ink]];
    add(state, filled(c.trough, c.outline), filled(c.accentPressed), filled(c.accentHover), filled(c.accent));
  }
  const empty = (fill: string, rim: string): Layer[] => [[body, fill], [edge, rim], [off, rim]];
  add("", empty(c.inactive, c.border), empty(c.pressed, c.mark), empty(c.hover, c.muted), empty(c.field, c.outline));
  return { name, states, options: ["-sticky", "w", "-width", sheet.width + Math.round(5 * scale)] };
}

/** The mark of a checkbutton, and the switch. */
export function checkMarks(c: Palette, scale: number): Element[] {
  const square = new Sheet(24, 24, scale), wide = new Sheet(42, 24, scale);
  return [
    indicator(c, scale, {
      name: "Checkbutton.indicator",
      sheet: square,
      radius: 4.5,
      signs: {
        alternate: square.box([8, 11, 8, 11], 1),
        selected: square.stroke(2, [7.8, 12.3, 10.8, 15.2, 16.3, 8.9]),
      },
    }),
    indicator(c, scale, {
      name: "Switch.indicator",
      sheet: wide,
      radius: 9,
      signs: { selected: wide.box([24, 6, 6, 6], 6) },
      off: wide.box([7, 7, 25, 7], 5),
    }),
  ];
}

/** The mark of a radiobutton. That is `alternate` while its group has no choice, and should then look unchosen. */
export function radioMarks(c: Palette, scale: number): Element[] {
  const sheet = new Sheet(24, 24, scale);
  const signs = { selected: sheet.box(8, 4) };
  return [indicator(c, scale, { name: "Radiobutton.indicator", sheet, radius: 9, signs })];
}

/** The chevrons of menubuttons, comboboxes and spinboxes. */
export function arrows(c: Palette, scale: number): Element[] {
  const inks = { disabled: c.thumb, pressed: c.mark, active: c.text, "": c.muted };
  function arrow(name: string, height: number, points: number[]): Element {
    const sheet = new Sheet(24, height, scale);
    const shape = sheet.stroke(1.5, points);
    return { name, states: mapValues(inks, (ink) => sheet.paint([[shape, ink]])), options: ["-sticky", ""] };
  }
  return [
    arrow("downarrow", 12, [8, 4, 12, 8, 16, 4]),
    arrow("Spinbox.uparrow", 13, [9, 10, 12, 7, 15, 10]),
    arrow("Spinbox.downarrow", 13, [9, 3, 12, 6, 15, 3]),
  ];
}

/** The chevron of a tree's item. Tk 9 has no names for an item's states, so only its own triangle can show them. */
export function expanders(c: Palette, scale: number, tk9: boolean): Element[] {
  if (tk9) return [];
  const sheet = new Sheet(16, 16, scale);
  const chevron = (points: number[]): Picture => sheet.paint([[sheet.stroke(1.5, points), c.muted]]);
  return [{
    name: "Treeitem.indicator",
    // Tk marks a leaf with user2, and an open item with user1.
    states: { user2: sheet.paint([]), user1: chevron([4, 6, 8, 10, 12, 6]), "": chevron([6, 4, 10, 8, 6, 12]) },
    options: ["-sticky", "w", "-width", Math.round(20 * scale)],
  }];
}

/** Grips and the separator. */
export function dividers(c: Palette, scale: number): Element[] {
  const corner = new Sheet(16, 16, scale);
  const dots = corner.stroke(2.2, [12, 4], [12, 8], [12, 12], [8, 8], [8, 12], [4, 12]);
  const strip = new Sheet(28, 9, scale);
  const grip = strip.paint([[strip.box([0, 3, 0, 3], 2), c.thumb]]);
  const rule = new Sheet(1, 1, 1);
  return [
    { name: "Sizegrip.sizegrip", states: { "": corner.paint([[dots, c.outline]]) }, options: ["-sticky", "se"] },
    { name: "Sash.hsash", states: { "": grip }, options: ["-sticky", ""] },
    { name: "Sash.vsash", states: { "": transpose(grip) }, options: ["-sticky", ""] },
    {
      name: "Separator.separator",
      states: { "": stretch(rule.paint([[rule.box(0, 0), c.hairline]]), true, true) },
      options: ["-width", lineWidth(scale), "-height", lineWidth(scale)],
    },
  ];
}
