/**
 * Lets frames be longer than a window can be. X11 and Windows count a window's pixels in 16 bits, so a longer frame is
 * cropped: it gets negative borders, which make pack, grid and place lay its children out as if it were whole, while
 * its window is only the stretch that is near the view. A long frame inside another is cropped too.
 *
 * A length or position is "whole" if it is what it would be with nothing cropped.
 */

import { type Borders, type Geometry, watchWindow } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";

/** 0 is across, and 1 is down. */
export type Dimension = 0 | 1;

/** The longest that a window is made. */
export const LONGEST = 30_000;
/** What is left of a frame that is wholly out of view. At 1, its asking for less would go unnoticed. */
const STUB = 8;

/** Gives the path and position of each child that is a frame, and is `cropped` or at least `least` long. */
const LONG_FRAMES = [
  "parent position length least cropped",
  `
    concat {*}[lmap child [winfo children $parent] {
      if {[winfo $length $child] < $least && $child ni $cropped} continue
      if {[winfo manager $child] ni {pack grid place} || ![string match -nocase *frame [winfo class $child]]} continue
      list $child [winfo $position $child]
    }]
`,
];

/** Gives the children whose position has more than 16 bits, and would come round into view. */
const FAR_CHILDREN = [
  "parent",
  `
    lmap child [winfo children $parent] {
      if {max(abs([winfo x $child]), abs([winfo y $child])) < 32000 || [winfo toplevel $child] eq $child} continue
      set child
    }
`,
];

/** Gives the size that a frame was configured with, unless its children decide it. */
const FIXED_LENGTH = [
  "frame option",
  `
    foreach manager {pack grid} {if {[llength [$manager slaves $frame]] && [$manager propagate $frame]} {return 0}}
    winfo pixels $frame [$frame cget $option]
`,
];

/** A frame that has been cropped. */
interface Crop {
  /** How much is cut off each side, in the order of `Borders`. */
  cuts: Borders;
  /** Its borders as they were last written, with the cuts. */
  written: Borders;
  concealed: string[];
}

/** Long frames that lie side by side. */
interface Band {
  /** The whole position of its start, in its parent. */
  start: number;
  /** Its whole length, and how much of that is there now. */
  length: number;
  kept: number;
  readonly frames: Extent[];
}

/** A frame's length, with that of the long frames inside it. */
export interface Extent {
  readonly path: string;
  /** Its whole length. */
  readonly length: number;
  /** The length that it asks for now. */
  readonly kept: number;
  readonly bands: Band[];
}

/** Crops the frames of one viewport. */
export class Cropping {
  /** How many times a cut has been changed. */
  changes = 0;
  readonly #app: Application;
  readonly #geometry: Geometry;
  readonly #changed: () => void;
  readonly #crops = new Map<string, Crop>();

  /** `changed` is called when a cropped frame has been moved or resized. */
  constructor(app: Application, geometry: Geometry, changed: () => void) {
    this.#app = app;
    this.#geometry = geometry;
    this.#changed = changed;
  }

  /** Whether anything has been cropped. */
  get inUse(): boolean {
    return this.#crops.size > 0;
  }

  #winfo(what: string, path: string): number {
    return this.#app.ask("number", "::winfo", what, path);
  }

  #cuts(path: string): Borders {
    return this.#crops.get(path)?.cuts ?? [0, 0, 0, 0];
  }

  /** Measures a frame. Gives `undefined` if that cannot be done until Tk has laid it out again. */
  measure(path: string, way: Dimension): Extent | undefined {
    const request = ["reqwidth", "reqheight"][way];
    const kept = this.#winfo(request, path);
    if (kept <= LONGEST && !this.#crops.has(path)) return { path, length: kept, kept, bands: [] };
    const cuts = this.#cuts(path);
    const cut = cuts[way] + cuts[way + 2];
    const fixed = cut > 0 ? this.#app.ask("number", "::apply", FIXED_LENGTH, path, ["-width", "-height"][way]) : 0;
    if (fixed > 1) return { path, length: fixed, kept, bands: [] };
    // It has shrunk by more than was kept of it, and nobody asks for less than one pixel.
    if (kept <= 1 && cut > 0) return void this.#cut(path, way, 0, 0, 1);

    const words = [path, "xy"[way], request, LONGEST + 1, [...this.#crops.keys()]];
    const children = [...this.#app.ask({ dict: "number" }, "::apply", LONG_FRAMES, ...words)];
    const bands: Band[] = [];
    const missing = () => bands.reduce((sum, band) => sum + band.length - band.kept, 0);
    let end = -Infinity;
    for (const [child, position] of children.sort((a, b) => a[1] - b[1])) {
      const extent = this.measure(child, way);
      if (extent === undefined) return undefined;
      if (position >= end) bands.push({ start: position + cuts[way] + missing(), length: 0, kept: 0, frames: [] });
      const band = bands.at(-1)!;
      band.frames.push(extent);
      band.length = Math.max(band.length, extent.length);
      band.kept = Math.max(band.kept, extent.kept);
      end = Math.max(end, position + this.#winfo(["width", "height"][way], child));
    }
    return { path, length: kept + cut + missing(), kept, bands };
  }

  /** Leaves only the stretch between two whole positions of a frame, and returns how long it then is. */
  crop({ path, length, bands }: Extent, way: Dimension, from: number, to: number): number {
    if (length <= LONGEST) [from, to] = [0, length];
    from = Math.max(0, Math.min(from, length - STUB));
    to = Math.min(length, Math.max(to, from + STUB));
    let [before, after] = [from, length - to];
    for (const band of bands) {
      const kept = Math.max(...band.frames.map((frame) => this.crop(frame, way, from - band.start, to - band.start)));
      const gone = band.length - kept;
      const goneBefore = Math.max(0, Math.min(from - band.start, gone));
      before -= goneBefore;
      after -= gone - goneBefore;
    }
    if (length > LONGEST || this.#crops.has(path)) this.#cut(path, way, before, after, to - from);
    return to - from;
  }

  #cut(path: string, way: Dimension, before: number, after: number, kept: number): void {
    const crop = this.#crops.get(path) ?? this.#adopt(path);
    const size = ["reqwidth", "reqheight"].map((what) => this.#winfo(what, path));
    if (crop.cuts[way] === before && crop.cuts[way + 2] === after && size[way] === kept) return;
    this.changes++;
    const own = crop.written.map((border, side) => border + crop.cuts[side]);
    [crop.cuts[way], crop.cuts[way + 2], size[way]] = [before, after, kept];
    this.#write(path, crop, own);
    // Left to pack or grid, the frame's parent could first give it the whole length that it last asked for.
    this.#geometry.request(path, size[0], size[1]);
  }

  #write(path: string, crop: Crop, own: number[]): void {
    crop.written = own.map((border, side) => border - crop.cuts[side]) as Borders;
    this.#geometry.setBorders(path, crop.written);
  }

  #adopt(path: string): Crop {
    const crop: Crop = { cuts: [0, 0, 0, 0], written: this.#geometry.borders(path), concealed: [] };
    this.#crops.set(path, crop);
    watchWindow(this.#app.interp, path, {
      destroyed: () => {
        this.#crops.delete(path);
        this.#changed();
      },
      configured: () => {
        // A frame sets its borders afresh when its options or the theme change.
        const borders = this.#geometry.borders(path);
        if (String(borders) !== String(crop.written)) this.#write(path, crop, borders);
        this.#changed();
      },
    });
    return crop;
  }

  /** The whole position of a window in the frame that was measured, which holds it. */
  positionIn({ path, bands }: Extent, way: Dimension, inner: string): number {
    if (inner === path) return 0;
    const end = inner.indexOf(".", path.length + 1);
    const child = end < 0 ? inner : inner.slice(0, end);
    let position = this.#winfo("xy"[way], child) + this.#cuts(path)[way];
    for (const band of bands) {
      const frame = band.frames.find(({ path }) => path === child);
      if (frame !== undefined) return band.start + this.positionIn(frame, way, inner);
      if (position >= band.start + band.kept) position += band.length - band.kept;
    }
    const root = ["rootx", "rooty"][way];
    return position + this.#winfo(root, inner) - this.#winfo(root, child);
  }

  /** Hides the children that X11 would show in the wrong place. Call it once Tk has laid the frames out. */
  concealFarChildren(): void {
    const app = this.#app;
    if (app.windowingSystem !== "x11") return;
    for (const [path, crop] of this.#crops) {
      const far = new Set(app.ask({ list: "string" }, "::apply", FAR_CHILDREN, path));
      for (const child of crop.concealed) {
        if (far.has(child) || !app.windows.exists(child)) continue;
        if (this.#winfo("ismapped", child)) this.#geometry.conceal(child, false);
      }
      for (const child of far) this.#geometry.conceal(child, true);
      crop.concealed = [...far];
    }
  }
}
