/** Scrollbars, progress bars and sliders, each in both directions. */

import { mix, type Palette } from "../palette.ts";
import { footprint, type Layer, type Picture, Sheet, stretch, transpose } from "../picture.ts";
import { type Element, lineWidth, mapValues } from "./element.ts";

/** How far, in pixels, the filled part of a slider's track reaches back from its knob. */
const TRAIL = 4096;

/** A strip that stretches, but for `end` pixels at both ends. It is `length` long where nothing says otherwise. */
function strips(name: string, states: Record<string, Picture>, end: number, length: number): Element[] {
  const border = Math.round(end);
  return [{
    name: `Horizontal.${name}`,
    states: mapValues(states, (picture) => stretch(picture, true, false)),
    border: [border, 0],
    options: ["-padding", 0, "-sticky", "ew", "-width", Math.round(length)],
  }, {
    name: `Vertical.${name}`,
    states: mapValues(states, (picture) => stretch(transpose(picture), false, true)),
    border: [0, border],
    options: ["-padding", 0, "-sticky", "ns", "-height", Math.round(length)],
  }];
}

/** A bar with round ends, whose edge is blended into `ground`. */
function capsule(sheet: Sheet, margins: number | number[], fill: string, ground: string): Picture {
  const shape = sheet.box(margins, Infinity);
  return sheet.paint([[footprint(shape), ground], [shape, fill]]);
}

/** A scrollbar's thumb, which widens under the pointer. */
export function scrollbars(c: Palette, scale: number): Element[] {
  const sheet = new Sheet(16, 14, scale);
  const thumb = (margin: number, fill: string): Picture => capsule(sheet, [2, margin, 2, margin], fill, c.window);
  const states = {
    disabled: sheet.paint([]),
    pressed: thumb(3, c.muted),
    active: thumb(3, c.outline),
    "": thumb(4, c.thumb),
  };
  return strips("Scrollbar.thumb", states, 7 * scale, 28 * scale);
}

/** A progress bar and its trough. */
export function progressBars(c: Palette, scale: number): Element[] {
  const sheet = new Sheet(16, 6, scale);
  const bar = (fill: string): Picture => capsule(sheet, 0, fill, mix(c.window, c.trough, 0.5));
  return [
    ...strips("Progressbar.trough", { "": capsule(sheet, 0, c.trough, c.window) }, 3 * scale, 6 * scale),
    ...strips("Progressbar.pbar", { disabled: bar(c.thumb), "": bar(c.mark) }, 3 * scale, 40 * scale),
  ];
}

/** A slider's knob, and its track, which is filled up to the knob. */
export function sliders(c: Palette, scale: number): Element[] {
  const sheet = new Sheet(24, 24, scale);
  const disc: Layer = [sheet.box(3, 9), c.button], rim: Layer = [sheet.box(3, 9, lineWidth(scale)), c.border];
  const knob = (margin: number, ink: string, ...under: Layer[]): Picture =>
    sheet.paint([...under, disc, rim, [sheet.box(margin, 12), ink]]);
  const knobs = {
    disabled: knob(7, c.thumb),
    pressed: knob(8, c.mark, [sheet.box(0, 12), c.mark, 0.3]),
    focus: knob(7, c.mark, [sheet.box(0, 12, Math.round(1.6 * scale)), c.mark]),
    active: knob(6, c.mark),
    "": knob(7, c.mark),
  };
  const half = Math.round(12 * scale);

  const rail = new Sheet(8, 4, scale);
  const inks = { disabled: c.thumb, "": c.mark };
  const trails = mapValues(inks, (ink) => rail.paint([[rail.box(0, 0), ink]]));
  const pastCap = rail.box([2, 0, 0, 0], 0);
  const caps = mapValues(inks, (ink) => rail.paint([[rail.box(0, 0), c.window], [rail.box(0, 2), ink]], pastCap));
  return [
    ...strips("Scale.trough", { "": capsule(rail, 0, c.trough, c.window) }, 2 * scale, 24 * scale),
    // Tk has no element for the filled part of a track. This one lies inside the knob, whose negative padding lets it
    // reach back past the widget's edge, and the cap rounds it off there. Their names tell Tk's bindings what is hit.
    ...strips("Trail.slider", trails, 0, 0),
    { name: "Horizontal.Scale.slider", states: knobs, options: ["-sticky", "", "-padding", [-TRAIL, 0, half, 0]] },
    { name: "Vertical.Scale.slider", states: knobs, options: ["-sticky", "", "-padding", [0, -TRAIL, 0, half]] },
    { name: "Horizontal.Cap.trough", states: caps, options: ["-sticky", "w"] },
    { name: "Vertical.Cap.trough", states: mapValues(caps, transpose), options: ["-sticky", "n"] },
  ];
}
