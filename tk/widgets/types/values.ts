/** The plain values that options and methods take and give. Types only. */

/** Any string, beside the choices that completion offers. */
export type AnyString = string & Record<never, never>;

/** Pixels, or a number with a unit: `c` centimetres, `m` millimetres, `i` inches, `p` points. */
export type Distance = number | `${number}` | `${number}${"c" | "m" | "i" | "p"}`;

/** A colour's name, such as `"steel blue"`, or `"#rgb"` or `"#rrggbb"`. */
export type Color =
  | ("black" | "white" | "gray" | "red" | "orange" | "yellow" | "green" | "cyan" | "blue" | "purple" | "magenta")
  | AnyString;

/** The name of a mouse cursor. Tk's manual page `cursors` has them all. */
export type Cursor =
  | ("arrow" | "crosshair" | "fleur" | "hand2" | "none" | "pencil" | "question_arrow" | "watch" | "xterm")
  | ("sb_h_double_arrow" | "sb_v_double_arrow")
  | AnyString;

/** A bitmap built into Tk, or `@` and the name of an XBM file. */
export type BitmapName =
  | ("error" | "gray75" | "gray50" | "gray25" | "gray12" | "hourglass" | "info" | "questhead" | "question" | "warning")
  | AnyString;

/** A point of the compass, or the middle. */
export type Anchor = "n" | "ne" | "e" | "se" | "s" | "sw" | "w" | "nw" | "center";

/** The three-dimensional look of a border. */
export type Relief = "flat" | "raised" | "sunken" | "groove" | "ridge" | "solid";

/** The sides that a widget sticks to, such as `"w"`, `"ew"` or `"nsew"`. */
export type Sticky =
  | `${"n" | ""}${"s" | ""}${"e" | ""}${"w" | ""}`
  | ("we" | "nwe" | "swe" | "nws" | "nes" | "news" | "nswe" | "nesw" | "nwes" | "nwse");

/** How text lines up at a tab stop. */
export type TabAlignment = "left" | "right" | "center" | "numeric";

/** A position in pixels. */
export type Point = [x: number, y: number];

/** A size in pixels. */
export type Size = [width: number, height: number];

/** A rectangle by its top left and its size. */
export type Box = [x: number, y: number, width: number, height: number];

/** A display line's rectangle, and its baseline's distance from the top. */
export type LineBox = [x: number, y: number, width: number, height: number, baseline: number];

/** A rectangle by its edges. */
export type Corners = [left: number, top: number, right: number, bottom: number];

/** The points of a canvas item: `[x0, y0, x1, y1]` or `[[x0, y0], [x1, y1]]`. */
export type Coordinates = readonly Distance[] | readonly (readonly Distance[])[];

/** The part of something that is in view, as fractions from 0 to 1. */
export type View = [first: number, last: number];

/** What a scrollbar asks of a widget's `xview` or `yview`. */
export type ScrollRequest =
  | [action: "moveto", fraction: number, unit?: undefined]
  | [action: "scroll", amount: number, unit: "units" | "pages" | "pixels"];

/** A character of an entry, counted from 0, or `"@x"` for the one at a point. */
export type EntryIndex = number | "end" | "insert" | "anchor" | "sel.first" | "sel.last" | `@${number}`;

/** An item of a listbox, counted from 0, or `"@x,y"` for the one at a point. */
export type ListIndex = number | "end" | "active" | "anchor" | `@${number},${number}`;

/** A character of a canvas text, or a coordinate of a line, counted from 0. */
export type ItemIndex = number | "end" | "insert" | "sel.first" | "sel.last" | `@${number},${number}`;

/**
 * A position in a text: `"line.character"` (lines from 1, characters from 0), a mark, `"tag.first"`, `"tag.last"` or
 * `"@x,y"`. Modifiers may follow, as in `"insert linestart"` or `"1.0 + 3 chars"`.
 */
export type TextIndex = "1.0" | "end" | "end - 1 chars" | "insert" | "current" | "sel.first" | "sel.last" | AnyString;

/** Two positions in a text; the second is just past the range. */
export type TextRange = [start: string, end: string];

/** What can be counted between two positions in a text. */
export type TextUnit =
  | ("chars" | "indices" | "lines")
  | ("displaychars" | "displayindices" | "displaylines" | "xpixels" | "ypixels");

/** A value to show in a list or table. It reads back as a string. */
export type Cell = string | number | bigint;

/** One tag, or several. A string is always one tag, spaces and all. */
export type Tags = string | readonly string[];

/** The id of one row of a treeview, or several. */
export type Rows = string | readonly string[];

/** A column of a treeview: its name, its position in `columns`, or `"#n"` for the nth shown, `"#0"` being the tree. */
export type Column = "#0" | AnyString | number;

/** A cell of a treeview. */
export type CellIndex = readonly [id: string, column: string];

/** A part of a treeview that can be hidden. */
export type TreePart = "tree" | "headings";

/** What a radio button stands for. */
export type RadioValue = string | number | boolean;

/** One of a themed widget's state flags. */
export type StateFlag =
  | ("active" | "alternate" | "background" | "disabled" | "focus" | "hover" | "invalid" | "pressed" | "readonly")
  | ("selected" | "user1" | "user2" | "user3");

/** One state flag or several, each with `!` before it for "off". */
export type States = StateFlag | `!${StateFlag}` | readonly (StateFlag | `!${StateFlag}`)[];

/** Whether a window is shown, minimised, hidden or (on Windows and macOS) maximised. */
export type WindowState = "normal" | "iconic" | "withdrawn" | "icon" | "zoomed";

/** A message from the window manager. */
export type Protocol = "WM_DELETE_WINDOW" | "WM_SAVE_YOURSELF" | "WM_TAKE_FOCUS" | AnyString;

/** A function that Tk calls, with `this` the object that it was given to. It may be async. */
export type Handler<This, Args extends unknown[] = []> = (this: This, ...args: Args) => void;

/** The change that an entry's validation is asked about. */
export interface Edit {
  /** What is being done; `null` when the cause is the focus or a call. */
  readonly action: "insert" | "delete" | null;
  /** Where text is inserted or deleted. */
  readonly index: number | null;
  /** The text that is inserted or deleted. */
  readonly text: string;
  /** The whole text before the change. */
  readonly previous: string;
  /** Why the question is asked. */
  readonly reason: "key" | "focusin" | "focusout" | "forced";
}

/** Decides at once whether an entry may hold a text. */
export type Validator<This> = (this: This, text: string, edit: Edit) => boolean;

/** One thing that `dump` found in a text. */
export interface TextPiece {
  /** What it is. */
  readonly type: "text" | "mark" | "tagon" | "tagoff" | "image" | "window";
  /** The text, the name of the mark, tag or image, or the widget's path. */
  readonly value: string;
  /** Where it is. */
  readonly index: string;
}

/** A font's heights, in pixels. */
export interface FontMetrics {
  /** From the baseline to the top of the tallest letter. */
  readonly ascent: number;
  /** From the baseline to the bottom of the lowest letter. */
  readonly descent: number;
  /** From one baseline to the next. */
  readonly linespace: number;
  /** Whether all characters are equally wide. */
  readonly fixed: boolean;
}
