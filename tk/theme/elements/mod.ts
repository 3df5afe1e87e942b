/** Turns pictures into elements of the theme, each set when the first widget that needs it is about to be made. */

import { defineCommand, ElasticImages, putPixels } from "../../../ffi/internal.ts";
import type { Application } from "../../app/application.ts";
import type { Palette } from "../palette.ts";
import { enlarge, LEVELS, type Picture } from "../picture.ts";
import { boxes, popdowns, tabs, trees } from "./boxes.ts";
import type { Element } from "./element.ts";
import { arrows, checkMarks, dividers, expanders, radioMarks } from "./marks.ts";
import { progressBars, scrollbars, sliders } from "./tracks.ts";

/** The name of the theme in `ttk::style`. */
export const THEME = "denotk";

type Part = (colors: Palette, scale: number, tk9: boolean) => Element[];

/** What the widgets of each command need beside `boxes`, which any widget may be styled with. */
const NEEDS: Readonly<Record<string, readonly Part[]>> = {
  "::ttk::checkbutton": [checkMarks],
  "::ttk::combobox": [arrows, popdowns],
  "::ttk::menubutton": [arrows],
  "::ttk::notebook": [tabs],
  "::ttk::panedwindow": [dividers],
  "::ttk::progressbar": [progressBars],
  "::ttk::radiobutton": [radioMarks],
  "::ttk::scale": [sliders],
  "::ttk::scrollbar": [scrollbars],
  "::ttk::separator": [dividers],
  "::ttk::sizegrip": [dividers],
  "::ttk::spinbox": [arrows],
  "::ttk::treeview": [trees, expanders],
};

const NEEDED = "::denotk::theme::needed";
/** How much a photo is enlarged by along an axis that stretches. Larger tiles take longer to set up, and smaller to draw. */
const TILE = [96, 32];

/** Not `ttk::style theme settings`, after which every widget is laid out again, unless another theme is in use. */
const CREATE = [
  "theme words",
  `
    set command [list ttk::style element create {*}$words]
    if {[ttk::style theme use] eq $theme} {{*}$command} else {ttk::style theme settings $theme $command}
`,
];

/** Makes a photo show a picture. It is created if `fresh`, and must be of the picture's size otherwise. */
export function showPicture(app: Application, name: string, picture: Picture, fresh: boolean): void {
  const [moreX, moreY] = TILE.map((more, axis) => picture.stretches?.[axis] ? more : 0);
  const { width, height, pixels } = enlarge(picture, moreX, moreY);
  if (fresh) app.run("::image", "create", "photo", name, "-palette", `${LEVELS}/${LEVELS}/${LEVELS}`);
  putPixels(app.interp, name, new Uint8Array(pixels.buffer), { x: 0, y: 0, width, height });
}

/** The elements of one application. Tk cannot delete or change an element, so new colours are painted over the old. */
export class ThemeElements {
  readonly #app: Application;
  readonly #scale: number;
  readonly #elastic: ElasticImages | undefined;
  readonly #made: Part[] = [];
  readonly #watched = new Set([...Object.keys(NEEDS), "::ttk::style"]);
  #colors: Palette;
  #busy = false;

  /** The theme must exist. */
  constructor(app: Application, colors: Palette, scale: number) {
    this.#app = app;
    this.#colors = colors;
    this.#scale = scale;
    this.#elastic = app.windowingSystem === "x11" ? ElasticImages.open(app.interp) : undefined;
    const hasWidgets = app.ask("string", "::winfo", "children", ".") !== "";
    this.#make([boxes]);
    defineCommand(app.interp, NEEDED, (words) => this.#before(words.at(0, "string"), words.at(1, { list: "string" })));
    for (const command of this.#watched) app.run("::trace", "add", "execution", command, "enter", [NEEDED, command]);
    if (hasWidgets) this.#meetNeeds([...this.#watched]);
  }

  /** Paints the elements again. */
  recolor(colors: Palette): void {
    this.#colors = colors;
    for (const part of this.#made) this.#paint(part, false);
  }

  #before(command: string, [, subcommand]: string[]): void {
    if (this.#busy) return;
    if (command !== "::ttk::style") this.#meetNeeds([command]);
    // A layout of the program's own may use any element, in any widget.
    else if (subcommand === "layout" || subcommand === "element") this.#meetNeeds([...this.#watched]);
  }

  #meetNeeds(commands: string[]): void {
    for (const command of commands) {
      this.#watched.delete(command);
      this.#app.run("::trace", "remove", "execution", command, "enter", [NEEDED, command]);
    }
    this.#make(commands.flatMap((command) => NEEDS[command] ?? []));
  }

  #make(parts: readonly Part[]): void {
    const missing = new Set(parts.filter((part) => !this.#made.includes(part)));
    if (missing.size === 0) return;
    this.#busy = true;
    try {
      for (const part of missing) {
        this.#made.push(part);
        this.#paint(part, true);
      }
    } finally {
      this.#busy = false;
    }
  }

  #paint(part: Part, fresh: boolean): void {
    const app = this.#app;
    const elastic = this.#elastic;
    let count = 0;
    const imageOf = (picture: Picture): string => {
      const name = `::denotk::theme::picture${this.#made.indexOf(part)}_${count++}`;
      if (elastic === undefined) showPicture(app, name, picture, fresh);
      else elastic.set(name, picture);
      return name;
    };
    for (const { name, states, border = 0, options } of part(this.#colors, this.#scale, app.tk9)) {
      const images = [imageOf(states[""])];
      for (const state in states) if (state !== "") images.push(state, imageOf(states[state]));
      // An elastic image keeps its own corners.
      if (fresh) {
        app.run("::apply", CREATE, THEME, [name, "image", images, "-border", elastic ? 0 : border, ...options]);
      }
    }
  }
}
