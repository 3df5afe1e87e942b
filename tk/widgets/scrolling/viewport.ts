/**
 * Shows part of a widget in a canvas. The canvas keeps the view and drives the scrollbars, but the widget is no item of
 * it: a canvas neither tells when an item asks for another size, nor lets one be longer than a window can be.
 */

import { defineCommand, Geometry, watchWindow } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import { reportError } from "../../command/handler_errors.ts";
import { Cropping, type Dimension, type Extent, LONGEST } from "./cropping.ts";

const DIMENSIONS = [0, 1] as const;
const SIDES = ["width", "height"];
/** How much of a cropped frame is kept. Children near its ends may be cut short, so the view stays clear of those. */
const STRETCH = 24_000;
const CLEARANCE = 2_000;

const PROCEDURES = String.raw`
  bind all <<TraverseIn>> {+::denotk::scrolling::reveal %W}

  # A frame keeps its size when its last child goes, which would leave a blank to scroll over.
  foreach event {<Destroy> <Unmap>} {bind all $event {+::denotk::scrolling::left %W}}
  proc left {child} {
    variable emptied
    if {![array size emptied]} {after idle ::denotk::scrolling::collapse}
    set emptied([string range $child 0 [string last . $child]-1]) {}
  }
  proc collapse {} {
    variable emptied
    set frames [array names emptied]
    array unset emptied
    foreach frame $frames {
      if {![winfo exists $frame] || [winfo class $frame] ni {Frame TFrame} || ![inCanvas $frame]} continue
      if {[$frame cget -width] ne "0" || [$frame cget -height] ne "0"} continue
      if {[concat [pack slaves $frame] [grid slaves $frame] [place slaves $frame]] ne ""} continue
      $frame configure -width 1 -height 1
      $frame configure -width 0 -height 0
    }
  }
`;

/** The viewports of each application, by the paths of their canvases. */
const viewports = new WeakMap<Application, Map<string, Viewport>>();

function viewportsOf(app: Application): Map<string, Viewport> {
  if (viewports.has(app)) return viewports.get(app)!;
  const all = new Map<string, Viewport>();
  viewports.set(app, all);
  app.run("::namespace", "eval", "::denotk::scrolling", PROCEDURES);
  /** The viewports that hold a window, innermost first. */
  function around(path: string): Viewport[] {
    const top = app.windows.exists(path) ? app.ask("string", "::winfo", "toplevel", path) : path;
    const outer = (end: number): string[] =>
      end > top.length ? [path.slice(0, end), ...outer(path.lastIndexOf(".", end - 1))] : [];
    return outer(path.lastIndexOf(".")).flatMap((canvas) => all.get(canvas) ?? []);
  }
  defineCommand(app.interp, "::denotk::scrolling::settle", (words) => all.get(words.at(0, "string"))?.settle());
  defineCommand(app.interp, "::denotk::scrolling::showContent", (words) => {
    all.get(words.at(0, "string"))?.showContent(words.at(1, "boolean"));
  });
  defineCommand(app.interp, "::denotk::scrolling::reveal", (words) => {
    const path = words.at(0, "string");
    for (const viewport of around(path)) viewport.reveal(path);
  });
  return all;
}

/** One canvas, and the child of it that it shows. */
export class Viewport {
  readonly #app: Application;
  readonly #canvas: string;
  readonly #content: string;
  readonly #scrolls: readonly boolean[];
  readonly #geometry: Geometry;
  readonly #cropping: Cropping;
  /** The content's whole lengths, and the stretches of them that its window is. */
  readonly #lengths = [1, 1];
  readonly #stretches = [[0, 1], [0, 1]];
  #region = [0, 0];
  #placed = "";
  /** The summary of how things stood when they last settled. */
  #settled = "";
  #hidden = false;
  #busy = false;
  #unsettled = false;

  /** `scrolls` says whether it scrolls across, and down. It lasts as long as the canvas. */
  constructor(app: Application, canvas: string, content: string, scrolls: readonly boolean[]) {
    this.#app = app;
    this.#canvas = canvas;
    this.#content = content;
    this.#scrolls = scrolls;
    this.#geometry = new Geometry(app.interp);
    this.#cropping = new Cropping(app, this.#geometry, () => this.#busy || this.#settleSoon());
    const all = viewportsOf(app).set(canvas, this);
    watchWindow(app.interp, canvas, { destroyed: () => void all.delete(canvas), configured: () => this.fit() });
    watchWindow(app.interp, content, { destroyed: () => this.#settleSoon() });
    this.#geometry.manage(content, () => this.fit());
    this.fit();
  }

  #winfo(what: string, path: string): number {
    return this.#app.ask("number", "::winfo", what, path);
  }

  #room(way: Dimension): number {
    return this.#winfo(SIDES[way], this.#canvas);
  }

  #offset(way: Dimension): number {
    return Math.max(0, this.#app.ask("number", this.#canvas, `canvas${"xy"[way]}`, 0));
  }

  #hasContent(): boolean {
    const [app, content] = [this.#app, this.#content];
    if (this.#hidden || !app.windows.exists(content)) return false;
    return app.ask("string", "::winfo", "manager", content) === Geometry.MANAGER;
  }

  #measure(way: Dimension): Extent | undefined {
    const path = this.#content;
    const kept = this.#winfo(`req${SIDES[way]}`, path);
    const canCrop = (kept > LONGEST || this.#cropping.inUse) && this.#scrolls[way] &&
      /frame$/i.test(this.#app.ask("string", "::winfo", "class", path)) && this.#geometry.hasBorders;
    return canCrop ? this.#cropping.measure(path, way) : { path, length: Math.min(kept, LONGEST), kept, bands: [] };
  }

  /** Brings the area to scroll over, and the content's place, up to date. */
  fit(): void {
    // Cropping changes what the content asks for, and placing it runs the program's own bindings.
    if (this.#busy) return this.#cropping.inUse ? undefined : this.#settleSoon();
    this.#busy = true;
    try {
      if (this.#hasContent()) this.#fit();
    } catch (error) {
      if (!this.#app.ended && this.#hasContent()) reportError(error);
    } finally {
      this.#busy = false;
    }
  }

  #fit(): void {
    const extents = DIMENSIONS.map((way) => this.#measure(way));
    if (extents.includes(undefined)) return this.#settleSoon();
    const options: unknown[] = [];
    for (const way of DIMENSIONS) {
      this.#lengths[way] = extents[way]!.length;
      // Where it cannot scroll, the content is given the view's size, and the view asks for the content's.
      if (!this.#scrolls[way]) options.push(`-${SIDES[way]}`, this.#lengths[way]);
    }
    const region = DIMENSIONS.map((way) => Math.max(this.#scrolls[way] ? this.#lengths[way] : 0, this.#room(way)));
    // Until cropped frames have settled they may measure too short, and the view would jump.
    const mayShrink = !this.#cropping.inUse || !this.#unsettled;
    this.#region = mayShrink ? region : region.map((length, way) => Math.max(length, this.#region[way]));
    this.#app.run(this.#canvas, "configure", "-scrollregion", [0, 0, ...this.#region], ...options);
    for (const way of DIMENSIONS) {
      const length = this.#lengths[way];
      if (length <= LONGEST) this.#stretches[way] = [0, length];
      else if (!this.#covers(way)) {
        const from = Math.round(this.#offset(way) + (this.#room(way) - STRETCH) / 2);
        const start = Math.max(0, Math.min(from, length - STRETCH));
        this.#stretches[way] = [start, start + STRETCH];
      }
      const [from, to] = this.#stretches[way];
      if (this.#scrolls[way] && (length > LONGEST || this.#cropping.inUse)) {
        this.#cropping.crop(extents[way]!, way, from, to);
      }
    }
    this.#place();
    if (this.#cropping.inUse && this.#settled !== this.#summary()) this.#settleSoon();
  }

  /** Whether the stretch that is kept has all of the view in it. */
  #covers(way: Dimension): boolean {
    const [[from, to], length, offset] = [this.#stretches[way], this.#lengths[way], this.#offset(way)];
    if (length <= LONGEST) return true;
    const end = offset + this.#room(way);
    return to <= length && (from === 0 || offset >= from + CLEARANCE) && (to === length || end <= to - CLEARANCE);
  }

  #place(): void {
    const [[x, width], [y, height]] = DIMENSIONS.map((way) => {
      const [from, to] = this.#stretches[way];
      return this.#scrolls[way] ? [from - this.#offset(way), to - from] : [0, this.#room(way)];
    });
    if (this.#placed === (this.#placed = String([x, y, width, height]))) return;
    this.#geometry.place(this.#content, x, y, width, height);
  }

  /** Shows the content, or hides it and leaves nothing to scroll over. */
  showContent(shown: boolean): void {
    this.#hidden = !shown;
    this.#geometry.show(this.#content, shown);
    this.#settleSoon();
  }

  /** Moves the content to where the canvas has been scrolled. */
  follow(): void {
    if (!DIMENSIONS.every((way) => this.#covers(way))) return this.fit();
    if (!this.#hasContent()) return;
    // Only moving the content changes nothing inside it, so there is nothing to settle.
    const wasBusy = this.#busy;
    this.#busy = this.#cropping.inUse;
    try {
      this.#place();
    } finally {
      this.#busy = wasBusy;
    }
  }

  #settleSoon(): void {
    if (this.#unsettled || this.#app.ended) return;
    this.#unsettled = true;
    this.#app.run("::after", "idle", ["::denotk::scrolling::settle", this.#canvas]);
  }

  /** Fits again once Tk has laid everything out, as only then is it known where the children are. */
  settle(): void {
    for (let before = "", turns = 0; turns < 8 && before !== (before = this.#summary()); turns++) {
      this.#app.run("::update", "idletasks");
      if (this.#app.ended || !this.#app.windows.exists(this.#canvas)) return;
      this.fit();
    }
    this.#app.run("::update", "idletasks");
    this.#unsettled = false;
    if (this.#app.ended || !this.#app.windows.exists(this.#canvas)) return;
    if (!this.#hasContent()) return this.#app.run(this.#canvas, "configure", "-scrollregion", [0, 0, 0, 0]);
    this.#settled = this.#summary();
    this.fit();
    this.#cropping.concealFarChildren();
  }

  #summary(): string {
    return String([this.#lengths, this.#stretches, this.#cropping.changes, DIMENSIONS.map((way) => this.#room(way))]);
  }

  /** Scrolls just far enough to show a window inside the content, or its start if it does not fit. */
  reveal(path: string): void {
    if (!this.#hasContent() || !`${path}.`.startsWith(`${this.#content}.`)) return;
    for (const way of DIMENSIONS) {
      const extent = this.#scrolls[way] ? this.#measure(way) : undefined;
      if (extent === undefined) continue;
      const start = this.#cropping.positionIn(extent, way, path);
      const length = Math.max(this.#winfo(SIDES[way], path), this.#winfo(`req${SIDES[way]}`, path));
      const offset = Math.min(start, Math.max(this.#offset(way), start + length - this.#room(way)));
      this.#app.run(this.#canvas, `${"xy"[way]}view`, "moveto", offset / extent.length);
    }
    this.follow();
  }
}
