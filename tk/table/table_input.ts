/** What the mouse and the keys do in a table. */

import { addBinding } from "../command/bindings.ts";
import type { BoundEvent } from "../command/events.ts";
import { guarded } from "../command/handler_errors.ts";
import type { Owner } from "../command/owner.ts";
import { clipboard } from "../widgets/clipboard.ts";
import { CellEditor } from "./cell_editor.ts";
import { Ranges } from "./row_order.ts";
import type { TableState } from "./table_state.ts";
import type { TableView } from "./table_view.ts";

/** The class of a table's frame, which has the keyboard focus. A program's bindings come before those of the class. */
export const TABLE_CLASS = "DenotkTable";

const ROWS_PER_NOTCH = 3;
const AUTOSCROLL_MS = 40;
/** Distances in pixels at 96 dpi. */
const [SIDEWAYS_STEP, RESIZE_STEP, GRIP] = [40, 12, 4];
const IS_MAC = Deno.build.os === "darwin";

type Event = BoundEvent<unknown>;

/** What the left button went down on. */
type Press =
  | { on: "heading"; column: number }
  | { on: "edge"; column: number; x: number; width: number }
  | { on: "rows"; y: number; others: Ranges; wanted: boolean };

/** Whether the key that adds to a selection is down: Command on macOS, and Control elsewhere. */
const isAdding = (event: Event): boolean => IS_MAC ? (event.state! & 0x8) !== 0 : event.control;

/** The bindings of one table. It belongs to the table's window. */
export class TableInput {
  readonly view: TableView;
  readonly #state: TableState;
  readonly #editor: CellEditor;
  readonly #autoscroll: string;
  /** The column that the keys sort, resize and edit, or -1. */
  #column = -1;
  /** The heading that is drawn as active. */
  #lit = -1;
  #press: Press | undefined = undefined;
  #wheel = 0;

  constructor(view: TableView) {
    const { app, window, tree } = this.view = view;
    this.#state = view.state;
    this.#editor = new CellEditor(view);
    this.#autoscroll = view.script(() => this.#dragOverRows());
    window.set(TABLE_CLASS, this);
    const on = (sequence: string, listener: (event: Event) => unknown) =>
      addBinding(app, window, ["::bind", tree], sequence, String, (event) => view.isEnabled && listener(event));
    on("<Button-1>", (event) => this.#pressed(event));
    on("<Double-Button-1>", (event) => this.#doubleClicked(event));
    on("<B1-Motion>", (event) => this.#dragged(event));
    on("<ButtonRelease-1>", (event) => this.#released(event));
    on("<<ContextMenu>>", (event) => this.#aimedMenu(event));
    on("<Motion>", (event) => this.#hovered(event));
    on("<Leave>", () => this.#light(-1));
    for (const target of [tree, `${window.path}.y`]) {
      addBinding(app, window, ["::bind", target], "<MouseWheel>", String, (event) => this.#wheeled(event));
    }
    if (app.tk9) {
      const swiped = view.script((words) => this.#swiped(words.at(1, "number")));
      app.run("::bind", tree, "<TouchpadScroll>", `${swiped} %D\nbreak`);
    }
    if (app.root.get(TABLE_CLASS) === undefined) this.#bindClass(app.root.child(TABLE_CLASS));
  }

  /** Its bindings are freed by the window. */
  free(): void {}

  #bindClass(owner: Owner): void {
    const { app } = this.view;
    const on = (sequence: string, listener: (input: TableInput, event: Event) => unknown) =>
      addBinding(app, owner, ["::bind", TABLE_CLASS], sequence, String, (event) => {
        const window = app.windows.find(event.path);
        const input = window?.get(TABLE_CLASS);
        if (input instanceof TableInput && !window!.gone) listener(input, event);
      });
    on("<KeyPress>", (input, event) => input.view.isEnabled && input.#key(event) && event.break());
    on("<<Copy>>", (input) => input.#copy());
    on("<<SelectAll>>", (input) => input.view.isEnabled && input.#selectAll());
    on("<Configure>", (input) => input.view.later("layout"));
    for (const sequence of ["<FocusIn>", "<FocusOut>"]) on(sequence, (input) => input.view.later("selection"));
    on("<<TraverseIn>>", (input) => input.#state.cursor < 0 && input.#placeCursor(input.#state.top));
  }

  #placeCursor(position: number): void {
    if (position < this.#state.order.length) this.#state.cursor = this.#state.anchor = position;
  }

  /** What is at a point: a column or -1, whether that is at the column's right edge, and a row's position or -1. */
  #hit({ x, y }: Event): { inHeadings: boolean; column: number; atEdge: boolean; position: number } {
    const view = this.view;
    view.paint();
    const identify = (what: string) => view.app.ask("string", view.tree, "identify", what, x, y);
    const inHeadings = /heading|separator/.test(identify("region"));
    const grip = view.pixels(GRIP);
    const before = inHeadings ? view.columnAt(x! - grip) : -1;
    const atEdge = before >= 0 && before !== view.columnAt(x! + grip);
    const slot = inHeadings ? "" : identify("item");
    const position = slot === "" ? -1 : this.#state.top + Number(slot);
    return { inHeadings, atEdge, column: atEdge ? before : view.columnAt(x!), position };
  }

  #light(column: number, pressed = false): void {
    const { app, tree, widths } = this.view;
    const { columns } = this.#state;
    const set = (at: number, flags: string) =>
      at >= 0 && at < Math.min(widths.length, columns.length) && app.run(tree, "heading", at, "state", flags);
    set(this.#lit, "!active !pressed");
    set(this.#lit = column, pressed ? "active pressed" : "active");
  }

  #hovered(event: Event): void {
    const { app, tree } = this.view;
    const { inHeadings, column, atEdge } = this.#hit(event);
    const lit = inHeadings && !atEdge && this.#state.columns[column]?.sortable !== false ? column : -1;
    if (lit !== this.#lit) this.#light(lit);
    const cursor = atEdge ? app.ask("string", "::ttk::cursor", "hresize") : "";
    if (app.ask("string", tree, "cget", "-cursor") !== cursor) app.run(tree, "configure", "-cursor", cursor);
  }

  /** Takes the focus, unless a cell is being edited and its text is refused. */
  #takeFocus(): boolean {
    const { app, window } = this.view;
    if (!this.#editor.commit() || window.gone) return false;
    app.run("::focus", window.path);
    return true;
  }

  #pressed(event: Event): void {
    const state = this.#state;
    this.#press = undefined;
    if (!this.#takeFocus()) return;
    const { inHeadings, column, atEdge, position } = this.#hit(event);
    if (atEdge) this.#press = { on: "edge", column, x: event.x!, width: this.view.widths[column] };
    else if (inHeadings && column >= 0 && state.columns[column].sortable !== false) {
      this.#press = { on: "heading", column };
      this.#light(column, true);
    } else if (position >= 0) {
      const adding = isAdding(event) && state.selectmode === "extended";
      const wanted = !adding || event.shift || !state.selected.has(position);
      const others = adding ? state.selected : new Ranges();
      [this.#press, this.#column] = [{ on: "rows", y: event.y!, others, wanted }, column];
      this.#moveTo(position, event.shift, others, wanted);
    }
  }

  /** Moves the cursor. The rows from the anchor to it are selected besides `others`, or if not `wanted` left out. */
  #moveTo(position: number, extend: boolean, others = new Ranges(), wanted = true): void {
    const state = this.#state;
    if (!extend || state.anchor < 0 || state.selectmode !== "extended") state.anchor = position;
    state.see(state.cursor = position);
    state.select(others.with(state.anchor, position, wanted));
  }

  #dragged(event: Event): void {
    const press = this.#press;
    if (press?.on === "edge" && press.column < this.#state.columns.length) {
      this.view.resize(press.column, press.width + event.x! - press.x);
    } else if (press?.on === "rows") {
      press.y = event.y!;
      this.#dragOverRows();
    }
  }

  /** Extends the selection to the pointer. Above or below the rows, that goes on for as long as the button is down. */
  #dragOverRows(): void {
    const [press, view, state] = [this.#press, this.view, this.#state];
    if (press?.on !== "rows") return;
    view.paint();
    if (state.order.length === 0) return;
    const slot = Math.floor((press.y - view.app.ask({ list: "number" }, view.tree, "bbox", 0)[1]) / view.rowHeight);
    const position = Math.max(0, Math.min(state.top + slot, state.order.length - 1));
    if (Number.isNaN(position) || position === state.cursor) return;
    view.app.run("::after", "cancel", this.#autoscroll);
    if (slot < 0 || slot >= view.page) view.app.run("::after", AUTOSCROLL_MS, this.#autoscroll);
    this.#moveTo(position, true, press.others, press.wanted);
  }

  #released(event: Event): void {
    const press = this.#press;
    this.#press = undefined;
    if (press?.on !== "heading") return;
    this.#light(-1);
    const { inHeadings, column } = this.#hit(event);
    if (!inHeadings || column !== press.column) return;
    const { sorting } = this.#state.order;
    this.#sortBy(column, sorting?.key === this.#state.columns[column].key && !sorting.descending);
  }

  #sortBy(at: number, descending: boolean): void {
    const column = this.#state.columns[at];
    if (column && column.sortable !== false) this.#state.sort(column.key, descending ? "descending" : "ascending");
  }

  #doubleClicked(event: Event): void {
    if (!this.#takeFocus()) return;
    const { column, atEdge, position } = this.#hit(event);
    if (atEdge) return this.view.resize(column);
    if (position < 0 || position !== this.#state.cursor || event.shift || isAdding(event)) return this.#pressed(event);
    if (this.#state.columns[column]?.edit !== undefined) this.#editor.open(position, column);
    else this.#activate();
  }

  /** A menu that the program opens is about the row under the pointer, or the selection that this row is part of. */
  #aimedMenu(event: Event): void {
    if (!this.#takeFocus()) return;
    const { position } = this.#hit(event);
    if (position >= 0 && !this.#state.selected.has(position)) this.#moveTo(position, false);
  }

  /** At its end the table leaves the wheel to whatever scrolls around it. */
  #wheeled(event: Event): void {
    const notches = -event.delta! / 120;
    if (event.shift ? this.#scrollSideways(notches * SIDEWAYS_STEP) : this.#scroll(notches * ROWS_PER_NOTCH)) {
      event.break();
    }
  }

  /** Tk packs the two distances of a touchpad's movement into 16 bits each. */
  #swiped(delta: number): void {
    this.#scrollSideways(-(delta >> 16));
    this.#scroll(-(delta << 16 >> 16) / this.view.rowHeight);
  }

  /** Scrolls by rows, whose fractions add up. Gives whether there is room to go that way. */
  #scroll(rows: number): boolean {
    const { top, order } = this.#state;
    const whole = Math.trunc(this.#wheel += rows);
    this.#wheel -= whole;
    this.view.scrollTo(top + whole);
    return rows < 0 ? top > 0 : top + this.view.page < order.length;
  }

  #scrollSideways(pixels: number): boolean {
    const { app, tree } = this.view;
    const [first, last] = app.ask({ list: "number" }, tree, "xview");
    app.run(tree, "xview", "scroll", this.view.pixels(pixels), "units");
    return pixels < 0 ? first > 0 : last < 1;
  }

  #activate(): boolean {
    const { cursor, onActivate, order, face } = this.#state;
    if (cursor < 0 || onActivate === null) return false;
    guarded(() => onActivate.call(face, order.at(cursor)));
    return true;
  }

  /** Edits the cursor's row: in the current column if that can be edited, or else in the first that can. */
  #edit(): boolean {
    const { cursor, columns } = this.#state;
    const column = columns[this.#column]?.edit ? this.#column : columns.findIndex(({ edit }) => edit !== undefined);
    if (cursor < 0 || column < 0) return false;
    this.#editor.open(cursor, column);
    return true;
  }

  #selectAll(): void {
    const state = this.#state;
    if (state.selectmode === "extended" && state.order.length > 0) {
      state.select(Ranges.between(0, state.order.length - 1));
    }
  }

  #copy(): void {
    if (this.#state.selected.count > 0) clipboard.set(this.#state.selectionAsText());
  }

  /** Left and Right choose a column, and with Shift resize it. */
  #sideways(step: number, resize: boolean): void {
    const view = this.view;
    view.paint();
    if (view.widths.length === 0) return;
    const column = this.#column = Math.max(0, Math.min(this.#column + (resize ? 0 : step), view.widths.length - 1));
    if (resize) view.resize(column, view.widths[column] + step * view.pixels(RESIZE_STEP));
    else view.seeColumn(column);
    this.#light(column);
  }

  /** Gives whether the key is one of the table's. */
  #key(event: Event): boolean {
    const state = this.#state;
    const { cursor, order: { length } } = state;
    const key = event.keysym!.replace(/^KP_/, "");
    const adding = isAdding(event) && state.selectmode === "extended";
    if (event.alt) {
      if (key === "Up" || key === "Down") this.#sortBy(Math.max(this.#column, 0), key === "Down");
      return key === "Up" || key === "Down";
    }
    if (key === "Return" || key === "Enter") return !isAdding(event) && (this.#activate() || this.#edit());
    if (key === "F2") return this.#edit();
    const jump = Math.max(1, this.view.page - 1);
    // Control with Page Up and Page Down is how a notebook changes tabs.
    const steps: Record<string, number> = { Up: -1, Down: 1, Home: -Infinity, End: Infinity, space: 0 };
    if (!event.control) Object.assign(steps, { Prior: -jump, Next: jump });
    const step = steps[key];
    if (key === "Left" || key === "Right") this.#sideways(key === "Left" ? -1 : 1, event.shift);
    else if (adding && !event.shift && key.toLowerCase() === "a") this.#selectAll();
    else if (typeof step !== "number") return false;
    else if (length > 0) {
      // The first step selects where the cursor is, unless the selection is there already.
      const isFirst = Math.abs(step) === 1 && (cursor < 0 || (state.selectmode !== "none" && !state.selected.count));
      const from = cursor < 0 ? state.top : cursor;
      const position = Math.max(0, Math.min(from + (isFirst && !adding && !event.shift ? 0 : step), length - 1));
      if (!adding || (Math.abs(step) === Infinity && !event.shift)) this.#moveTo(position, event.shift);
      else if (event.shift) this.#moveTo(position, true, state.selected);
      else if (step === 0) this.#moveTo(position, false, state.selected, !state.selected.has(position));
      else state.see(state.cursor = position);
    }
    return true;
  }
}
