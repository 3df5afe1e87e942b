/** The icons of Tk's dialogs. */

import { mix, type Palette } from "./palette.ts";
import { type Picture, Sheet } from "./picture.ts";

const AMBER = "#f5b325";
const ON_AMBER = "#3a2a00";
const RED = "#d9362f";
const ON_RED = "#ffffff";

/** The `x, y` points of part of a circle. Angles are in degrees, clockwise from the right. */
function arc(x: number, y: number, radius: number, from: number, to: number): number[] {
  return Array.from({ length: 13 }, (_, step) => {
    const angle = (from + (to - from) * step / 12) * Math.PI / 180;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  }).flat();
}

/** Each icon by its name. The first four are named as in `tk_messageBox`. */
export function iconsOf(c: Palette, scale: number): Record<string, Picture> {
  const large = new Sheet(36, 36, scale);
  const disc = large.box(0, 18);
  const badge = (fill: string, ink: string, ...lines: number[][]): Picture =>
    large.paint([[disc, fill], [large.stroke(3.2, ...lines), ink]]);
  const small = new Sheet(22, 22, scale);
  const arrow = new Sheet(16, 16, scale);
  return {
    info: badge(c.accent, c.onAccent, [18, 10.5], [18, 16.5, 18, 26]),
    question: badge(c.accent, c.onAccent, [...arc(18, 14, 4.6, 190, 415), 18, 19.8, 18, 21], [18, 26.5]),
    warning: badge(AMBER, ON_AMBER, [18, 10, 18, 19.5], [18, 25.5]),
    error: badge(RED, ON_RED, [12.5, 12.5, 23.5, 23.5], [23.5, 12.5, 12.5, 23.5]),
    folder: small.paint([
      [small.box([2, 4, 11, 10], 2), c.mark],
      [small.box([2, 6, 3, 6], 2), c.mark],
      [small.box([2, 8, 3, 4], 2), mix(c.mark, "#ffffff", 0.35)],
    ]),
    file: small.paint([
      [small.box([4, 3, 5, 3], 2), c.button],
      [small.box([4, 3, 5, 3], 2, Math.round(scale)), c.outline],
      ...[7, 10, 13].map((y) => [small.box([7, y, 8, 21 - y], 0), c.thumb] as const),
    ]),
    up: arrow.paint([[arrow.stroke(1.6, [3.5, 7.5, 8, 3, 12.5, 7.5], [8, 3.5, 8, 13]), c.text]]),
  };
}
