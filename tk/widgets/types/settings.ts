/** The objects of settings that layout and various methods take. Types only. */

import type { TabOptions, TreeItemOptions } from "./widgets.gen.ts";
import type { FontLike, StateImage, Widget } from "./objects.ts";
import type { Anchor, AnyString, Color, Distance, Relief, States, Sticky, TextIndex } from "./values.ts";

/** Space on both sides, or a different space on each. */
export type Pad = Distance | readonly [before: Distance, after: Distance];

/**
 * How a container lays a child out. A notebook reads the tab settings and a panedwindow the pane settings. Any other
 * container places a child that has `in`, `x`, `y`, `relx` or `rely`, grids one that has `row` or `column` or is in rows,
 * and packs the rest.
 */
export interface Layout extends TabOptions {
  /** Pack: the side of the remaining space to go against. */
  side?: "top" | "bottom" | "left" | "right";
  /** Pack: the directions in which to fill its space. */
  fill?: "none" | "x" | "y" | "both";
  /** Pack: whether to take a share of the spare room. */
  expand?: boolean | 0 | 1;
  /** Pack: where to sit in its space. Place: which of its points is at the position. */
  anchor?: Anchor;
  /** Pack, grid, pane: space to the left and right. */
  padx?: Pad;
  /** Pack, grid, pane: space above and below. */
  pady?: Pad;
  /** Pack, grid: width to add inside each side. */
  ipadx?: Distance;
  /** Pack, grid: height to add inside the top and the bottom. */
  ipady?: Distance;
  /** Grid: the row, from 0. */
  row?: number;
  /** Grid: the column, from 0. */
  column?: number;
  /** Grid: how many rows it covers. */
  rowspan?: number;
  /** Grid: how many columns it covers. */
  columnspan?: number;
  /** Grid, pane, tab: the sides of its space that it stretches to. */
  sticky?: Sticky;
  /** Place: the widget to lie over and to measure from, instead of the container. It must be inside the container. */
  in?: Widget | null;
  /** Place: the distance from the left. */
  x?: Distance;
  /** Place: the distance from the top. */
  y?: Distance;
  /** Place: the distance from the left, as a fraction of the container's width. */
  relx?: number;
  /** Place: the distance from the top, as a fraction of the container's height. */
  rely?: number;
  /** Place, classic pane: the width. */
  width?: Distance;
  /** Place, classic pane: the height. */
  height?: Distance;
  /** Place: the width, as a fraction of the container's. */
  relwidth?: number;
  /** Place: the height, as a fraction of the container's. */
  relheight?: number;
  /** Place: whether positions count from inside the container's border. */
  bordermode?: "inside" | "outside" | "ignore";
  /** Classic pane: the least size that it can be dragged to. */
  minsize?: Distance;
  /** Classic pane: whether it is hidden. */
  hide?: boolean;
  /** Classic pane: when it takes a share of spare room. */
  stretch?: "always" | "first" | "last" | "middle" | "never";
  /** Themed pane: its share of spare room. */
  weight?: number;
}

/** How a row or column of a grid is sized. */
export interface TrackOptions {
  /** Its share of spare room. */
  weight?: number;
  /** Its least size. */
  minsize?: Distance;
  /** Space to add to its largest child. */
  pad?: Distance;
  /** The name of a group whose members are sized in strict proportion to their weights. */
  uniform?: string;
}

/** The options of `scrolled`. */
export interface ScrolledOptions {
  /** Which ways it can get a bar. By default both, but only `"y"` for a frame. */
  bars?: "x" | "y" | "both";
  /** Whether a bar hides while everything is in view. By default it does. */
  autohide?: boolean;
  /** How the container lays the whole out. By default as it would the widget, or else filling all spare room. */
  layout?: Layout;
}

/** A row to add to a treeview. */
export interface NewRow extends TreeItemOptions {
  /** The id, which must be new. By default Tk makes one up. */
  id?: string;
}

/** How to search a text. */
export interface SearchOptions {
  /** Search towards the start. */
  backwards?: boolean;
  /** Take the pattern as one of Tcl's regular expressions. */
  regexp?: boolean;
  /** Ignore the difference between capitals and small letters. */
  nocase?: boolean;
  /** Let `.` and `[^` in a regular expression match a newline. */
  nolinestop?: boolean;
  /** Search hidden text too. */
  elide?: boolean;
  /** Where to stop. Without it, the search goes once round the whole text. */
  to?: TextIndex;
}

/** What part of a canvas to print, and how. */
export interface PostscriptOptions {
  /** The file to write to. */
  file?: string;
  /** How to render colours. */
  colormode?: "color" | "gray" | "mono";
  /** Whether to turn the drawing for a landscape page. */
  rotate?: boolean;
  /** The left edge of the area to print. */
  x?: Distance;
  /** The top edge of the area to print. */
  y?: Distance;
  /** The width of the area to print. */
  width?: Distance;
  /** The height of the area to print. */
  height?: Distance;
  /** Which point of the area lies at `pagex` and `pagey`. */
  pageanchor?: Anchor;
  /** The position across the page. */
  pagex?: Distance;
  /** The position up the page. */
  pagey?: Distance;
  /** The width to scale the area to. */
  pagewidth?: Distance;
  /** The height to scale the area to. */
  pageheight?: Distance;
}

/** A window's special attributes. Each platform has only some. */
export interface WindowAttributes {
  /** How opaque it is, from 0 to 1. */
  alpha?: number;
  /** Whether it fills the screen, with no frame. */
  fullscreen?: boolean;
  /** Whether it stays above other windows. */
  topmost?: boolean;
  /** X11: whether it is maximised. */
  zoomed?: boolean;
  /** X11: what it is for, such as `"dialog"`, `"splash"` or `"tooltip"`. */
  type?: string;
  /** Windows: whether it ignores the user. */
  disabled?: boolean;
  /** Windows: whether it has a tool window's frame. */
  toolwindow?: boolean;
  /** Windows: a colour to show as transparent. */
  transparentcolor?: Color;
  /** macOS: whether the close button shows unsaved changes. */
  modified?: boolean;
  /** macOS: the file that the title bar's icon stands for. */
  titlepath?: string;
  /** macOS: whether its content can be transparent. */
  transparent?: boolean;
}

/** A rectangle of a photo. By default it reaches from the top left corner to the right and bottom edges. */
export interface Region {
  /** The left edge. */
  x?: number;
  /** The top edge. */
  y?: number;
  /** The width. */
  width?: number;
  /** The height. */
  height?: number;
}

/** A top left corner, or that and the corner just past the bottom right. */
export type Area = readonly [x: number, y: number] | readonly [x0: number, y0: number, x1: number, y1: number];

/** How to paint into a photo. */
export interface PutOptions {
  /** Where to paint; an area is filled by repeating the content. */
  to?: Area;
  /** The format of a file's bytes. */
  format?: string;
}

/** How to load a file into a photo. */
export interface ReadOptions extends PutOptions {
  /** The part of the source to take. */
  from?: Area;
  /** Whether to cut the photo off at the bottom right of what arrives. */
  shrink?: boolean;
}

/** How to copy between photos. */
export interface CopyOptions extends Omit<ReadOptions, "format"> {
  /** A whole factor to enlarge by, or one for each direction. */
  zoom?: number | readonly [x: number, y: number];
  /** Take only every nth pixel; a negative number flips the image. */
  subsample?: number | readonly [x: number, y: number];
  /** Whether transparent pixels let the old content through, or replace it. */
  compositingrule?: "overlay" | "set";
}

/** How to save a photo. */
export interface WriteOptions {
  /** The format, such as `"png"`. By default the file's extension decides. */
  format?: string;
  /** The part to save. */
  from?: Area;
  /** A colour to put in place of transparency. */
  background?: Color;
  /** Whether to save it in shades of grey. */
  grayscale?: boolean;
}

/** The settings of a style. Which ones count depends on the theme's elements, so any name is taken. */
export interface StyleSettings {
  /** The background. */
  background?: Color;
  /** The colour of text. */
  foreground?: Color;
  /** The background of a field. */
  fieldbackground?: Color;
  /** The colour of the border. */
  bordercolor?: Color;
  /** The width of the border. */
  borderwidth?: Distance;
  /** The font of text. */
  font?: FontLike;
  /** Space inside the edge. */
  padding?: Distance | readonly Distance[];
  /** The look of the border. */
  relief?: Relief;
  /** Where the content sits. */
  anchor?: Anchor;
  /** The height of a treeview's rows, in pixels. */
  rowheight?: number;
  /** Any other setting. */
  [setting: string]: boolean | number | FontLike | StateImage | readonly Distance[] | undefined;
}

/** For each setting of a style, pairs of states and the value that it has in them. */
export type StyleMap = Record<string, readonly (readonly [states: States | AnyString, value: StyleSettings[string]])[]>;

/** An element in the layout of a style. */
export interface StyleElement {
  /** The element's name, such as `"Button.border"`. */
  element: string;
  /** The side of the remaining space that it goes against. */
  side?: "top" | "bottom" | "left" | "right";
  /** The sides of its space that it stretches to. */
  sticky?: Sticky;
  /** Whether it takes all the remaining space. */
  expand?: boolean;
  /** Whether it is drawn after its children. */
  border?: boolean;
  /** Whether it and its children count as one for `identify`. */
  unit?: boolean;
  /** The elements inside it. */
  children?: readonly StyleElement[];
}

/** How an element draws its images. */
export interface ElementOptions {
  /** The edges of the image that are not repeated when it stretches. */
  border?: Distance | readonly Distance[];
  /** Space inside the element; by default the same as `border`. */
  padding?: Distance | readonly Distance[];
  /** The sides of its space that the image stretches to. */
  sticky?: Sticky;
  /** The least width. */
  width?: number;
  /** The least height. */
  height?: number;
}
