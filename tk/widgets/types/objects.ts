/** What all widgets, windows, items, entries and images have, apart from the members that are generated. Types only. */

import type { EventOf } from "../../command/events.ts";
import type { Store, WithStores } from "./state.ts";
import type * as made from "./widgets.gen.ts";
import type { AnyString, Coordinates, Corners, Distance, States, TextIndex, TextRange } from "./values.ts";

/** Any widget. Test its `kind` to learn which. */
export type AnyWidget = made.Kinds[keyof made.Kinds] | OtherWidget;

/** What a handler learns of an event. Name the sequence, as in `TkEvent<"<Motion>">`, to be sure of its fields. */
export type TkEvent<Sequence extends string = string> = EventOf<AnyWidget, Sequence>;

/** A function that an event calls, with `this` the widget, item or tag that it was bound to. It may be async. */
export type Binding<This, Sequence extends string> = (this: This, event: TkEvent<Sequence>) => void;

/** The fields of a made-up event. Each kind of event takes only its own. */
export interface EventFields {
  /** The pointer's distance from the widget's left. */
  x?: number;
  /** The pointer's distance from the widget's top. */
  y?: number;
  /** The pointer's distance from the screen's left. */
  rootx?: number;
  /** The pointer's distance from the screen's top. */
  rooty?: number;
  /** The mouse button, from 1. */
  button?: number;
  /** The key's name. */
  keysym?: string;
  /** The key's number. */
  keycode?: number;
  /** The modifier keys and buttons that are down, as X11's bits. */
  state?: number;
  /** How far the wheel turned; 120 is one notch up. */
  delta?: number;
  /** The time, in milliseconds. */
  time?: number;
  /** What a virtual event carries. */
  data?: string;
  /** Whether the pointer really moves there. */
  warp?: boolean;
  /** When the event is handled; by default, before the call returns. */
  when?: "now" | "tail" | "head" | "mark";
}

/** What every widget has. A widget exists in Tk once it is inside a window; until then, what is done to it is kept. */
export interface Widget {
  /** Which kind of widget it is, such as `"button"` or `"ttk.button"`. */
  readonly kind: keyof made.Kinds | "other";
  /** Tk's name for it. Throws until it is inside a window. */
  readonly path: string;
  /** The widget that it belongs to, if any. */
  readonly parentWidget: AnyWidget | null;
  /** The widgets that it lays out or embeds, in order. */
  readonly children: AnyWidget[];
  /** Whether it has been destroyed, by whatever means. */
  readonly destroyed: boolean;
  /** Aborts when it is destroyed. Pass it to `fetch` and the like, to stop work that nobody will see. */
  readonly signal: AbortSignal;
  /** Its size, position, screen and the like. */
  readonly winfo: made.Winfo;
  /** Adds a handler for an event, such as `"<Return>"`. Disposing of the result removes just that handler. */
  readonly bind: <S extends string>(sequence: S, handler: Binding<this, S>) => Disposable;
  /** Takes the files and text that are dropped on it, or inside it, from other programs. Disposing of the result ends that. */
  readonly onDrop: (handler: (this: this, drop: Drop) => void) => Disposable;
  /** Sends it an event, as if the user had caused it. */
  readonly eventGenerate: (sequence: string, fields?: EventFields) => void;
  /** Sends the keys here; with `force`, even if another application has them now. */
  readonly focus: (options?: { force?: boolean }) => void;
  /** The widget that the Tab key goes to from here. */
  readonly focusNext: () => AnyWidget;
  /** The widget that Shift-Tab goes to from here. */
  readonly focusPrev: () => AnyWidget;
  /** Puts it above its siblings. */
  readonly raise: () => void;
  /** Puts it below its siblings. */
  readonly lower: () => void;
  /** Rings the display's bell. */
  readonly bell: () => void;
  /** Does all pending layout and drawing now, so that sizes can be read. */
  readonly updateLayout: () => void;
  /** Destroys it and all that is inside it. Doing so again is harmless; any other use throws. */
  readonly destroy: () => void;
  /** Destroys it. */
  readonly [Symbol.dispose]: () => void;
}

/** A window of a class that this package does not know, such as an extension's widget. */
export interface OtherWidget extends Widget {
  /** Which kind of widget it is. */
  readonly kind: "other";
  /** Sets options. */
  readonly configure: (options: Readonly<Record<string, string | number | boolean>>) => void;
  /** One option, as text. */
  readonly cget: (name: string) => string;
}

/** What the main window and every toplevel have. */
export interface Window extends Widget {
  /** Displays the window and returns it. The process stays alive while a window is shown. */
  readonly show: () => this;
  /** Moves it to the middle of its parent, or of its monitor if it has none that is shown, and returns it. */
  readonly center: () => this;
  /** Calls `handler` when keys such as `"Mod+S"` are pressed in the window. Disposing of the result removes it. */
  readonly shortcut: (keys: string, handler: (this: this) => void) => Disposable;
  /** Makes it modal: the application's mouse and keys, or with `global` the whole desktop's, reach only this window. */
  readonly grab: (options?: { global?: boolean }) => void;
  /** Ends the window's grab, which goes back to the modal window before it. */
  readonly grabRelease: () => void;
  /** Which grab the window holds. */
  readonly grabStatus: () => "none" | "local" | "global";
  /** Resolves when the window has been destroyed. */
  readonly tkwait: () => Promise<void>;
}

/**
 * What a container holds: widgets to pack, or the rows of a grid. `false`, `null` and `undefined` are skipped. In a
 * row they leave a cell empty, `"-"` widens the widget to its left and `"^"` lengthens the one above. One list cannot
 * hold both widgets and rows.
 */
export type Children =
  readonly (Widget | false | null | undefined | readonly (Widget | false | null | undefined | "-" | "^")[])[];

/** A tab of a notebook: its child, its position from 0, the one that is shown, or the one at a point. */
export type TabIndex = Widget | number | "current" | `@${number},${number}`;

/** A member of a radio group. */
export type Radio = made.Radiobutton | made.TtkRadiobutton | made.RadiobuttonEntry;

/** Any canvas item. Test its `type` to learn which. */
export type CanvasItem = made.ItemTypes[keyof made.ItemTypes];

/** Items of a canvas: one item, its id, a tag, or an expression of tags such as `"a && !b"`. */
export type Items = ItemBase | number | "all" | "current" | AnyString;

/** A way to find the items to tag. */
export type ItemSearch =
  | [search: "all"]
  | [search: "withtag" | "above" | "below", items: Items]
  | [search: "closest", x: Distance, y: Distance, halo?: Distance, below?: Items]
  | [search: "enclosed" | "overlapping", x0: Distance, y0: Distance, x1: Distance, y1: Distance];

/** The names that any member of a union has. */
export type KeyOfAny<T> = T extends unknown ? keyof T : never;

/** What a name holds in those members of a union that have it. */
export type ValueInAny<T, K> = T extends unknown ? K extends keyof T ? T[K] : never : never;

/** The options that some type of canvas item has. */
export type AnyItemOptions = {
  [K in KeyOfAny<made.ItemOptions[keyof made.ItemOptions]>]?: ValueInAny<made.ItemOptions[keyof made.ItemOptions], K>;
};

/** What an option of a canvas item reads as. */
export type AnyItemValue<K> = ValueInAny<CanvasItem, K>;

/** What every canvas item has. */
export interface ItemBase {
  /** Tk's number for it. Throws until the canvas is inside a window. */
  readonly id: number;
  /** The canvas that it is on. */
  readonly canvas: made.Canvas;
  /** Whether it has been deleted, or its canvas destroyed. */
  readonly deleted: boolean;
  /** Adds a handler for a mouse, key or virtual event. Disposing of the result removes just that handler. */
  readonly bind: <S extends string>(sequence: S, handler: Binding<this, S>) => Disposable;
  /** Its coordinates. Or: replaces them. */
  readonly coords: { (): number[]; (coordinates: Coordinates): void };
  /** The corners of a box around it, unless it is hidden or empty. */
  readonly bbox: () => Corners | null;
  /** Moves it by a distance. */
  readonly move: (dx: Distance, dy: Distance) => void;
  /** Moves its top left corner to a point. */
  readonly moveto: (x: Distance, y: Distance) => void;
  /** Stretches its coordinates from a point. */
  readonly scale: (x: Distance, y: Distance, xFactor: number, yFactor: number) => void;
  /** Moves it to the top, or above others. */
  readonly raise: (above?: Items) => void;
  /** Moves it to the bottom, or below others. */
  readonly lower: (below?: Items) => void;
  /** Deletes it, with its bindings. Doing so again is harmless; any other use throws. */
  readonly delete: () => void;
}

/** Any menu entry. Test its `type` to learn which. */
export type MenuEntry =
  | made.CommandEntry
  | made.CheckbuttonEntry
  | made.RadiobuttonEntry
  | made.CascadeEntry
  | made.SeparatorEntry;

/** An entry of a menu: the entry, its position from 0 (a tear-off line counts), or the one at a height. */
export type MenuIndex = EntryBase | number | "active" | "end" | "last" | `@${number}`;

/** The options of a menu entry of any one type. */
export type MenuEntryOptions =
  | made.CommandEntryOptions
  | made.CheckbuttonEntryOptions
  | made.RadiobuttonEntryOptions
  | made.CascadeEntryOptions
  | made.SeparatorEntryOptions;

/** The options that some type of menu entry has, and that can be changed. */
export type AnyEntryOptions =
  & {
    [K in Exclude<KeyOfAny<MenuEntryOptions>, "type" | "master" | "command">]?: ValueInAny<MenuEntryOptions, K>;
  }
  & { command?: (() => void) | null };

/** What an option of a menu entry reads as. */
export type AnyEntryValue<K> = ValueInAny<MenuEntry, K>;

/** What every menu entry has. It stays the same entry when others are inserted or deleted around it. */
export interface EntryBase {
  /** The menu that it is in, if any. */
  readonly parentWidget: made.Menu | null;
  /** Whether it has been destroyed, by whatever means. */
  readonly destroyed: boolean;
  /** Its position in its menu, as the menu's methods count. */
  readonly index: () => number;
  /** Does what choosing it does, unless it is disabled. */
  readonly invoke: () => void;
  /** Destroys it, and a cascade's menu. Doing so again is harmless; any other use throws. */
  readonly destroy: () => void;
}

/** The constructor of menu entries. The `type` option picks the type; by default it is `"command"`. */
export interface MenuEntryConstructor {
  /** An entry that calls a function. */
  (label?: string | Store<string>, options?: WithStores<made.CommandEntryOptions, "type">): made.CommandEntry;
  /** An entry that is on or off. */
  (label: string | Store<string>, options: WithStores<made.CheckbuttonEntryOptions, "type">): made.CheckbuttonEntry;
  /** One of a group of choices. */
  (
    label: string | Store<string>,
    options: WithStores<made.RadiobuttonEntryOptions, "type" | "master">,
  ): made.RadiobuttonEntry;
  /** An entry that opens another menu. */
  (label: string | Store<string>, options: WithStores<made.CascadeEntryOptions, "type">): made.CascadeEntry;
  /** A dividing line. It shows no label. */
  (label: "", options: WithStores<made.SeparatorEntryOptions, "type">): made.SeparatorEntry;
  /** An entry that calls a function. */
  (options: WithStores<made.CommandEntryOptions, "type">): made.CommandEntry;
  /** An entry that is on or off. */
  (options: WithStores<made.CheckbuttonEntryOptions, "type">): made.CheckbuttonEntry;
  /** One of a group of choices. */
  (options: WithStores<made.RadiobuttonEntryOptions, "type" | "master">): made.RadiobuttonEntry;
  /** An entry that opens another menu. */
  (options: WithStores<made.CascadeEntryOptions, "type">): made.CascadeEntry;
  /** A dividing line. */
  (options: WithStores<made.SeparatorEntryOptions, "type">): made.SeparatorEntry;
}

/** What the tags of texts and treeviews have. */
export interface TagBase {
  /** The tag's name. */
  readonly name: string;
  /** Adds a handler for an event on what has the tag. Disposing of the result removes just that handler. */
  readonly bind: <S extends string>(sequence: S, handler: Binding<this, S>) => Disposable;
  /** Deletes the tag, with its options and bindings. */
  readonly delete: () => void;
}

/** What a text's tag has. */
export interface TextTagBase extends TagBase {
  /** Tags one character, or a range. */
  readonly add: (from: TextIndex, to?: TextIndex) => void;
  /** Takes the tag off one character or a range; with no arguments, off the whole text. */
  readonly remove: (from?: TextIndex, to?: TextIndex) => void;
  /** All ranges that have the tag. */
  readonly ranges: () => TextRange[];
}

/** What a treeview's row has. */
export interface TreeItemBase {
  /** The row's id. */
  readonly id: string;
}

/** A photo or a bitmap. */
export type Image = made.Photo | made.Bitmap;

/** An image, or a list of one and then pairs of states and the image to show in them. */
export type StateImage = Image | readonly [Image, ...(States | Image)[]];

/** What photos and bitmaps have. */
export interface ImageBase {
  /** Tk's name for it. */
  readonly name: string;
  /** Which type of image it is. */
  readonly type: "photo" | "bitmap";
  /** The width and height, in pixels. */
  readonly size: () => [width: number, height: number];
  /** Whether a widget or item shows it. */
  readonly inuse: () => boolean;
  /** Frees the image. What showed it goes blank. Doing so again is harmless; any other use throws. */
  readonly delete: () => void;
  /** Frees the image. */
  readonly [Symbol.dispose]: () => void;
}

/** What a named font has. */
export interface FontBase {
  /** Tk's name for it. */
  readonly name: string;
  /** Frees the font. */
  readonly [Symbol.dispose]: () => void;
}

/** The fonts that Tk sets up to match the desktop. */
export type StandardFont =
  | ("TkDefaultFont" | "TkTextFont" | "TkFixedFont" | "TkMenuFont" | "TkHeadingFont" | "TkCaptionFont")
  | ("TkSmallCaptionFont" | "TkIconFont" | "TkTooltipFont");

/** A font: a named one, its attributes, `["Times", 12, "bold"]`, or any description that Tk reads. */
export type FontLike =
  | made.Font
  | made.FontOptions
  | readonly [family: string, size?: number, ...styles: ("bold" | "italic" | "underline" | "overstrike")[]]
  | StandardFont
  | AnyString;

/** Makes and finds named fonts. */
export interface FontConstructor {
  /** A new named font. */
  (options?: made.FontOptions): made.Font;
  /** A new named font that starts as a copy of another. */
  (like: FontLike, options: made.FontOptions): made.Font;
  /** The named font that exists under this name. Changing a standard font changes the whole application. */
  (name: StandardFont | AnyString): made.Font;
  /** The typefaces that the system has, sorted. */
  readonly families: () => string[];
  /** The names of all named fonts. */
  readonly names: () => string[];
}

/** The desktop's clipboard. On X11 its content is gone when the application ends, unless the desktop keeps it. */
export interface Clipboard {
  /** The text on the clipboard, or `null` if it holds none. */
  readonly get: () => string | null;
  /** Replaces the content with a text. */
  readonly set: (text: string) => void;
  /** Adds text to what this application has put there. */
  readonly append: (text: string) => void;
  /** Empties the clipboard. */
  readonly clear: () => void;
}

/** What the user has dropped on a widget. */
export interface Drop {
  /** The paths of the files and folders. It is empty if text was dropped. */
  readonly files: string[];
  /** The text, or the address of a link. It is empty if only files were dropped. */
  readonly text: string;
  /** How far from the widget's left edge it was dropped, in pixels. */
  readonly x: number;
  /** How far from the widget's top edge it was dropped, in pixels. */
  readonly y: number;
}
