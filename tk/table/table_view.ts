/**
 * Shows a table's state in Tk. Inside the table's frame lies a treeview that has just as many rows as fit. It never
 * scrolls up or down: its rows are given other texts instead. It has none of Tk's own bindings, and Tk does not size its
 * columns, so it behaves the same in every version.
 */

import type { Application } from "../app/application.ts";
import { Callback, FIRST_ARGUMENT, ScriptHandler, type Words } from "../command/callbacks.ts";
import { reportError } from "../command/handler_errors.ts";
import type { TkWindow } from "../command/windows.ts";
import { TOOLTIP_TAG } from "../widgets/controls/tooltip.ts";
import { cellText, type TableChange, type TableColumnState, type TableState } from "./table_state.ts";

const ANCHORS = { left: "w", center: "center", right: "e" };
/** Longer cells are cut, as X11 cannot draw past 32,767 pixels. */
const LONGEST_CELL = 500;
/** How many rows are looked at to find a column's width. */
const SAMPLES = 40;
/** Sizes in pixels at 96 dpi. */
const [CELL_PADDING, ARROW_ROOM, NARROWEST, EMPTY_COLUMN, WIDEST_COLUMN, WIDEST_TABLE] = [22, 16, 24, 100, 360, 900];

/** The treeview passes its mouse events on to the frame's bindings, where the program's are, but not its other events. */
const BUILD = `{frame scroll} {
  set tree [ttk::treeview $frame.rows -show headings -selectmode none -takefocus 0 -xscrollcommand [list $frame.x set]]
  ttk::scrollbar $frame.x -orient horizontal -takefocus 0 -command [list $tree xview]
  ttk::scrollbar $frame.y -takefocus 0 -command $scroll
  ttk::label $frame.empty -anchor center -justify center
  bindtags $tree [list ${TOOLTIP_TAG} $tree $frame [winfo toplevel $frame] all]
  foreach event {Configure Destroy Expose FocusOut Map Unmap Visibility} {bind $tree <$event> break}
  bind $tree <FocusIn> "[list focus $frame]; break"
  bind $frame.empty <Button-1> [list focus $frame]
}`;

/** Gives the height of a row, and of the headings and border together, from what the treeview asks for. */
const MEASURE = `{tree} {
  $tree configure -height 2
  set two [winfo reqheight $tree]
  $tree configure -height 1
  set row [expr {max(1, $two - [winfo reqheight $tree])}]
  set border [expr {[winfo reqwidth $tree] - [tcl::mathop::+ {*}[lmap id [$tree cget -columns] {$tree column $id -width}]]}]
  list $row [expr {$two - 2 * $row}] $border
}`;

/** Takes the colours of the theme. The arrows that mark the sorted column are drawn, since fonts may lack them. */
const RECOLOR = `{frame arrows half} {
  set look {{style option state fallback} {
    set value [ttk::style lookup $style $option $state]
    expr {$value eq "" ? $fallback : $value}
  }}
  set field [apply $look Treeview -fieldbackground {} [apply $look Treeview -background {} white]]
  set text [apply $look Treeview -foreground {} black]
  set mix {{frame from to share} {
    format #%02x%02x%02x {*}[lmap a [winfo rgb $frame $from] b [winfo rgb $frame $to] {expr {int($a + ($b - $a) * $share) >> 8}}]
  }}
  $frame.empty configure -background $field -foreground [apply $mix $frame $field $text 0.65]
  $frame.rows tag configure cursor -background [apply $mix $frame $field $text 0.1]
  # A photo knows no system colours, which are what Windows' themes give.
  set ink [apply $mix $frame $field [apply $look Heading -foreground {} $text] 1]
  foreach arrow $arrows up {1 0} {
    image create photo $arrow -width [expr {3 * $half}] -height $half
    $arrow blank
    for {set y 0} {$y < $half} {incr y} {
      set inset [expr {$up ? $half - 1 - $y : $y}]
      $arrow put [list [list $ink]] -to [expr {$half + $inset}] $y [expr {3 * $half - 1 - $inset}] [expr {$y + 1}]
    }
  }
}`;

const FILL = `{tree rows} {
  set slot 0
  foreach values $rows {
    if {[$tree exists $slot]} {$tree item $slot -values $values} else {$tree insert {} end -id $slot -values $values}
    incr slot
  }
  $tree delete [lrange [$tree children {}] $slot end]
}`;

const MARK = `{tree selected cursor} {
  $tree selection set $selected
  $tree tag remove cursor
  $tree tag add cursor $cursor
}`;

/** A cell as one line of a length that can be drawn. */
function shown(text: string): string {
  const cut = text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL).toWellFormed()}…` : text;
  // deno-lint-ignore no-control-regex
  return cut.replace(/[\x00-\x1f]+/g, " ");
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** The windows of a table. Changes are painted together, when Tk is next idle. */
export class TableView {
  readonly app: Application;
  readonly window: TkWindow;
  readonly state: TableState;
  /** The treeview's path. Its rows and columns are named by their numbers, from 0. */
  readonly tree: string;
  rowHeight = 1;
  /** How many whole rows fit, or 1 if none does. */
  page = 1;
  /** Each column's width on the screen, and the width that they are seen through. */
  widths: number[] = [];
  room = 0;
  /** Called after each painting. */
  painted: (() => void) | undefined = undefined;
  /** Each column's width before it is stretched, and whether it is. */
  #sizes: { width: number; stretch: boolean }[] = [];
  #sizedBy: "titles" | "rows" | "user" = "titles";
  #trim = { height: 0, width: 0 };
  readonly #arrows: string[];
  readonly #idle: string;
  readonly #due = new Set<TableChange | "theme" | "layout">();
  /** What the rows were last filled for, and the words that were last sent, to spare Tk those that are the same. */
  #filled = "";
  readonly #sent = new Map<string, string>();

  constructor(app: Application, window: TkWindow, state: TableState) {
    [this.app, this.window, this.state] = [app, window, state];
    this.tree = `${window.path}.rows`;
    const arrows = this.#arrows = ["up", "down"].map((way) => `::denotk::${way}${window.path}`);
    this.#idle = this.script(() => this.paint());
    app.run("::apply", BUILD, window.path, this.script((words) => this.#scrollbarMoved(words)));
    app.run("::bind", this.tree, "<<ThemeChanged>>", `${this.script(() => this.later("theme"))}\nbreak`);
    state.changed = (what) => this.later(what);
    window.add({
      free() {
        state.changed = undefined;
        if (!app.ended) app.run("::catch", ["::image", "delete", ...arrows]);
      },
    });
    this.#due.add("theme").add("columns");
    this.paint();
  }

  /** Whether the user can change anything. */
  get isEnabled(): boolean {
    return !this.window.gone && !this.app.ask("boolean", this.window.path, "instate", "disabled");
  }

  /** A script that calls a function for as long as the table lives. */
  script(run: (words: Words) => unknown): string {
    return new Callback(new ScriptHandler((words) => this.window.gone || run(words))).giveTo(this.window).script;
  }

  /** Notes a change, to be painted when Tk is idle. */
  later(what: TableChange | "theme" | "layout"): void {
    if (this.#due.size === 0 && !this.window.gone) this.app.run("::after", "idle", this.#idle);
    this.#due.add(what);
  }

  /** Scrolls so that a position is at the top, or as near as it can be. Gives whether anything moves. */
  scrollTo(top: number): boolean {
    const { state } = this;
    const old = state.top;
    state.top = Math.max(0, Math.min(Math.round(top), state.order.length - this.page));
    state.wanted = undefined;
    this.later("selection");
    return state.top !== old;
  }

  #scrollbarMoved(words: Words): void {
    const [how, amount, unit] = words.from(FIRST_ARGUMENT, "string");
    if (how === "moveto") this.scrollTo(Number(amount) * this.state.order.length);
    else this.scrollTo(this.state.top + Number(amount) * (unit === "pages" ? this.page : 1));
  }

  /** How many pixels of the columns are scrolled out to the left. */
  #left(): number {
    return Math.round(this.app.ask({ list: "number" }, this.tree, "xview")[0] * sum(this.widths));
  }

  /** The column at a distance from the left edge, or -1. Tk's own answer is off by some pixels, which it does not scale. */
  columnAt(x: number): number {
    let rest = x - this.#trim.width / 2 + this.#left();
    return this.widths.findIndex((width) => (rest -= width) < 0);
  }

  /** Scrolls sideways until a column is in view. */
  seeColumn(at: number): void {
    const start = sum(this.widths.slice(0, at));
    const wanted = Math.min(start, Math.max(this.#left(), start + this.widths[at] - this.room));
    this.app.run(this.tree, "xview", "moveto", wanted / sum(this.widths));
  }

  /** Gives a column the width that the user wants, or with none the width of the cells in view. */
  resize(at: number, width?: number): void {
    const { top, order, columns } = this.state;
    const inView = Array.from({ length: Math.min(this.page, order.length - top) }, (_, slot) => top + slot);
    // The columns before it stay as they are, or its edge would run away from the pointer.
    for (let before = 0; before < at; before++) this.#sizes[before] = { width: this.widths[before], stretch: false };
    width = Math.min(width ?? this.#widthFor(columns[at], inView), 8000);
    this.#sizes[at] = { width: Math.max(width, this.pixels(NARROWEST)), stretch: false };
    this.#sizedBy = "user";
    this.later("layout");
  }

  /** A length at 96 dpi in the pixels of this screen. */
  pixels(length: number): number {
    return Math.round(length * this.app.screenScale);
  }

  /** The width that a column's title and its cells at some positions need. */
  #widthFor(column: TableColumnState, positions: number[]): number {
    const measure = (style: string, fallback: string, text: string) => {
      const font = this.app.ask("string", "::ttk::style", "lookup", style, "-font") || fallback;
      return this.app.ask("number", "::font", "measure", font, "-displayof", this.tree, text);
    };
    const texts = positions.map((position) => {
      try {
        return shown(cellText(column, this.state.order.at(position)));
      } catch {
        // The error is reported when the cell is painted.
        return "";
      }
    });
    const longest = texts.sort((a, b) => b.length - a.length).slice(0, 4);
    const title = measure("Heading", "TkHeadingFont", shown(column.title ?? String(column.key)));
    const cells = longest.map((text) => measure("Treeview", "TkDefaultFont", text));
    return Math.max(title + this.pixels(ARROW_ROOM), ...cells) + this.pixels(CELL_PADDING);
  }

  /** A column without a width gets that of the first rows and, where they are at hand, of others from all over. */
  #sizeColumns(): void {
    const { columns, order: { length, given } } = this.state;
    const count = Math.min(length, SAMPLES);
    const positions = Array.from({ length: count }, (_, at) => at);
    if (Array.isArray(given) && length > count) {
      positions.push(...positions.map((at) => Math.floor((at + 1) * (length - 1) / count)));
    }
    const [least, most] = [this.pixels(length === 0 ? EMPTY_COLUMN : 0), this.pixels(WIDEST_COLUMN)];
    const isText = ({ width, align = "left" }: TableColumnState) => width === undefined && align === "left";
    const stretches = columns.map((column) => column.stretch ?? isText(column));
    if (!stretches.includes(true)) stretches[columns.findLastIndex(({ stretch }) => stretch !== false)] = true;
    this.#sizes = columns.map((column, at) => ({
      width: column.width !== undefined
        ? this.pixels(column.width)
        : Math.max(least, Math.min(this.#widthFor(column, positions), most)),
      stretch: stretches[at],
    }));
    this.#sizedBy = length > 0 ? "rows" : "titles";
  }

  /** Runs a command, unless it is the same as the last one under its key. */
  #send(key: string, command: string, ...words: unknown[]): void {
    const text = words.join("\0");
    if (this.#sent.get(key) === text) return;
    this.#sent.set(key, text);
    this.app.run(command, ...words);
  }

  /** Asks the container for room for `height` rows, and for all columns unless they are very wide. */
  #requestSize(): void {
    const { app, state, window: { path } } = this;
    const [rowHeight, height, width] = app.ask({ list: "number" }, "::apply", MEASURE, this.tree);
    [this.rowHeight, this.#trim] = [rowHeight, { height, width }];
    const natural = sum(this.#sizes.map(({ width }) => width)) + width + this.#barSize("y");
    const wanted = state.width === null ? Math.min(natural, this.pixels(WIDEST_TABLE)) : this.pixels(state.width);
    const bar = natural > wanted ? this.#barSize("x") : 0;
    const least = state.width === null ? this.pixels(2 * EMPTY_COLUMN) : 1;
    app.run(path, "configure", "-width", Math.max(wanted, least), "-height", height + state.height * rowHeight + bar);
  }

  #barSize(axis: "x" | "y"): number {
    return this.app.ask("number", "::winfo", axis === "x" ? "reqheight" : "reqwidth", `${this.window.path}.${axis}`);
  }

  /** Shares the frame out among the rows and the bars that they need, and the rows' width among the columns. */
  #layOut(isSized: boolean): void {
    const { app, state, tree, window: { path } } = this;
    const size = (side: string) => app.ask("number", "::winfo", isSized ? side : `req${side}`, path);
    const [width, height] = [size("width") - this.#trim.width, size("height") - this.#trim.height];
    const needed = sum(this.#sizes.map(({ width }) => width));
    let [across, down] = [0, 0];
    // Either bar may take the room whose lack calls for the other.
    for (let round = 0; round < 2; round++) {
      if (state.order.length * this.rowHeight > height - across) down = this.#barSize("y");
      if (needed > width - down) across = this.#barSize("x");
    }
    this.page = Math.max(1, Math.floor((height - across) / this.rowHeight));
    this.room = width - down;
    const place = (child: string, isShown: boolean, ...words: unknown[]) =>
      this.#send(child, "::place", isShown ? "configure" : "forget", `${path}.${child}`, ...isShown ? words : []);
    place("rows", true, "-relwidth", 1, "-width", -down, "-relheight", 1, "-height", -across);
    place("y", down > 0, "-relx", 1, "-anchor", "ne", "-relheight", 1, "-height", -across);
    place("x", across > 0, "-rely", 1, "-anchor", "sw", "-relwidth", 1, "-width", -down);
    const isEmpty = state.order.length === 0 && state.empty !== "";
    const middle = Math.round((this.#trim.height - across) / 2);
    place("empty", isEmpty, "-relx", 0.5, "-rely", 0.5, "-y", middle, "-anchor", "center");
    const wrap = Math.max(1, this.room - this.pixels(CELL_PADDING));
    if (isEmpty) this.#send("text", `${path}.empty`, "configure", "-text", state.empty, "-wraplength", wrap);

    let spare = Math.max(0, this.room - needed);
    let weight = sum(this.#sizes.map(({ width, stretch }) => stretch ? width : 0));
    this.widths = this.#sizes.map(({ width, stretch }) => {
      const share = stretch ? Math.round(spare * width / weight) : 0;
      if (stretch) [spare, weight] = [spare - share, weight - width];
      return width + share;
    });
    const { sorting } = state.order;
    for (const [at, { key, title = String(key), align = "left" }] of state.columns.entries()) {
      const [anchor, width] = [ANCHORS[align], this.widths[at]];
      const arrow = key === sorting?.key ? this.#arrows[Number(sorting.descending)] : "";
      this.#send(`c${at}`, tree, "column", at, "-width", width, "-minwidth", 1, "-stretch", 0, "-anchor", anchor);
      this.#send(`h${at}`, tree, "heading", at, "-text", shown(title), "-anchor", anchor, "-image", arrow);
    }
  }

  /** The cells of the rows in view. A cell that cannot be made stays blank, and the first such error is reported. */
  #cells(count: number): string[][] {
    const { columns, order, top } = this.state;
    const errors: unknown[] = [];
    function attempt<T>(work: () => T): T | undefined {
      try {
        return work();
      } catch (error) {
        errors.push(error);
      }
    }
    const rows = Array.from({ length: count }, (_, slot) => {
      const row = attempt(() => order.at(top + slot));
      return columns.map((column) => row === undefined ? "" : attempt(() => shown(cellText(column, row))) ?? "");
    });
    if (errors.length > 0) reportError(errors[0]);
    return rows;
  }

  /** Brings Tk up to date with the state now. */
  paint(): void {
    const { app, state, tree, window } = this;
    if (this.#due.size === 0) return;
    const due = new Set(this.#due);
    this.#due.clear();
    if (due.has("theme")) app.run("::apply", RECOLOR, window.path, this.#arrows, this.pixels(5));
    if (due.has("columns")) {
      this.#sent.clear();
      app.run(tree, "configure", "-columns", state.columns.map((_, at) => at));
    }
    const isStale = this.#sizedBy === "titles" ? state.order.length > 0 : this.#sizedBy === "rows" && due.has("theme");
    if (due.has("columns") || isStale) this.#sizeColumns();
    if (window.gone) return;
    if (due.has("theme") || due.has("columns") || due.has("size")) this.#requestSize();
    const isSized = app.ask("number", "::winfo", "height", window.path) > 1;
    if (due.size > 1 || !due.has("selection")) this.#layOut(isSized);

    const { page } = this;
    const { wanted, order: { length } } = state;
    if (wanted !== undefined) state.top = Math.min(wanted, Math.max(state.top, wanted - page + 1));
    // Until its container has sized it, the table cannot know which rows will be in view.
    if (isSized) state.wanted = undefined;
    const top = state.top = Math.max(0, Math.min(state.top, length - page));
    const count = Math.min(page, length);
    if (due.has("rows") || due.has("columns") || this.#filled !== `${top} ${count}`) {
      this.#filled = `${top} ${count}`;
      const cells = this.#cells(count);
      if (window.gone) return;
      app.run("::apply", FILL, tree, cells);
    }
    const slots = Array.from({ length: count }, (_, slot) => slot);
    const selected = slots.filter((slot) => state.selected.has(top + slot));
    const hasFocus = app.ask("boolean", window.path, "instate", "focus");
    const cursor = slots.filter((slot) => hasFocus && top + slot === state.cursor && !selected.includes(slot));
    app.run("::apply", MARK, tree, selected, cursor);
    app.run(tree, "state", [hasFocus ? "focus" : "!focus", this.isEnabled ? "!disabled" : "disabled"]);
    app.run(`${window.path}.y`, "set", length === 0 ? 0 : top / length, length === 0 ? 1 : (top + count) / length);
    this.painted?.();
  }
}
